"""What each ufunc does to elements, which already have the types of its loop."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any

from ..._native import Term
from .. import floats as fp
from .. import integers, lemmas, remainders, scalars
from ..formulas import (
    BOOL,
    DOWN,
    HALF,
    NEAREST,
    SINGLE,
    TO_ZERO,
    UP,
    apply,
    differ,
    every,
    ite,
    negation,
    some,
)
from ..integers import ONE, ZERO
from ..lifting import as_int
from ..run import Aim, Run
from ..signs import copy_sign, sign_bit
from ..values import Int, Unsupported

COMPARISONS = {
    "equal": "==", "not_equal": "!=", "less": "<", "less_equal": "<=", "greater": ">",
    "greater_equal": ">=",
}  # fmt: skip
# By NumPy's names, and by C's.
LIBRARY = {
    it.replace("a", "arc", 1) if it[0] == "a" else "power" if it == "pow" else it: it
    for it in """exp exp2 expm1 log log2 log10 log1p sin cos tan asin acos atan atan2 sinh cosh tanh
    asinh acosh atanh hypot cbrt pow""".split()
}


def extreme(operator: str, passes_nan: bool) -> Callable[[Run, Term, Term], Term]:
    def kernel(run: Run, x: Term, y: Term) -> Term:
        found = apply(operator, x, y)
        if run.aim is Aim.BOUND:
            return found
        found = ite(every(fp.is_zero(x), fp.is_zero(y)), ite(run.record.fresh(BOOL), x, y), found)
        if passes_nan:
            found = fp.choose(some(fp.is_nan(x), fp.is_nan(y)), math.nan, found)
        if operator == "fp.max" and not found.is_value and found not in (x, y):
            run.maxima[found] = x, y
        return found

    return kernel


def in_singles(kernel: Callable[..., Term]) -> Callable[..., Term]:
    """NumPy computes halves as singles, which shows if there is more than one step."""

    def widened(run: Run, *operands: Term) -> Term:
        if operands[0].sort != HALF.sort:
            return kernel(run, *operands)
        return fp.convert(kernel(run, *(fp.convert(it, SINGLE) for it in operands)), HALF)

    return widened


def scaled_by(above: float, below: float) -> Callable[..., Term]:
    def kernel(run: Run, x: Term) -> Term:
        form = fp.format_of(x)
        return fp.multiply(x, form.nearest(above) / form.nearest(below))

    return in_singles(kernel)


def floor_divide(run: Run, x: Term, y: Term) -> Term:
    return ite(fp.is_zero(y), fp.divide(x, y), remainders.floored(run, x, y)[0])


def float_sign(x: Term) -> Term:
    zero_or_nan = fp.choose(fp.is_zero(x), 0.0, x)
    return fp.choose(fp.less(0.0, x), 1.0, fp.choose(fp.less(x, 0.0), -1.0, zero_or_nan))


def plain(table: dict[str, Callable[..., Any]]) -> dict[str, Callable[..., Any]]:
    """Kernels that need no run."""
    return {key: lambda run, *all, it=it: it(*all) for key, it in table.items()}


FLOATS: dict[str, Callable[..., Term]] = plain(
    {
        "add": fp.add,
        "multiply": fp.multiply,
        "negative": fp.negative,
        "positive": lambda x: x,
        "absolute": fp.magnitude,
        "fabs": fp.magnitude,
        "sign": float_sign,
        "sqrt": fp.root,
        "square": lambda x: fp.multiply(x, x),
        "reciprocal": lambda x: fp.divide(1.0, x),
        "floor": lambda x: fp.to_whole(x, DOWN),
        "ceil": lambda x: fp.to_whole(x, UP),
        "trunc": lambda x: fp.to_whole(x, TO_ZERO),
        "rint": lambda x: fp.to_whole(x, NEAREST),
        "isnan": fp.is_nan,
        "isinf": fp.is_infinite,
        "isfinite": fp.is_finite,
    }
) | {
    "subtract": lemmas.subtract,
    "divide": lemmas.divide,
    "floor_divide": in_singles(floor_divide),
    "remainder": in_singles(lambda run, x, y: remainders.floored(run, x, y)[1]),
    "fmod": remainders.truncated_rest,
    "maximum": extreme("fp.max", True),
    "minimum": extreme("fp.min", True),
    "fmax": extreme("fp.max", False),
    "fmin": extreme("fp.min", False),
    "nextafter": lambda run, x, y: ite(
        every(fp.equal(x, y), run.record.fresh(BOOL)), x, fp.next_after(x, y)
    ),
    "signbit": sign_bit,
    "copysign": copy_sign,
    **dict.fromkeys(["deg2rad", "radians"], scaled_by(math.pi, 180)),
    **dict.fromkeys(["rad2deg", "degrees"], scaled_by(180, math.pi)),
}


def unless_zero(operation: Callable[[Int, Int], Int]) -> Callable[[Int, Int], Int]:
    def kernel(x: Int, y: Int) -> Int:
        is_zero = integers.compare("==", y, ZERO)
        return ZERO if y.low == y.high == 0 else integers.choose(is_zero, ZERO, operation(x, y))

    return kernel


def known_count(operation: Callable[[Int, int], Int]) -> Callable[[Int, Int], Int]:
    def kernel(x: Int, y: Int) -> Int:
        if not 0 <= y.low == y.high <= 64:
            raise Unsupported("a shift or a power of NumPy's integers by this amount")
        return operation(x, int(y.low))

    return kernel


def integer_sign(x: Int) -> Int:
    rest = integers.choose(integers.compare("<", x, ZERO), as_int(-1), ZERO)
    return integers.choose(integers.compare(">", x, ZERO), ONE, rest)


# Their results are exact, and wrap afterwards.
INTEGERS: dict[str, Callable[..., Int]] = {
    "add": integers.add,
    "subtract": integers.subtract,
    "multiply": integers.multiply,
    "floor_divide": unless_zero(integers.floor_divide),
    "remainder": unless_zero(integers.modulo),
    "power": known_count(integers.power),
    "left_shift": known_count(lambda x, count: integers.multiply(x, as_int(2**count))),
    "right_shift": known_count(lambda x, count: integers.floor_divide(x, as_int(2**count))),
    "bitwise_and": lambda x, y: integers.bitwise("&", x, y),
    "bitwise_or": lambda x, y: integers.bitwise("|", x, y),
    "bitwise_xor": lambda x, y: integers.bitwise("^", x, y),
    "invert": lambda x: scalars.integer_unary("~", x),
    "negative": integers.negative,
    "absolute": integers.magnitude,
    "square": lambda x: integers.power(x, 2),
    "sign": integer_sign,
    **dict.fromkeys(["positive", "floor", "ceil", "trunc"], lambda x: x),
    **dict.fromkeys(
        ["maximum", "fmax"], lambda x, y: integers.choose(integers.compare("<", x, y), y, x)
    ),
    **dict.fromkeys(
        ["minimum", "fmin"], lambda x, y: integers.choose(integers.compare("<", y, x), y, x)
    ),
}

# Of Booleans, or for `logical_…` of whether the operands are not zero.
BOOLEANS: dict[str, Callable[..., Term]] = {
    **dict.fromkeys(["logical_and", "bitwise_and", "multiply", "minimum", "fmin"], every),
    **dict.fromkeys(["logical_or", "bitwise_or", "add", "maximum", "fmax"], some),
    **dict.fromkeys(["logical_xor", "bitwise_xor"], differ),
    **dict.fromkeys(["logical_not", "invert"], negation),
    **dict.fromkeys(["absolute", "positive", "floor", "ceil", "trunc"], lambda x: x),
}
CLASSES = ("isnan", "isinf", "isfinite")
NAMES = {*COMPARISONS, *LIBRARY, *FLOATS, *INTEGERS, *BOOLEANS}
