"""Standard functions in plain Python, with the same roundings. They are interpreted."""

from __future__ import annotations

import bisect
import functools
import itertools
import math
import statistics
from collections.abc import Iterator
from typing import Any

from ..registry import written_out
from .intrinsics import is_iterator, lacking

NOTHING = object()


@written_out(any)
def any_of(iterable: Any) -> bool:
    for it in iterable:
        if it:
            return True
    return False


@written_out(all)
def all_of(iterable: Any) -> bool:
    for it in iterable:
        if not it:
            return False
    return True


def best(arguments: Any, key: Any, default: Any, is_least: bool) -> Any:
    if not arguments or len(arguments) > 1 and default is not NOTHING:
        raise TypeError
    found, mark = default, NOTHING
    for it in arguments[0] if len(arguments) == 1 else arguments:
        own = it if key is None else key(it)
        if mark is NOTHING or (own < mark if is_least else own > mark):
            found, mark = it, own
    if found is NOTHING:
        raise ValueError
    return found


@written_out(min)
def least(*arguments: Any, key: Any = None, default: Any = NOTHING) -> Any:
    return best(arguments, key, default, True)


@written_out(max)
def greatest(*arguments: Any, key: Any = None, default: Any = NOTHING) -> Any:
    return best(arguments, key, default, False)


@written_out(sorted)
def in_order(iterable: Any, /, *, key: Any = None, reverse: bool = False) -> list[Any]:
    if type(reverse) is not bool:
        lacking("`reverse` that is no `bool`")
    pairs = [(it if key is None else key(it), it) for it in list(iterable)]
    for mark, _ in pairs:
        parts = mark if isinstance(mark, (tuple, list)) else [mark]
        if len(pairs) > 1 and any(it != it or not is_simple(it) for it in parts):
            lacking("sorting of NaN, or of anything but numbers, strings and tuples of them")
    for end in range(1, len(pairs)):
        for at in range(end, 0, -1):
            left, right = pairs[at - 1], pairs[at]
            if left[0] < right[0] if reverse else right[0] < left[0]:
                pairs[at - 1], pairs[at] = right, left
    return [it for _, it in pairs]


def is_simple(value: Any) -> bool:
    return isinstance(value, (int, float, str)) or type(value).__module__ == "numpy"


@written_out(list.sort)
def sort(items: Any, *, key: Any = None, reverse: bool = False) -> None:
    # The key sees an empty list.
    kept, items[:] = items[:], []
    try:
        kept = in_order(kept, key=key, reverse=reverse)
        if items:
            lacking("a key that changes the list")
    finally:
        items[:] = kept


@written_out(list.index, tuple.index)
def index(items: Any, value: Any) -> int:
    for at, it in enumerate(items):
        if value in (it,):
            return at
    raise ValueError


@written_out(list.count, tuple.count)
def count(items: Any, value: Any) -> int:
    return sum(value in (it,) for it in items)


@written_out(list.remove)
def remove(items: Any, value: Any) -> None:
    del items[index(items, value)]


@written_out(dict.setdefault)
def set_default(table: Any, key: Any, default: Any = None) -> Any:
    if key not in table:
        table[key] = default
    return table[key]


@written_out(next)
def first(iterator: Any, default: Any = NOTHING, /) -> Any:
    if not is_iterator(iterator):
        lacking("`next` of anything but a generator or a built-in iterator")
    for it in iterator:
        return it
    if default is NOTHING:
        raise StopIteration
    return default


@written_out(map)
def mapped(function: Any, first: Any, /, *others: Any) -> Iterator[Any]:
    if others:
        return (function(*it) for it in zip(first, *others))
    return (function(it) for it in first)


@written_out(filter)
def filtered(function: Any, iterable: Any, /) -> Iterator[Any]:
    return (it for it in iterable if (it if function is None else function(it)))


@written_out(functools.reduce)
def reduced(function: Any, iterable: Any, initial: Any = NOTHING, /) -> Any:
    for it in iterable:
        initial = it if initial is NOTHING else function(initial, it)
    if initial is NOTHING:
        raise TypeError
    return initial


@written_out(itertools.accumulate)
def accumulated(iterable: Any, func: Any = None, *, initial: Any = None) -> Iterator[Any]:
    return totals(iter(iterable), func, initial)


def totals(iterable: Any, func: Any, initial: Any) -> Iterator[Any]:
    total = NOTHING if initial is None else initial
    if initial is not None:
        yield initial
    for it in iterable:
        total = it if total is NOTHING else total + it if func is None else func(total, it)
        yield total


@written_out(itertools.pairwise)
def pairwise(iterable: Any, /) -> Iterator[Any]:
    return neighbours(iter(iterable))


def neighbours(iterable: Any) -> Iterator[Any]:
    last = NOTHING
    for it in iterable:
        if last is not NOTHING:
            yield last, it
        last = it


@written_out(itertools.chain)
def chained(*iterables: Any) -> Iterator[Any]:
    return (it for each in iterables for it in each)


@written_out(itertools.product)
def product(*iterables: Any, repeat: int = 1) -> Iterator[Any]:
    rows: list[Any] = [()] if repeat >= 0 else lacking("a negative count")
    for items in [tuple(it) for it in iterables] * repeat:
        rows = [(*row, it) for row in rows for it in items]
    return (it for it in rows)


@written_out(itertools.combinations)
def combinations(iterable: Any, r: int) -> Iterator[Any]:
    items = tuple(iterable)
    if r <= 0:
        return (it for it in [()]) if r == 0 else lacking("a negative count")
    starts = range(len(items))
    return ((items[at], *rest) for at in starts for rest in combinations(items[at + 1 :], r - 1))


def insertion_point(a: Any, low: int, high: int, is_before: Any) -> int:
    if low >= high:
        return low
    middle = (low + high) // 2
    if is_before(a[middle]):
        return insertion_point(a, low, middle, is_before)
    return insertion_point(a, middle + 1, high, is_before)


@written_out(bisect.bisect_right)
def bisect_right(a: Any, x: Any) -> int:
    return insertion_point(a, 0, len(a), lambda it: x < it)


@written_out(bisect.bisect_left)
def bisect_left(a: Any, x: Any) -> int:
    return insertion_point(a, 0, len(a), lambda it: not it < x)


@written_out(math.isclose)
def isclose(a: Any, b: Any, *, rel_tol: Any = 1e-9, abs_tol: Any = 0.0) -> bool:
    a, b, rel_tol, abs_tol = [math.ldexp(it, 0) for it in (a, b, rel_tol, abs_tol)]
    if rel_tol < 0 or abs_tol < 0:
        raise ValueError
    if a == b or math.isinf(a) or math.isinf(b):
        return bool(a == b)
    gap = abs(b - a)
    return bool(gap <= abs(rel_tol * b) or gap <= abs(rel_tol * a) or gap <= abs_tol)


@written_out(math.prod)
def prod(iterable: Any, /, *, start: Any = 1) -> Any:
    for it in iterable:
        start = start * it
    return start


@written_out(math.dist)
def dist(p: Any, q: Any, /) -> float:
    return math.hypot(*[math.ldexp(x, 0) - math.ldexp(y, 0) for x, y in zip(p, q, strict=True)])


@written_out(math.modf)
def modf(x: Any, /) -> tuple[float, float]:
    if math.isinf(x):
        return math.copysign(0.0, x), float(x)
    rest = math.fmod(x, 1.0)
    return rest, math.copysign(float(x) - rest, x)


@written_out(statistics.fmean)
def fmean(data: Any) -> float:
    items = (
        list(data) if isinstance(data, (list, tuple)) else lacking("`fmean` of anything but a list")
    )
    return math.fsum(items) / len(items) if items else float(lacking("`fmean` of nothing"))


@written_out(statistics.median)
def median(data: Any) -> Any:
    items = sorted(data)
    half = len(items) // 2 if items else lacking("`median` of nothing")
    return items[half] if len(items) % 2 else (items[half - 1] + items[half]) / 2
