"""Between numbers and the terms that stand for them."""

from __future__ import annotations

from typing import Any

from .._native import Term
from . import floats
from .formulas import DOUBLE, TRUE, apply, boolean, integer, ite
from .values import EXACT, Bool, Float, Int, float_format, type_of


def bool_term(value: Any) -> Term:
    return value.term if isinstance(value, Bool) else boolean(value)


def float_term(value: Any) -> Term:
    """The term of a float, in its own format."""
    if isinstance(value, Float):
        return value.term
    return float_format(type_of(value)).constant(float(value))


def as_int(value: Any) -> Int:
    """An integer or a Boolean, known or not."""
    if isinstance(value, Int):
        return value
    if isinstance(value, Bool):
        whole = ite(value.term, DOUBLE.constant(1), DOUBLE.constant(0))
        return Int(ite(value.term, integer(1), integer(0)), 0, 1, whole)
    number = int(value)
    is_exact = abs(number) <= EXACT
    return Int(integer(number), number, number, DOUBLE.constant(number) if is_exact else None)


def is_small(value: Int) -> bool:
    return -EXACT <= value.low and value.high <= EXACT


def nearest_double(value: Int) -> Term:
    """An integer as a Float64, which is infinite if it is too large."""
    if value.whole is None:
        return floats.convert(apply("to_real", value.term), DOUBLE)
    return floats.add(value.whole, 0.0) if value.is_rounded else value.whole


def from_formula(formula: Term, kind: type = bool) -> Any:
    return kind(formula == TRUE) if formula.is_value else Bool(formula, kind)


def from_float(term: Term, kind: type = float) -> Any:
    return Float(term, kind) if (value := floats.known(term)) is None else kind(value)


def from_int(value: Int, kind: type = int) -> Any:
    if value.low == value.high:
        return kind(value.low)
    return Int(value.term, value.low, value.high, value.whole, value.is_rounded, kind)
