"""Subscripts and views. They are applied to an array's places, so NumPy decides what they mean."""

from __future__ import annotations

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._native import Term
from .. import containers, integers, native
from ..formulas import TRUE, every
from ..lifting import as_int, bool_term
from ..merging import first_that_holds, merge
from ..run import Run
from ..values import Array, Choice, Int, Unsupported, is_number
from . import arrays

MOST_CASES = 4096


def length(run: Run, value: Any) -> int:
    if not (shape := arrays.as_array(run, value).places.shape):
        run.throw(TypeError())
    return int(shape[0])


def rearranged(run: Run, array: Array, move: Callable[[Any], Any]) -> Any:
    """What a function of NumPy's makes by only moving elements: a view, if it would be one."""
    places = real_call(run, lambda: move(array.places))
    if isinstance(places, (tuple, list)):
        raise Unsupported("this function of several arrays")
    if not isinstance(places, np.ndarray):
        return arrays.at(run, array, places)[0]
    strides = [abs(it) for it, size in zip(places.strides, places.shape) if size > 1]
    if strides != sorted(strides, reverse=True):
        run.notes[arrays.IS_TURNED] = True
    if np.may_share_memory(places, array.places):
        return array if places is array.places else Array(array.buffer, places, array.dtype)
    return arrays.new(run, arrays.at(run, array, places), places.shape, array.dtype)


def reshaped(run: Run, array: Array, move: Callable[[Any], Any]) -> Any:
    """Whether this is a view depends on the layout, which is only followed while it is C's."""
    result = rearranged(run, array, move)
    if run.notes.get(arrays.IS_TURNED):
        array.buffer.is_writable = result.buffer.is_writable = False
    return result


def real_call(run: Run, work: Callable[[], Any]) -> Any:
    try:
        return work()
    except (IndexError, ValueError, TypeError) as error:
        run.throw(error.with_traceback(None))


def known_index(run: Run, part: Any) -> Any:
    try:
        return native.Copier(run).export(part)
    except native.NotKnown:
        raise Unsupported("this index of an array, which depends on the input") from None


def cases(run: Run, array: Array, index: Any) -> list[tuple[Term, Any]]:
    """Each known index that this one may be, with the condition."""
    parts = index if type(index) is tuple else (index,)
    if not any(isinstance(it, Int) for it in parts):
        return [(TRUE, known_index(run, index))]
    shape, is_basic = array.places.shape, all(is_number(it) or type(it) is slice for it in parts)
    if not is_basic or len(parts) > len(shape):
        raise Unsupported("this index of an array, which depends on the input")
    options: list[Any] = [
        containers.positions(run, it, size)
        if isinstance(it, Int)
        else [(TRUE, known_index(run, it))]
        for it, size in zip(parts, shape)
    ]
    if np.prod([len(it) for it in options]) > MOST_CASES:
        raise Unsupported("an index that has too many values")
    rows = (zip(*it) for it in itertools.product(*options))
    return [(every(*conditions), tuple(known)) for conditions, known in rows]


def is_open(run: Run, index: Any, kinds: str) -> bool:
    """It is an array of these kinds that depends on the input."""
    return (
        isinstance(index, Array) and index.dtype.kind in kinds and arrays.known(run, index) is None
    )


def with_known_slices(run: Run, index: Any, work: Callable[[Any], Any]) -> Any:
    if type(index) is slice:
        return containers.with_slice(run, index, work)
    return work(index)


def get(run: Run, value: Any, index: Any) -> Any:
    array = arrays.as_array(run, value)
    if is_open(run, index, "b"):
        return masked(run, array, index)
    if is_open(run, index, "iu") and array.places.ndim == 1 and index.places.ndim:
        items = [get(run, array, it) for it in arrays.elements(run, index)]
        return arrays.new(run, items, index.places.shape, array.dtype)

    def read(index: Any) -> Any:
        options = cases(run, array, index)
        parts = [(it, rearranged(run, array, lambda all, at=at: all[at])) for it, at in options]  # type: ignore[misc]
        return first_that_holds(parts)

    return with_known_slices(run, index, read)


def check_mask(array: Array, mask: Array) -> None:
    if mask.places.shape != array.places.shape or not mask.places.ndim:
        raise Unsupported("a mask that depends on the input and has another shape than its array")


def masked(run: Run, array: Array, mask: Array) -> Any:
    check_mask(array, mask)
    kept: Any = ()
    for it, is_kept in zip(arrays.elements(run, array), arrays.elements(run, mask)):
        kept = merge(bool_term(is_kept), run.each(lambda items, it=it: (*items, it), kept), kept)
    return run.each(lambda items: arrays.new(run, items, [len(items)], array.dtype), kept)


def put(run: Run, target: Any, index: Any, value: Any) -> None:
    array = arrays.as_array(run, target)
    if is_open(run, index, "b"):
        check_mask(array, index)
        run.each(lambda it: put_masked(run, array, index, it), value)
        return

    def write(index: Any) -> None:
        for condition, known in cases(run, array, index):
            places = np.asarray(real_call(run, lambda known=known: array.places[known]))  # type: ignore[misc]
            run.each(lambda it, at=places, when=condition: store(run, array, at, it, when), source)

    source = arrays.as_array(run, value, array.dtype)
    with_known_slices(run, index, write)


def store(run: Run, array: Array, places: Any, source: Array, condition: Term = TRUE) -> None:
    if source.places.ndim > places.ndim or len(np.unique(places)) < places.size:
        raise Unsupported("this assignment to an array")
    is_alike = np.may_share_memory(places, array.places) and places.strides == source.places.strides
    if source.buffer is array.buffer and not is_alike and np.isin(source.places, places).any():
        raise Unsupported("an assignment between parts of an array that overlap in this way")
    items = arrays.at(
        run, source, real_call(run, lambda: np.broadcast_to(source.places, places.shape))
    )
    replace(run, array, zip(itertools.repeat(condition), places.ravel().tolist(), items))


def replace(run: Run, array: Array, changes: Any) -> None:
    """Each change is a condition, a place and an element."""
    if not array.buffer.is_writable:
        raise Unsupported(
            "a change to an array that outlives the call, or whose views are not known"
        )
    held = list(run.heap.read(array.buffer))
    for condition, place, item in changes:
        held[place] = merge(condition, item, held[place])
    run.heap.write(array.buffer, tuple(held))


def put_masked(run: Run, array: Array, mask: Array, value: Any) -> None:
    conditions = [bool_term(it) for it in arrays.elements(run, mask)]
    places = array.places.ravel().tolist()
    source = arrays.as_array(run, value, array.dtype)
    if isinstance(source, Choice) or source.places.ndim > 1 or source.buffer is array.buffer:
        raise Unsupported("this assignment through a mask")
    items = arrays.elements(run, source)
    if len(items) == 1:
        replace(run, array, zip(conditions, places, itertools.repeat(items[0])))
        return
    count, changes = as_int(0), []
    for condition, place in zip(conditions, places):
        turns = [(integers.compare("==", count, as_int(at)), it) for at, it in enumerate(items)]
        changes += [(condition, place, first_that_holds(turns))] if turns else []
        count = integers.add(count, integers.choose(condition, integers.ONE, integers.ZERO))
    run.throw_if(integers.compare("!=", count, as_int(len(items))), ValueError)
    replace(run, array, changes)
