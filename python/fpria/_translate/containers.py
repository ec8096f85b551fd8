"""Lists, tuples and dictionaries: what they hold, and their subscripts."""

from __future__ import annotations

import enum
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from .._native import Term
from . import integers, scalars
from .formulas import TRUE, some
from .lifting import as_int
from .merging import first_that_holds, merge
from .run import Run
from .values import Entries, Symbolic, Unsupported, family, is_number, is_record, type_name, type_of


def new_list(run: Run, items: Iterable[Any]) -> list[Any]:
    made: list[Any] = run.heap.create([], tuple(items))
    return made


def new_dict(run: Run, entries: dict[Any, Any]) -> dict[Any, Any]:
    made: dict[Any, Any] = run.heap.create({}, Entries(entries))
    return made


def is_sequence(value: Any) -> bool:
    return type(value) in (list, tuple) or is_record(type(value))


def with_items(run: Run, sequence: Any, work: Callable[[tuple[Any, ...]], Any]) -> Any:
    """Does the work for each length that a list may have, or once for anything else."""
    held = run.heap.read(sequence) if type(sequence) is list else None
    return run.each(work, tuple(sequence) if held is None else held)


def with_entries(run: Run, table: Any, work: Callable[[dict[Any, Any]], Any]) -> Any:
    return run.each(lambda it: work(it.values), run.heap.read(table) or Entries(table))


def change(run: Run, target: list[Any], work: Callable[[list[Any]], Any]) -> Any:
    """Lets the work change a copy of a list's items, and stores that."""

    def on_copy(items: tuple[Any, ...]) -> Any:
        result = work(copy := list(items))
        run.heap.write(target, tuple(copy))
        return result

    return with_items(run, target, on_copy)


def is_index(value: Any) -> bool:
    return is_number(value) and family(type_of(value)) is int or type_of(value) is bool


def ensure_index(run: Run, value: Any) -> None:
    if not is_index(value):
        if type_of(value) in (float, str, tuple, type(None)):
            run.throw(TypeError())
        raise Unsupported(f"{type_name(value)} as an index")


def positions(run: Run, index: Any, length: int) -> list[tuple[Term, int]]:
    """Each place that an index may mean, with the condition. It raises if there is none."""
    ensure_index(run, index)
    number = as_int(index)
    if not length or number.low >= length or number.high < -length:
        run.throw(IndexError())
    if number.low == number.high:
        return [(TRUE, int(number.low) % length)]
    run.throw_if(integers.is_outside(number, -length, length - 1), IndexError)
    spellings = [[as_int(it), as_int(it - length)] for it in range(length)]
    return [
        (some(*(integers.compare("==", number, it) for it in both)), place)
        for place, both in enumerate(spellings)
    ]


def pick(run: Run, items: Sequence[Any], index: Any) -> Any:
    return first_that_holds([(it, items[at]) for it, at in positions(run, index, len(items))])


def with_slice(run: Run, part: slice, work: Callable[[slice], Any]) -> Any:
    """Does the work for each value that the parts of a slice may have."""

    def fix(known: list[int | None], *rest: Any) -> Any:
        if not rest:
            return run.throw(ValueError()) if known[2] == 0 else work(slice(*known))
        if rest[0] is None:
            return fix([*known, None], *rest[1:])
        if not is_index(rest[0]):
            raise Unsupported(f"{type_name(rest[0])} in a slice")
        return scalars.for_each_value(
            run, rest[0], lambda it: fix([*known, it], *rest[1:]), "a slice"
        )

    return run.each(lambda *parts: fix([], *parts), part.start, part.stop, part.step)


def like(run: Run, sequence: Any, items: tuple[Any, ...]) -> Any:
    return new_list(run, items) if type(sequence) is list else tuple(items)


def get_item(run: Run, sequence: Any, index: Any) -> Any:
    if not isinstance(index, slice):
        return with_items(run, sequence, lambda items: pick(run, items, index))

    def part(places: slice) -> Any:
        return with_items(run, sequence, lambda items: like(run, sequence, items[places]))

    return with_slice(run, index, part)


def set_item(run: Run, target: list[Any], index: Any, value: Any) -> None:
    def store(items: list[Any]) -> None:
        for condition, place in positions(run, index, len(items)):
            items[place] = merge(condition, value, items[place])

    change(run, target, store)


def is_key(value: Any) -> bool:
    """Its hash and equality are known, and run no code of the user's."""
    if type(value) in (tuple, frozenset):
        return all(map(is_key, value))
    if isinstance(value, Symbolic):
        return False
    if isinstance(value, enum.Enum):
        return type(value).__eq__ is object.__eq__
    is_named = type(value) in (str, bytes, type, type(None))
    return is_named or is_number(value) and bool(value == value)


def known_key(value: Any) -> Any:
    if not is_key(value):
        raise Unsupported(f"this {type_name(value)} as a key")
    return value


def set_entry(run: Run, table: dict[Any, Any], key: Any, value: Any) -> None:
    def store(old: Entries) -> None:
        new = old.values | {known_key(key): value}
        run.heap.write(table, Entries(new, old.version) if key in old.values else Entries(new))

    run.each(store, run.heap.read(table) or Entries(table))


def look_up(run: Run, table: Any, key: Any, missing: Callable[[], Any]) -> Any:
    def find(key: Any) -> Any:
        key = known_key(key)
        return with_entries(run, table, lambda it: it[key] if key in it else missing())

    if isinstance(key, Symbolic) and is_number(key) and family(type_of(key)) is not float:
        return scalars.for_each_value(run, key, find, "a key")
    return find(key)
