"""One value for the two sides of a branch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from .._native import Term
from .formulas import FALSE, TRUE, every, ite, negation
from .lifting import as_int, bool_term, float_term, from_formula, is_small, nearest_double
from .values import (
    UNBOUND,
    Choice,
    Entries,
    Float,
    Int,
    Method,
    Names,
    family,
    is_number,
    is_record,
    type_of,
)


def merge(condition: Term, then: Any, otherwise: Any) -> Any:
    if then is otherwise or condition.is_value:
        return otherwise if condition == FALSE else then
    if not (isinstance(then, Choice) or isinstance(otherwise, Choice)):
        if shape(then) == shape(otherwise):
            return merge_alike(condition, then, otherwise)
    x, y = as_double(then), as_double(otherwise)
    number = None if x is None or y is None else ite(condition, x, y)
    left, right = alternatives(then), alternatives(otherwise)
    if left.keys().isdisjoint(right) and number is None:
        return Choice(condition, then, otherwise)
    # One alternative for each shape, or a loop would double them at every turn.
    options = []
    for key in left | right:
        (guard, value), (other_guard, other) = (it.get(key, (FALSE, None)) for it in (left, right))
        if key is float and number is not None:
            value = Float(number)
        elif key in right:
            value = merge(condition, value, other) if key in left else other
        options.append((ite(condition, guard, other_guard), value))
    result = options.pop()[1]
    for guard, value in reversed(options):
        result = Choice(guard, value, result, number)
    return result


def first_that_holds(options: Sequence[tuple[Term, Any]]) -> Any:
    """The value of the first condition that holds, or else the last value."""
    result = options[-1][1]
    for condition, value in reversed(options[:-1]):
        result = merge(condition, value, result)
    return result


def shape(value: Any) -> object:
    """Values of one shape merge without a `Choice`."""
    kind = type(value)
    if is_number(value):
        return type_of(value)
    if kind is tuple or is_record(kind):
        return kind, len(value)
    if kind is Entries:
        return kind, tuple((type(it), repr(it), it) for it in value.values)
    if kind is Method:
        return kind, id(value.function)
    return Names if kind is Names else (kind, value) if kind is str else id(value)


def alternatives(value: Any) -> dict[object, tuple[Term, Any]]:
    return {shape(it): (guard, it) for guard, it in leaves(value, TRUE)}


def leaves(value: Any, guard: Term) -> Iterator[tuple[Term, Any]]:
    if isinstance(value, Choice):
        yield from leaves(value.then, every(guard, value.condition))
        yield from leaves(value.otherwise, every(guard, negation(value.condition)))
    else:
        yield guard, value


def as_double(value: Any) -> Term | None:
    """One of Python's own numbers as a Float64, if it surely is one."""
    if isinstance(value, Choice):
        return value.number
    kind = type_of(value) if is_number(value) else None
    if kind is int and is_small(number := as_int(value)):
        return nearest_double(number)
    return float_term(value) if kind is float else None


def merge_alike(condition: Term, then: Any, otherwise: Any) -> Any:
    kind = type_of(then)
    if family(kind) is bool:
        return from_formula(ite(condition, bool_term(then), bool_term(otherwise)), kind)
    if family(kind) is float:
        terms = float_term(then), float_term(otherwise)
        return then if terms[0] == terms[1] else Float(ite(condition, *terms), kind)
    if family(kind) is int:
        x, y = as_int(then), as_int(otherwise)
        whole = None if x.whole is None or y.whole is None else ite(condition, x.whole, y.whole)
        ends = min(x.low, y.low), max(x.high, y.high)
        if ends[0] == ends[1]:
            return kind(ends[0])
        is_rounded = whole is not None and (x.is_rounded or y.is_rounded)
        return Int(ite(condition, x.term, y.term), *ends, whole, is_rounded, kind)
    if isinstance(then, tuple):
        return tuple.__new__(kind, [merge(condition, *it) for it in zip(then, otherwise)])
    if isinstance(then, (Names, Entries)):
        left, right = then.values, otherwise.values
        pairs = {it: (left.get(it, UNBOUND), right.get(it, UNBOUND)) for it in left | right}
        merged = type(then)({key: merge(condition, *pair) for key, pair in pairs.items()})
        if isinstance(merged, Entries) and getattr(then, "version", None) is otherwise.version:
            merged.version = otherwise.version
        return merged
    if isinstance(then, Method):
        return Method(then.function, merge(condition, then.owner, otherwise.owner))
    return then
