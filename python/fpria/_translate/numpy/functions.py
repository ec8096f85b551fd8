"""Models of NumPy's functions, methods and attributes. `prelude` builds on them."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from .. import containers, integers, iteration, sums
from ..floats import word
from ..formulas import apply
from ..lifting import as_int, bool_term, float_term, from_float
from ..merging import merge
from ..registry import model
from ..run import Run
from ..values import (
    Array,
    Choice,
    Float,
    Int,
    Unsupported,
    family,
    float_format,
    is_number,
    type_of,
)
from . import arrays, indexing, kernels, prelude, reductions, traps, ufuncs
from .casts import cast, ends, supported
from .indexing import known_index as known
from .names import NUMBER_TYPES, members, spellings


def array_model(*originals: Any, is_first: bool = True) -> Callable[[Any], Any]:
    """A model whose first argument is taken as an array."""

    def register(function: Any) -> Any:
        def convert(run: Run, a: Any, *rest: Any, **named: Any) -> Any:
            return run.each(lambda it: function(run, it, *rest, **named), arrays.as_array(run, a))

        convert.__wrapped__ = function  # type: ignore[attr-defined]
        return model(*originals, is_first=is_first)(convert)

    return register


def register_ufunc(ufunc: Any) -> None:
    @model(ufunc, splits=False)
    def call(run: Run, *operands: Any, out: Any = None, where: Any = True) -> Any:
        if len(operands) != ufunc.nin:
            raise Unsupported(f"`numpy.{ufunc.__name__}` with these arguments")
        if where is not True:
            return run.call(prelude.apply_where, ufunc, operands, out, where)
        return ufuncs.apply(run, ufunc, operands, out)


def register_type(kind: type) -> None:
    @model(kind, splits=False)
    def call(run: Run, value: Any) -> Any:
        if isinstance(value, Choice) and value.number is not None or is_number(value):
            return cast(run, value, kind, wraps=True)
        made = arrays.as_array(run, value, kind)
        return run.each(lambda it: it if it.places.ndim else arrays.elements(run, it)[0], made)


def register_move(original: Any, move: Callable[..., Any]) -> None:
    """A function or a method that only moves elements."""
    real = original if callable(original) else original.__get__

    @model(original, is_first=True)
    def call(run: Run, a: Any, /, *rest: Any, **named: Any) -> Any:
        given, options = known(run, rest), known(run, containers.new_dict(run, named))
        is_plain = not any(isinstance(it, str) and it != "C" for it in (*given, *options.values()))
        if (
            not is_plain
            or options.keys() & {"out", "copy"}
            or getattr(original, "__objclass__", None) is np.generic
        ):
            raise Unsupported(f"this use of `{original.__name__}`")

        def moved(array: Array) -> Any:
            found = move(run, array, lambda places: real(places, *given, **options))
            if is_number(a) and isinstance(found, Array) and not found.places.ndim:
                raise Unsupported(f"`{original.__name__}` of a scalar")
            return found

        return run.each(moved, arrays.as_array(run, a))


def register_join(join: Any) -> None:
    @model(join, is_first=True)
    def call(run: Run, parts: Any, *rest: Any, axis: Any = ...) -> Any:
        if (
            axis is None
            or rest[:1] == (None,)
            or rest[1:]
            or not (containers.is_sequence(parts) or arrays.is_array(parts))
        ):
            raise Unsupported(f"`numpy.{join.__name__}` with these arguments")

        def joined(*parts: Array) -> Any:
            dtype = indexing.real_call(run, lambda: np.result_type(*(it.dtype for it in parts)))
            items: list[Any] = []
            places = []
            for it in parts:
                places.append(np.arange(it.places.size).reshape(it.places.shape) + len(items))
                items += arrays.elements(run, arrays.copy(run, it, dtype))
            named = {} if axis is ... else {"axis": known(run, axis)}
            whole = arrays.new(run, items, [len(items)], dtype)
            return indexing.rearranged(
                run, whole, lambda _: join(places, *known(run, rest), **named)
            )

        return iteration.with_all(
            run, parts, lambda all: run.each(joined, *(arrays.as_array(run, it) for it in all))
        )


def register_fold(names: str, ufunc: Any) -> None:
    """A reduction whose result does not depend on the order."""

    @array_model(*(it for name in names.split() for it in spellings(name)), is_first=False)
    def call(run: Run, a: Array, axis: Any = None, *, keepdims: Any = False) -> Any:
        start = [] if ufunc.identity is None else [np.bool_(ufunc.identity)]

        def fold(items: list[Any]) -> Any:
            if not start + items:
                run.throw(ValueError())
            return reduce(lambda *both: ufuncs.apply(run, ufunc, both), start + items)

        return reductions.along(run, a, axis, keepdims, bool if start else a.dtype, fold)


for name in sorted(kernels.NAMES):
    register_ufunc(getattr(np, name))
for kind in NUMBER_TYPES:
    register_type(kind)
for name in ("reshape", "ravel"):
    for original in spellings(name):
        register_move(original, indexing.reshaped)
for (
    name
) in """T transpose swapaxes moveaxis squeeze expand_dims flatten flip flipud fliplr roll tile
        repeat atleast_1d atleast_2d delete take""".split():
    for original in spellings(name):
        register_move(original, indexing.rearranged)
for join in (np.concatenate, np.stack, np.hstack, np.vstack, np.column_stack):
    register_join(join)
register_fold("max amax", np.maximum)
register_fold("min amin", np.minimum)
register_fold("all", np.logical_and)
register_fold("any", np.logical_or)


@model(np.asarray, np.asanyarray, splits=False, is_first=True)
def asarray(run: Run, a: Any, dtype: Any = None) -> Any:
    return arrays.as_array(run, a, known(run, dtype))


@model(np.array, np.copy, np.ndarray.copy, splits=False, is_first=True)
def array(run: Run, object: Any, dtype: Any = None, *, copy: Any = True) -> Any:
    if copy is not True:
        raise Unsupported("`numpy.array` that may not copy")
    return run.each(lambda it: arrays.copy(run, it), asarray(run, object, dtype))


@model(*members("astype"), is_first=True)
def astype(run: Run, a: Any, dtype: Any, *, copy: Any = True) -> Any:
    if not known(run, copy) and arrays.is_array(a):
        return arrays.as_array(run, a, known(run, dtype))
    made = arrays.copy(run, arrays.as_array(run, a), known(run, dtype))
    return made if arrays.is_array(a) else arrays.elements(run, made)[0]


@array_model(*members("dtype"))
def dtype_of(run: Run, a: Array) -> Any:
    return a.dtype


for name in ("shape", "ndim", "size"):
    array_model(*spellings(name))(lambda run, a, *, _name=name: getattr(a.places, _name))


def as_python(run: Run, item: Any) -> Any:
    kind = family(type_of(item))
    return run.call(kind, item)


@array_model(*members("item"))
def item(run: Run, a: Array) -> Any:
    return as_python(run, arrays.only_element(run, a))


@array_model(*members("tolist"))
def tolist(run: Run, a: Array) -> Any:
    if not a.places.ndim:
        return item(run, a)
    return containers.new_list(
        run, [tolist(run, indexing.get(run, a, it)) for it in range(len(a.places))]
    )


@model(np.where, splits=False)
def where(run: Run, condition: Any, x: Any, y: Any) -> Any:
    def select(condition: Array, *sides: Any) -> Any:
        dtype = promoted(sides)
        shape, rows = arrays.broadcast(run, [condition, *(fitted(it, dtype) for it in sides)])
        return arrays.new(
            run, [merge(bool_term(it), x, y) for it, x, y in zip(*rows)], shape, dtype
        )

    def fitted(side: Any, dtype: Any) -> Any:
        if not isinstance(side, Array) and dtype.kind in "iu":
            # Some versions let it wrap, and others raise.
            is_outside = integers.is_outside(as_int(side), *ends(dtype.type))
            run.give_up_if(is_outside, f"`where` with an integer that `{dtype}` cannot hold")
        return arrays.as_array(run, side, dtype)

    sides = [ufuncs.weak_or_array(run, it, (x, y)) for it in (x, y)]
    return run.each(select, arrays.as_array(run, condition, bool), *sides)


@array_model(*spellings("sum"), is_first=False)
def sum_of(
    run: Run, a: Array, axis: Any = None, dtype: Any = None, *, keepdims: Any = False
) -> Any:
    due = supported(np.zeros(0, a.dtype).sum(dtype=known(run, dtype)).dtype)
    a = arrays.copy(run, a, due)
    return reductions.along(
        run, a, axis, keepdims, due, lambda it: reductions.total(run, it, due.type)
    )


@model(np.matmul)
def matmul(run: Run, x1: Any, x2: Any) -> Any:
    return reductions.matrix_product(run, x1, x2)


@model(np.errstate)
def errstate(run: Run, **changes: Any) -> Any:
    are_modes = all(it in (None, "ignore", "warn", "raise") for it in changes.values())
    if not are_modes or not changes.keys() <= {"all", *traps.KINDS}:
        raise Unsupported("`numpy.errstate` with these arguments")
    return traps.ErrorState(**{key: known(run, it) for key, it in changes.items()})


@model(prelude.common_type)
def common_type(run: Run, *values: Any) -> Any:
    operands = (ufuncs.weak_or_array(run, it, ()) for it in values)
    return run.each(lambda *all: promoted(all), *operands)


def promoted(operands: Sequence[Any]) -> Any:
    kinds = (it.dtype if isinstance(it, Array) else type_of(it)() for it in operands)
    return supported(np.result_type(*kinds))


@array_model(prelude.map_lanes)
def map_lanes(run: Run, a: Array, axis: Any, keepdims: Any, dtype: Any, function: Any) -> Any:
    def work(items: list[Any]) -> Any:
        return cast(run, run.call(function, tuple(items)), supported(dtype).type, wraps=True)

    return reductions.along(run, a, axis, keepdims, dtype, work)


@model(prelude.either_zero)
def either_zero(run: Run, x: Any) -> Any:
    if family(type_of(x)) is not float:
        return x
    return from_float(sums.either_zero(run, float_term(x)), type_of(x))


@array_model(prelude.forget)
def forget(run: Run, a: Array) -> Any:
    """Each element becomes anything at all."""
    kind, record = a.dtype.type, run.record
    if family(kind) is float:
        items: list[Any] = [
            Float(record.fresh(float_format(kind).sort), kind) for _ in a.places.flat
        ]
    else:
        words = (apply("bv2nat", record.fresh(word(64))) for _ in a.places.flat)
        items = [cast(run, Int(it, 0, 2**64 - 1, kind=np.uint64), kind, wraps=True) for it in words]
    return arrays.new(run, items, a.places.shape, a.dtype)
