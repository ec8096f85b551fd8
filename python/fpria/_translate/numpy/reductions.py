"""Work along an axis, sums, and products of matrices."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np

from .. import integers, sums
from ..lifting import as_int, float_term, from_int
from ..run import Run
from ..values import Array, Unsupported, family
from . import arrays, indexing, traps
from .casts import ends


def along(
    run: Run, array: Array, axis: Any, keepdims: Any, dtype: Any, work: Callable[[list[Any]], Any]
) -> Any:
    """Reduces each lane of an array to one element."""
    places, axis = array.places, indexing.known_index(run, axis)
    shape = indexing.real_call(
        run, lambda: places.sum(axis, keepdims=indexing.known_index(run, keepdims))
    ).shape
    axes = list(range(places.ndim)) if axis is None or not places.ndim else np.ravel(axis).tolist()
    lanes = np.moveaxis(places, axes, range(-len(axes), 0))
    lanes = lanes.reshape(math.prod(shape), math.prod(places.shape[it] for it in axes))
    return arrays.result(run, [work(arrays.at(run, array, it)) for it in lanes], shape, dtype)


def total(run: Run, items: Sequence[Any], kind: type) -> Any:
    if not items:
        return kind(0)
    if family(kind) is float:
        return traps.checked(run, sums.numpy_sum(run, [float_term(it) for it in items]), kind)
    if family(kind) is bool:
        raise Unsupported("a sum of Booleans as a Boolean")
    return from_int(integers.wrap(reduce(integers.add, map(as_int, items)), *ends(kind)), kind)


def inner(run: Run, xs: Sequence[Any], ys: Sequence[Any], kind: type) -> Any:
    run.record.seconds_left()
    if family(kind) is float and xs:
        return traps.checked(
            run, sums.dot(run, [*map(float_term, xs)], [*map(float_term, ys)]), kind
        )
    return total(run, [integers.multiply(as_int(x), as_int(y)) for x, y in zip(xs, ys)], kind)


def matrix_product(run: Run, left: Any, right: Any) -> Any:
    def multiply(x: Array, y: Array) -> Any:
        shape = indexing.real_call(run, lambda: x.places @ y.places).shape
        if max(x.places.ndim, y.places.ndim) > 2:
            raise Unsupported("a product of arrays with more than two dimensions")
        known = arrays.known(run, x), arrays.known(run, y)
        dtype = np.result_type(x.dtype, y.dtype)
        if known[0] is not None and known[1] is not None:
            real = traps.under_current_state(run, lambda: known[0] @ known[1])
            return arrays.result(run, [*np.ravel(real)], shape, dtype)
        x, y = arrays.copy(run, x, dtype), arrays.copy(run, y, dtype)
        rows = [arrays.at(run, x, it) for it in np.atleast_2d(x.places)]
        columns = [arrays.at(run, y, it) for it in np.atleast_2d(y.places.T)]
        items = [inner(run, row, column, dtype.type) for row in rows for column in columns]
        return arrays.result(run, items, shape, dtype)

    return run.each(multiply, arrays.as_array(run, left), arrays.as_array(run, right))
