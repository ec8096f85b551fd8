"""`==`, `<`, `is` and `in`, for values of every kind."""

from __future__ import annotations

import dataclasses
import enum
import operator
import sys
from functools import partial
from typing import Any

from .._native import Term
from . import containers, iteration, native, objects, operators, scalars
from . import floats as fp
from .formulas import BOOL, FALSE, every, negation, some
from .lifting import bool_term, float_term, from_formula
from .run import Run
from .values import (
    Choice,
    Model,
    Opaque,
    Unsupported,
    family,
    is_number,
    type_name,
    type_of,
)

NAMES = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}


class Comparable(Opaque):
    """A stand-in that says itself what equals it, as `pytest.approx` does."""

    name = "pytest.approx"

    def __init__(self, equals: Model) -> None:
        self.equals = equals


def holds(run: Run, symbol: str, left: Any, right: Any) -> Term:
    return operators.truth(run, compare(run, symbol, left, right))


def compare(run: Run, symbol: str, left: Any, right: Any) -> Any:
    if isinstance(left, Choice) or isinstance(right, Choice):
        left, right = (operators.as_one_array(run, it) for it in (left, right))
        # Python compares numbers by value, whatever their types.
        if all(is_own_number(it) for it in (left, right)):
            left, right = (operators.beside_float(it, 0.0) for it in (left, right))
        return run.each(lambda *both: compare(run, symbol, *both), left, right)
    is_equation = symbol in ("==", "!=")
    if native.is_plain(left) and native.is_plain(right) or are_types(left, right):
        return native_comparison(run, symbol, left, right)
    for own, other in ((right, left), (left, right)):
        if isinstance(own, Comparable) and is_equation:
            return negated_if(symbol == "!=", operators.truth(run, run.call(own.equals, other)))
    if any(objects.special(it, f"__{name}__") for it in (left, right) for name in NAMES.values()):
        return of_instances(run, symbol, left, right)
    if operators.involves_numpy(left, right) and left is not None and right is not None:
        from .numpy import ufuncs

        return ufuncs.operate(run, symbol, left, right)
    if is_number(left) and is_number(right):
        return from_formula(scalars.compare(symbol, left, right))
    if containers.is_sequence(left) and containers.is_sequence(right):
        if (type(left) is list) == (type(right) is list):
            return of_sequences(run, symbol, left, right)
    elif not are_unrelated(left, right):
        raise Unsupported(f"`{symbol}` of {type_name(left)} and {type_name(right)}")
    return by_identity(run, symbol, left, right)


def is_own_number(value: Any) -> bool:
    if isinstance(value, Choice):
        return value.number is not None
    return type_of(value) in (float, int, bool)


def are_types(*values: Any) -> bool:
    return all(type(it) in (type, enum.EnumMeta) or native.is_numpy_type(type(it)) for it in values)


def native_comparison(run: Run, symbol: str, left: Any, right: Any) -> Any:
    return native.call(run, lambda: getattr(operator, NAMES[symbol])(left, right), [], {})


def are_unrelated(left: Any, right: Any) -> bool:
    """Neither can equal the other, unless they are one object."""

    def group(value: Any) -> str | None:
        kind = type_of(value)
        if kind in (float, int, bool, str):
            return "text" if kind is str else "number"
        if containers.is_sequence(value):
            return "sequence"
        is_plain_enum = isinstance(value, enum.Enum) and not isinstance(value, (int, float, str))
        is_own = objects.is_instance(value) and objects.is_users_class(kind)
        return "object" if value is None or is_plain_enum or is_own else None

    groups = group(left), group(right)
    if left is None and is_number(right) or right is None and is_number(left):
        return True
    return None not in groups and (groups[0] != groups[1] or groups[0] == "object")


def by_identity(run: Run, symbol: str, left: Any, right: Any) -> bool:
    if symbol not in ("==", "!="):
        run.throw(TypeError())
    return (left is right) == (symbol == "==")


def negated_if(is_negated: bool, formula: Term) -> Any:
    return from_formula(negation(formula) if is_negated else formula)


def of_instances(run: Run, symbol: str, left: Any, right: Any) -> Any:
    def hook(own: Any, symbol: str) -> Any:
        name = f"__{NAMES[symbol]}__"
        if (owner := objects.generating_dataclass(type(own), name)) is not None:
            return Model(lambda run, own, other: of_fields(run, owner, symbol, own, other))
        if objects.find(type(own), name) is object.__ne__ and (equals := hook(own, "==")):
            return Model(lambda run, *both: run.each(inverted, run.call(equals, *both)))
        return objects.special(own, name)

    def inverted(it: Any) -> Any:
        return it if it is NotImplemented else negated_if(True, operators.truth(run, it))

    hooks = hook(left, symbol), hook(right, symbol.translate(scalars.MIRROR))
    return operators.by_methods(
        run, hooks, left, right, lambda: by_identity(run, symbol, left, right)
    )


def of_fields(run: Run, owner: Any, symbol: str, own: Any, other: Any) -> Any:
    if type_of(other) is not type(own):
        return NotImplemented
    names = [it.name for it in dataclasses.fields(owner) if it.compare]
    rows = [tuple(objects.get(run, it, name) for name in names) for it in (own, other)]
    if symbol == "==" and sys.version_info >= (3, 13):
        return own is other or run.gather(lambda end: field_by_field(run, end, *rows))
    return of_sequences(run, symbol, *rows)


def field_by_field(run: Run, end: Any, xs: tuple[Any, ...], ys: tuple[Any, ...]) -> Any:
    """What `and` gives of the fields' equations."""
    result = True
    for x, y in zip(xs, ys):
        run.when(negation(operators.truth(run, result)), partial(run.leave, end, result))
        result = compare(run, "==", x, y)
    return result


def is_same_item(run: Run, left: Any, right: Any) -> Term:
    """A container takes an object to equal itself, even NaN. Which floats are one is not known."""

    def test(left: Any, right: Any) -> Any:
        if all(is_number(it) and family(type_of(it)) is float for it in (left, right)):
            are_nan = every(*(fp.is_nan(float_term(it)) for it in (left, right)))
            is_one = FALSE if are_nan == FALSE else every(are_nan, run.record.fresh(BOOL))
            return from_formula(some(holds(run, "==", left, right), is_one))
        if left is right and type_of(left).__name__ == "ndarray":
            raise Unsupported("an array as an item that is compared")
        return left is right or from_formula(holds(run, "==", left, right))

    return bool_term(run.each(test, left, right))


def of_sequences(run: Run, symbol: str, left: Any, right: Any) -> Any:
    def decide(xs: tuple[Any, ...], ys: tuple[Any, ...]) -> Any:
        if symbol in ("==", "!=") and len(xs) != len(ys) and type(left) is list:
            return symbol == "!="

        def scan(end: Any) -> Any:
            for x, y in zip(xs, ys):
                run.when(negation(is_same_item(run, x, y)), partial(part, end, x, y))
            return getattr(operator, NAMES[symbol])(len(xs), len(ys))

        return run.gather(scan)

    def part(end: Any, x: Any, y: Any) -> None:
        run.leave(end, symbol == "!=" if symbol in ("==", "!=") else compare(run, symbol, x, y))

    return containers.with_items(
        run, left, lambda xs: containers.with_items(run, right, lambda ys: decide(xs, ys))
    )


def is_identical(run: Run, left: Any, right: Any) -> Term:
    def test(left: Any, right: Any) -> Any:
        kind = type_of(left)
        if kind is not type_of(right):
            return False
        if family(kind) is bool:
            return from_formula(scalars.compare("==", left, right))
        has_identity = kind in (list, dict, type(None), type(NotImplemented)) or (
            isinstance(left, (type, enum.Enum)) or objects.is_users_class(kind)
        )
        if not (has_identity or callable(left) or kind.__name__ == "ndarray" and left is right):
            raise Unsupported(f"`is` between two of {type_name(left)}")
        return left is right

    return bool_term(run.each(test, left, right))


def is_searched(container: Any, item: Any) -> bool:
    """`in` goes through it, and no hash is taken that could fail."""
    if isinstance(container, iteration.Indexed) and container.kind in iteration.VIEWS:
        return is_number(item) and container.kind is not iteration.VIEWS[2] or type(item) is str
    is_running = isinstance(container, (iteration.Indexed, iteration.Stream))
    return is_running or containers.is_sequence(container) or type(container) is range


def contains(run: Run, item: Any, container: Any) -> Term:
    def test(item: Any, container: Any) -> Any:
        if (hook := objects.special(container, "__contains__")) is not None:
            return from_formula(operators.truth(run, run.call(hook, container, item)))
        if type(container) in (str, range) and native.is_plain(item):
            return native.call(run, operator.contains, [container, item], {})
        if type(container) is range and container.step == 1 and type_of(item) is int:
            ends = holds(run, "<=", container.start, item), holds(run, "<", item, container.stop)
            return from_formula(every(*ends))
        if type(container) in (dict, set, frozenset):
            if not (containers.is_key(item) or type_of(item) in (float, int, bool)):
                raise Unsupported(f"this {type_name(item)} as a key")
            if type(container) is dict:
                return containers.with_entries(run, container, lambda it: among(item, tuple(it)))
            container = tuple(container)
        elif operators.involves_numpy(container) and is_number(item) and not is_number(container):
            return run.call(
                bool, run.call(objects.get(run, compare(run, "==", container, item), "any"))
            )
        elif not is_searched(container, item):
            raise Unsupported(f"`in` with {type_name(container)}")
        return among(item, container)

    def among(item: Any, container: Any) -> Any:
        return run.gather(lambda end: search(item, container, end))

    def search(item: Any, container: Any, end: Any) -> bool:
        def look(it: Any) -> None:
            run.when(is_same_item(run, it, item), lambda: run.leave(end, True))

        iteration.iterate(run, container, look)
        return False

    return bool_term(run.each(test, item, container))
