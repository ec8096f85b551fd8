"""Making arrays, and reading them."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from .. import containers, integers
from ..formulas import TRUE, every, negation, some
from ..lifting import as_int
from ..merging import leaves, merge
from ..run import Run
from ..values import Array, Buffer, Choice, Symbolic, Unsupported, is_number, type_name, type_of
from . import traps
from .casts import cast, supported

MOST_ELEMENTS = 100_000
MOST_MIXED = 6
# The key of a note: some array is laid out in another order than C's, so its like may be too.
IS_TURNED = "an array is turned"


def new(run: Run, elements: Iterable[Any], shape: Sequence[int], dtype: Any) -> Array:
    traps.cell(run)
    if math.prod(shape) > MOST_ELEMENTS:
        raise Unsupported(f"an array of {math.prod(shape)} elements")
    buffer = run.heap.create(Buffer(), tuple(elements))
    return Array(buffer, np.arange(math.prod(shape)).reshape(shape), supported(dtype))


def result(run: Run, elements: Sequence[Any], shape: Sequence[int], dtype: Any) -> Any:
    """An array, or a scalar in place of one without dimensions."""
    return new(run, elements, shape, dtype) if len(shape) else elements[0]


def at(run: Run, array: Array, places: Any) -> list[Any]:
    held = run.heap.read(array.buffer)
    return [held[it] for it in np.ravel(places).tolist()]


def elements(run: Run, array: Array) -> list[Any]:
    return at(run, array, array.places)


def copy(run: Run, array: Array, dtype: Any = None) -> Array:
    dtype = array.dtype if dtype is None else supported(dtype)
    items = [cast(run, it, dtype.type, wraps=True) for it in elements(run, array)]
    return new(run, items, array.places.shape, dtype)


def from_real(run: Run, real: Any) -> Array:
    if type(real) is not np.ndarray:
        raise Unsupported(f"{type_name(real)} as an array")
    if real.size > MOST_ELEMENTS:
        raise Unsupported(f"an array of {real.size} elements")
    if real.ndim > 1 and not real.flags.c_contiguous:
        run.notes[IS_TURNED] = True
    return new(run, real.flat, real.shape, real.dtype)


def adopt_result(run: Run, real: Any, arguments: list[Any]) -> Any:
    if any(np.may_share_memory(real, it) or real is it for it in arguments):
        raise Unsupported("a function of NumPy's that gives a view")
    return from_real(run, real)


def known(run: Run, value: Any) -> Any:
    """A real array that cannot be written to, or `None` if an element depends on the input."""
    if isinstance(value, Array):
        items = elements(run, value)
        if any(isinstance(it, Symbolic) for it in items):
            return None
        real = np.array(items, value.dtype).reshape(value.places.shape)
    elif type(value) is np.ndarray and not value.dtype.hasobject:
        real = value.view()
    else:
        return None
    real.flags.writeable = False
    return real


def is_array(value: Any) -> bool:
    return isinstance(value, Array) or type(value) is np.ndarray


def as_array(run: Run, value: Any, dtype: Any = None) -> Any:
    """`np.asarray`. It is a choice if the shape or the type depends on the input."""
    if isinstance(value, Choice) and dtype is None:
        return run.each(lambda it: as_array(run, it), value)
    if type(value) is np.ndarray:
        value = from_real(run, value)
        value.buffer.is_writable = False
    if isinstance(value, Array):
        return (
            value if dtype is None or supported(dtype) == value.dtype else copy(run, value, dtype)
        )
    if isinstance(value, Choice) and value.number is None:
        return run.each(lambda it: as_array(run, it, dtype), value)
    if containers.is_sequence(value):
        return containers.with_items(run, value, lambda items: from_items(run, items, dtype))
    return from_nested(run, value, dtype)


def from_items(run: Run, items: tuple[Any, ...], dtype: Any) -> Any:
    """Splits the items whose types depend on the input, but for Python's own numbers."""
    mixed = [at for at, it in enumerate(items) if isinstance(it, Choice) and it.number is None]
    if not mixed:
        return from_nested(run, items, dtype)
    at = mixed[0]
    if dtype is not None and all(is_number(it) for _, it in leaves(items[at], TRUE)):
        one = cast(run, items[at], supported(dtype).type)
        return from_items(run, (*items[:at], one, *items[at + 1 :]), dtype)
    if len(mixed) > MOST_MIXED:
        raise Unsupported("an array of many items whose types depend on the input")
    return run.each(
        lambda it: from_items(run, (*items[:at], it, *items[at + 1 :]), dtype), items[at]
    )


def from_nested(run: Run, nested: Any, dtype: Any) -> Any:
    shape, items, kinds = flatten(run, nested)
    if dtype is not None:
        return new(run, [cast(run, it, supported(dtype).type) for it in items], shape, dtype)
    choices = [it for it in items if isinstance(it, Choice)]
    for it in items:
        if not isinstance(it, Choice) and type_of(it) is int:
            run.give_up_if(
                integers.is_outside(as_int(it), -(2**63), 2**63 - 1), "a huge integer in an array"
            )

    def with_kinds(*more: type) -> Any:
        return from_nested(run, nested, np.result_type(*kinds, *more) if kinds or more else float)

    if not choices:
        return with_kinds()
    are_ints = (
        some(*(is_so for is_so, it in leaves(each, TRUE) if type_of(it) is int)) for each in choices
    )
    if np.result_type(*kinds, int) == np.float64:
        return with_kinds(float)
    return run.branch(
        negation(every(*are_ints)), lambda: with_kinds(float), lambda: with_kinds(int)
    )


def flatten(run: Run, value: Any) -> tuple[tuple[int, ...], list[Any], set[type]]:
    """The shape of nested sequences, their numbers, and the types that are surely among them."""
    if isinstance(value, Choice) and value.number is not None:
        return (), [value], set()
    if is_array(value):
        array = as_array(run, value)
        return array.places.shape, elements(run, array), {array.dtype.type}
    if is_number(value):
        return (), [value], {type_of(value)}
    if not (containers.is_sequence(value) or type(value) is range):
        raise Unsupported(f"{type_name(value)} as an array")
    if isinstance(held := run.heap.read(value), Choice):
        raise Unsupported("an inner list whose length depends on the input, as an array")
    parts = [flatten(run, it) for it in (value if held is None else held)]
    if len({it[0] for it in parts}) > 1:
        run.throw(ValueError())
    shape = (len(parts), *(parts[0][0] if parts else ()))
    return shape, [it for part in parts for it in part[1]], {it for part in parts for it in part[2]}


def merged(run: Run, value: Choice) -> Any:
    """One array for a choice among like ones, to be read only. Any other choice stays."""

    def contents(it: Any) -> Any:
        if isinstance(it, Choice):
            return merge(it.condition, contents(it.then), contents(it.otherwise))
        return tuple(elements(run, as_array(run, it)))

    options = [it for _, it in leaves(value, TRUE)]
    if not all(map(is_array, options)):
        return value
    forms = {(it.places.shape if isinstance(it, Array) else it.shape, it.dtype) for it in options}
    return new(run, contents(value), *forms.pop()) if len(forms) == 1 else value


def only_element(run: Run, value: Any) -> Any:
    array = as_array(run, value)
    if array.places.size > 1:
        run.throw(ValueError())
    if not array.places.size:
        raise Unsupported("an empty array as a number")
    return elements(run, array)[0]


def broadcast(run: Run, operands: Sequence[Array]) -> tuple[tuple[int, ...], list[list[Any]]]:
    """The common shape, and each operand's elements in it."""
    try:
        shape = np.broadcast_shapes(*(it.places.shape for it in operands))
    except ValueError:
        run.throw(ValueError())
    return shape, [at(run, it, np.broadcast_to(it.places, shape)) for it in operands]
