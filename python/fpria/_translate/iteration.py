"""Loops over sequences, ranges and generators.

Items are pushed to the loop's body, and not pulled. So a generator needs no state of its own, and
may yield on some paths only.
"""

from __future__ import annotations

import enum
import math
import types
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from .._native import Term
from . import containers, integers, objects
from .formulas import FALSE, TRUE, boolean, negation
from .lifting import as_int, bool_term, from_int
from .run import GENERATING, Meeting, PathEnded, Run
from .values import Choice, Symbolic, Unsupported, is_number, type_name, type_of

Body = Callable[[Any], object]
# The time for asking whether a loop can go on, as a share of what is left.
PATIENCE = 0.1
MOST_OPEN_TURNS = 2000
VIEWS: tuple[type, ...] = (type({}.keys()), type({}.values()), type({}.items()))


@dataclass(eq=False)
class Indexed(Symbolic):
    """Something that can tell its item at a place, as things are when it is asked."""

    has: Callable[[int], Term]
    at: Callable[[int], Any]
    kind: type
    length: Callable[[], Any] | None = None
    """`None` for an iterator, which can be used only once."""


@dataclass(eq=False)
class Stream(Symbolic):
    """An iterator that hands each item to a body."""

    push: Callable[[Body], object]
    kind: type = types.GeneratorType


def single_use(run: Run, iterator: Any) -> Any:
    return run.heap.create(iterator, ())


def consume(run: Run, iterator: Any) -> None:
    if run.heap.read(iterator) != ():
        raise Unsupported("an iterator that has been used before")
    run.heap.write(iterator, ("used",))


def indexed(run: Run, value: Any) -> Indexed:
    if objects.special(value, "__iter__") and not isinstance(value := opened(run, value), Indexed):
        raise Unsupported("a generator beside other sequences")
    if isinstance(value, Indexed):
        if value.length is None:
            consume(run, value)
        return value
    kind = type_of(value)
    if containers.is_sequence(value):

        def has(place: int) -> Term:
            return bool_term(containers.with_items(run, value, lambda it: place < len(it)))

        return Indexed(has, lambda place: containers.get_item(run, value, place), kind)
    if kind is dict:
        return view(run, value, dict.keys)
    if kind.__module__ == "numpy" and kind.__name__ == "ndarray":
        from .numpy import indexing

        count = indexing.length(run, value)
        return Indexed(
            lambda it: boolean(it < count), lambda it: indexing.get(run, value, it), kind
        )
    if type(value) is range:
        return Indexed(lambda it: boolean(value[it:]), value.__getitem__, kind)
    # A set's order may change from one process to the next.
    if type(value) in (str, bytes, *VIEWS) or type(value) is enum.EnumMeta:
        return indexed(run, tuple(value))
    if value is None or is_number(value):
        run.throw(TypeError())
    raise Unsupported(f"this use of {type_name(value)} as a sequence")


def view(run: Run, table: dict[Any, Any], part: Callable[[Any], Any]) -> Indexed:
    """The keys, values or items of a dictionary."""
    first = run.heap.read(table)
    if isinstance(first, Symbolic):
        raise Unsupported("a loop over a dictionary whose keys depend on the input")

    def current(entries: dict[Any, Any]) -> tuple[Any, ...]:
        if (
            first is not None
            and getattr(run.heap.read(table), "version", None) is not first.version
        ):
            raise Unsupported("a dictionary whose keys change while they are in use")
        return tuple(part(entries))

    def has(place: int) -> Term:
        return bool_term(containers.with_entries(run, table, lambda it: place < len(current(it))))

    def at(place: int) -> Any:
        return containers.with_entries(run, table, lambda it: current(it)[place])

    return Indexed(has, at, type(part({})), lambda: containers.with_entries(run, table, len))


def counting(start: Any, stop: Any, step: int, kind: type) -> Indexed:
    """A range, or a count if there is no `stop`."""

    def at(place: int) -> Any:
        return from_int(integers.add(as_int(start), as_int(place * step)))

    def has(place: int) -> Term:
        if stop is None:
            return TRUE
        return integers.compare("<" if step > 0 else ">", as_int(at(place)), as_int(stop))

    return Indexed(has, at, kind)


class Turns:
    """Counts the turns of a loop, and ends the path once no input can take another."""

    def __init__(self, run: Run) -> None:
        self._run, self._last_path, self._open, self._next_question = run, run.path, 0, 2
        self._reserve = run.record.seconds_left() / 2

    def take(self) -> None:
        run = self._run
        seconds = run.record.seconds_left()
        # Unless some inputs have left since the last turn, this one is as possible as that was.
        if run.path == self._last_path:
            return
        self._last_path = run.path
        self._open += 1
        if self._open >= self._next_question:
            self._next_question += 1 + self._open // 3
            if run.is_impossible(TRUE, seconds * PATIENCE):
                raise PathEnded
        if self._open > MOST_OPEN_TURNS or seconds < self._reserve:
            raise Unsupported(f"a loop that may take more than {self._open} turns")


def iterate(run: Run, value: Any, body: Body) -> None:
    def over(value: Any) -> None:
        if isinstance(value, Stream):
            consume(run, value)
            run.calls.append(GENERATING)
            value.push(body)
            run.calls.pop()
        else:
            items = indexed(run, value)
            run.gather(lambda end: turns(items, end))

    def turns(items: Indexed, end: Meeting) -> None:
        count, place = Turns(run), 0
        while (has := run.decided(items.has(place))) != FALSE:
            if has != TRUE:
                run.when(negation(has), lambda: run.leave(end))
                count.take()
            run.record.seconds_left()
            body(items.at(place))
            place += 1

    run.each(over, opened(run, value))


def opened(run: Run, value: Any) -> Any:
    """What `iter` gives."""
    if isinstance(value, Choice):
        return run.each(lambda it: opened(run, it), value)
    if is_iterator(value):
        return value
    if (hook := objects.special(value, "__iter__")) is not None:
        if not is_iterator(found := run.call(hook, value)):
            raise Unsupported("an `__iter__` that gives no built-in iterator")
        return found
    return single_use(run, replace(indexed(run, value), kind=types.GeneratorType, length=None))


def is_iterator(value: Any) -> bool:
    return isinstance(value, Stream) or isinstance(value, Indexed) and value.length is None


def fold(run: Run, value: Any, start: Any, step: Callable[[Any, Any], Any]) -> Any:
    """The state after a step for each item."""
    cell = run.heap.create(object(), (start,))
    iterate(run, value, lambda it: run.heap.write(cell, (step(run.heap.read(cell)[0], it),)))
    return run.heap.read(cell)[0]


def with_all(
    run: Run, value: Any, work: Callable[[tuple[Any, ...]], Any], most: float = math.inf
) -> Any:
    """Does work on the items of anything, once for each number that there may be.

    An iterator is left as soon as it has given more than the `most`.
    """
    if containers.is_sequence(value):
        return containers.with_items(run, value, work)

    def collect(end: Meeting) -> Any:
        def add(items: tuple[Any, ...], item: Any) -> Any:
            return (*items, item) if len(items) < most else run.leave(end, (*items, item))

        return fold(run, value, (), lambda all, it: run.each(lambda items: add(items, it), all))

    return run.each(work, run.gather(collect))
