"""IEEE 754's operations on terms. A Python number beside a term stands for a constant."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable

from .._native import Sort, Term
from .formulas import (
    DOWN,
    FORMATS,
    NEAREST,
    UP,
    Format,
    apply,
    boolean,
    every,
    ite,
    negation,
    some,
)

Operand = Term | float


def format_of(term: Term) -> Format:
    return FORMATS[term.sort]


def known(term: Term) -> float | None:
    """The value of a constant."""
    return format_of(term).from_bits(term.value) if term.is_value else None


def terms(*operands: Operand) -> list[Term]:
    form = next(format_of(it) for it in operands if isinstance(it, Term))
    return [it if isinstance(it, Term) else form.constant(it) for it in operands]


def add(x: Operand, y: Operand, mode: Term = NEAREST) -> Term:
    return apply("fp.add", mode, *terms(x, y))


def subtract(x: Operand, y: Operand, mode: Term = NEAREST) -> Term:
    return apply("fp.sub", mode, *terms(x, y))


def multiply(x: Operand, y: Operand, mode: Term = NEAREST) -> Term:
    return apply("fp.mul", mode, *terms(x, y))


def divide(x: Operand, y: Operand, mode: Term = NEAREST) -> Term:
    return apply("fp.div", mode, *terms(x, y))


def fused(x: Operand, y: Operand, z: Operand) -> Term:
    return apply("fp.fma", NEAREST, *terms(x, y, z))


def root(x: Term, mode: Term = NEAREST) -> Term:
    return apply("fp.sqrt", mode, x)


def to_whole(x: Term, mode: Term) -> Term:
    return apply("fp.roundToIntegral", mode, x)


def negative(x: Term) -> Term:
    return apply("fp.neg", x) if (it := known(x)) is None else format_of(x).constant(-it)


def magnitude(x: Term) -> Term:
    return apply("fp.abs", x) if (it := known(x)) is None else format_of(x).constant(abs(it))


def choose(condition: Term, x: Operand, y: Operand) -> Term:
    return ite(condition, *terms(x, y))


def convert(x: Term, form: Format) -> Term:
    """Rounds a float or a real to nearest."""
    if x.sort == form.sort:
        return x
    if x.sort in FORMATS and (value := known(x)) is not None:
        return form.constant(value)
    if x.sort in FORMATS and x.operator == "to_fp":
        inner = x.split()[2][-1]
        if inner.sort in FORMATS and format_of(inner).width < format_of(x).width:
            return convert(inner, form)
    return Term.apply("to_fp", [NEAREST, x], form.sort.widths)


def predicate(name: str, meaning: Callable[..., bool]) -> Callable[..., Term]:
    def test(*operands: Operand) -> Term:
        arguments = terms(*operands)
        values = [known(it) for it in arguments]
        return apply(name, *arguments) if None in values else boolean(meaning(*values))

    return test


less, at_most = predicate("fp.lt", operator.lt), predicate("fp.leq", operator.le)
equal, is_zero = predicate("fp.eq", operator.eq), predicate("fp.isZero", operator.not_)
is_nan, is_infinite = predicate("fp.isNaN", math.isnan), predicate("fp.isInfinite", math.isinf)
# Of -0.0 and of 0.0 too, and neither of NaN.
is_negative = predicate("fp.isNegative", lambda x: x == x and math.copysign(1, x) < 0)
is_positive = predicate("fp.isPositive", lambda x: x == x and math.copysign(1, x) > 0)


def is_finite(x: Term) -> Term:
    return every(negation(is_nan(x)), negation(is_infinite(x)))


def is_whole(x: Term) -> Term:
    if (value := known(x)) is not None:
        return boolean(value.is_integer())
    return every(is_finite(x), equal(to_whole(x, DOWN), x))


def compare(symbol: str, x: Term, y: Term) -> Term:
    if symbol in ("==", "!="):
        return equal(x, y) if symbol == "==" else negation(equal(x, y))
    test = at_most if "=" in symbol else less
    return test(x, y) if "<" in symbol else test(y, x)


def with_sign(is_minus: Term, size: Term) -> Term:
    return ite(is_minus, negative(size), size)


def next_after(x: Term, toward: Term) -> Term:
    """C's `nextafter`. The least float, added in a directed mode, moves a float by one place."""
    form = format_of(x)
    above = choose(equal(x, -math.inf), -form.largest, add(x, form.least, UP))
    below = choose(equal(x, math.inf), form.largest, subtract(x, form.least, DOWN))
    above, below = choose(is_zero(above), -0.0, above), choose(is_zero(below), 0.0, below)
    moved = ite(less(x, toward), above, ite(less(toward, x), below, toward))
    return choose(some(is_nan(x), is_nan(toward)), math.nan, moved)


def word(width: int) -> Sort:
    return Sort("BitVec", [width])
