"""Python's operators on `float`, `int` and `bool`, where some operand depends on the input."""

from __future__ import annotations

import operator
from collections.abc import Callable
from typing import Any

from .._native import Term
from . import elementary, integers, lemmas, remainders
from . import floats as fp
from .formulas import DOUBLE, apply, differ, every, negation, some
from .integers import ZERO
from .lifting import (
    as_int,
    bool_term,
    float_term,
    from_float,
    from_formula,
    from_int,
    is_small,
    nearest_double,
)
from .run import Aim, Run
from .values import Choice, Float, Int, Symbolic, Unsupported, family, type_name, type_of

ROUNDED: dict[str, Callable[[Run, Term, Term], Term]] = {
    "+": lambda run, x, y: fp.add(x, y),
    "-": lemmas.subtract,
    "*": lambda run, x, y: fp.multiply(x, y),
    "/": lemmas.divide,
}
RING = {"+": integers.add, "-": integers.subtract, "*": integers.multiply}
LOGICAL: dict[str, Callable[[Term, Term], Term]] = {"&": every, "|": some, "^": differ}
MIRROR = str.maketrans("<>", "><")
# An integer that has to be known is tried a value at a time, if it has no more than these.
MOST_VALUES = 130


def family_of(value: Any) -> type | None:
    return family(type_of(value))


def is_nonzero(value: Any) -> Term:
    if family_of(value) is float:
        return negation(fp.is_zero(float_term(value)))
    if family_of(value) is int:
        return integers.compare("!=", as_int(value), ZERO)
    return bool_term(value)


def to_double(run: Run, value: Any) -> Term:
    """What `float` makes of a number, NumPy's too."""
    if isinstance(value, Choice):
        return value.number or float_term(run.each(lambda it: Float(to_double(run, it)), value))
    if family_of(value) is None:
        raise Unsupported(f"{type_name(value)} as a float")
    if family_of(value) is float:
        return fp.convert(float_term(value), DOUBLE)
    number = as_int(value)
    if number.low == number.high and abs(number.low) <= DOUBLE.largest:
        return DOUBLE.constant(float(number.low))
    term = nearest_double(number)
    if integers.size(number) > DOUBLE.largest:
        run.throw_if(fp.is_infinite(term), OverflowError)
    return term


def to_integer(run: Run, value: Any, mode: Term) -> Any:
    """Rounds a number to an `int`."""
    if family_of(value) is not float:
        return from_int(as_int(value))
    term = float_term(value)
    run.throw_if(fp.is_nan(term), ValueError)
    run.throw_if(fp.is_infinite(term), OverflowError)
    return integers.from_whole(run, fp.to_whole(term, mode))


def for_each_value(run: Run, value: Any, work: Callable[[int], Any], what: str) -> Any:
    """Does work that needs to know an integer."""
    if not isinstance(value, Symbolic):
        return work(operator.index(value))
    number = as_int(value)
    low = int(max(number.low, min(-MOST_VALUES // 2, number.high - MOST_VALUES)))
    high = int(min(number.high, low + MOST_VALUES))
    run.give_up_if(integers.is_outside(number, low, high), f"{what} that has too many values")

    def among(low: int, high: int) -> Any:
        if low == high:
            return work(low)
        middle = (low + high) // 2
        is_lower = integers.compare("<=", number, as_int(middle))
        return run.branch(is_lower, lambda: among(low, middle), lambda: among(middle + 1, high))

    return among(low, high)


def compare(symbol: str, x: Any, y: Any) -> Term:
    if family_of(x) is float and family_of(y) is float:
        return fp.compare(symbol, float_term(x), float_term(y))
    if family_of(x) is float:
        return compare(symbol.translate(MIRROR), y, x)
    if family_of(y) is float:
        return integers.compare_with_float(symbol, as_int(x), float_term(y))
    if family_of(x) is bool and family_of(y) is bool and symbol in ("==", "!="):
        is_other = differ(bool_term(x), bool_term(y))
        return is_other if symbol == "!=" else negation(is_other)
    return integers.compare(symbol, as_int(x), as_int(y))


def unary(run: Run, symbol: str, x: Any) -> Any:
    if family_of(x) is float:
        if symbol == "~":
            run.throw(TypeError())
        return (
            x if symbol == "+" else Float({"-": fp.negative, "abs": fp.magnitude}[symbol](x.term))
        )
    return from_int(integer_unary(symbol, as_int(x)))


def integer_unary(symbol: str, x: Int) -> Int:
    if symbol == "~":
        return integers.subtract(as_int(-1), x)
    return x if symbol == "+" else integers.negative(x) if symbol == "-" else integers.magnitude(x)


def binary(run: Run, symbol: str, x: Any, y: Any) -> Any:
    if symbol == "@":
        run.throw(TypeError())
    if float in (family_of(x), family_of(y)):
        if symbol in ("<<", ">>", *LOGICAL):
            run.throw(TypeError())
        return from_float(float_binary(run, symbol, to_double(run, x), to_double(run, y)))
    if symbol in LOGICAL and family_of(x) is family_of(y) is bool:
        return from_formula(LOGICAL[symbol](bool_term(x), bool_term(y)))
    if symbol in ("**", "<<", ">>"):
        return for_each_value(run, y, lambda it: scaled(run, symbol, x, it), "an exponent")
    left, right = as_int(x), as_int(y)
    if symbol in RING:
        return from_int(RING[symbol](left, right))
    if symbol in LOGICAL:
        return from_int(integers.bitwise(symbol, left, right))
    run.throw_if(integers.compare("==", right, ZERO), ZeroDivisionError)
    if symbol == "/":
        return Float(true_divide(run, left, right))
    return from_int((integers.modulo if symbol == "%" else integers.floor_divide)(left, right))


def scaled(run: Run, symbol: str, x: Any, count: int) -> Any:
    if count < 0 and symbol == "**":
        base = to_double(run, x)
        if (known := fp.known(base)) in (2, -2) and known is not None:
            return known**count
        return from_float(float_power(run, base, DOUBLE.constant(count)))
    if count < 0:
        run.throw(ValueError())
    if count > integers.MOST_BITS:
        raise Unsupported(f"an exponent of {count}")
    if symbol == "**":
        return from_int(integers.power(as_int(x), count)) if isinstance(x, Symbolic) else x**count
    operation = integers.multiply if symbol == "<<" else integers.floor_divide
    return from_int(operation(as_int(x), as_int(2**count)))


def true_divide(run: Run, x: Int, y: Int) -> Term:
    """The quotient of two integers is rounded only once."""
    if is_small(x) and is_small(y):
        return fp.divide(nearest_double(x), nearest_double(y))
    sizes = [apply("to_real", integers.magnitude(it).term) for it in (x, y)]
    size = fp.convert(apply("/", *sizes), DOUBLE)
    if integers.size(x) > DOUBLE.largest:
        run.throw_if(fp.is_infinite(size), OverflowError)
    return fp.with_sign(differ(*(integers.compare("<", it, ZERO) for it in (x, y))), size)


def float_binary(run: Run, symbol: str, x: Term, y: Term) -> Term:
    if symbol == "**":
        return float_power(run, x, y)
    if symbol in ("/", "//", "%"):
        run.throw_if(fp.is_zero(y), ZeroDivisionError)
    return (
        ROUNDED[symbol](run, x, y)
        if symbol in ROUNDED
        else remainders.floored(run, x, y)[symbol == "%"]
    )


def float_power(run: Run, x: Term, y: Term) -> Term:
    are_finite = every(fp.is_finite(x), fp.is_finite(y))
    run.throw_if(every(fp.is_zero(x), fp.less(y, 0.0), fp.is_finite(y)), ZeroDivisionError)
    # To `bound` that is a hazard, which it names itself.
    if run.aim is not Aim.BOUND:
        is_complex = every(are_finite, fp.less(x, 0.0), negation(fp.is_whole(y)))
        run.give_up_if(is_complex, "a complex result of `**`")
    result = elementary.power(run, x, y)
    run.throw_if(every(are_finite, fp.is_infinite(result)), OverflowError)
    return result
