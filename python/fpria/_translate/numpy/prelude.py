"""Functions of NumPy's in terms of simpler ones, with the same roundings. They are interpreted."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
import numpy.testing

from ..library.intrinsics import assumed, lacking
from ..registry import written_out
from .names import spellings

COUNTS_IN_PYTHON = type(np.count_nonzero(0)).__name__ == "int"


def map_lanes(a: Any, axis: Any, keepdims: Any, dtype: Any, function: Callable[..., Any]) -> Any:
    """Reduces each lane, which the function gets as a tuple."""
    raise NotImplementedError("only its model is ever called")


def common_type(*values: Any) -> Any:
    return np.result_type(*values)


def apply_where(ufunc: Any, operands: Any, out: Any, where: Any) -> Any:
    if not isinstance(out, np.ndarray) or np.asarray(where).dtype != bool:
        lacking("`where` without `out`, or that is no mask")
    everywhere = out.copy()
    chosen = np.where(where, ufunc(*operands, out=everywhere), out)
    out[...] = chosen if chosen.shape == out.shape else lacking("`where` of this shape")
    return out


def either_zero(x: Any) -> Any:
    """The same, but a zero may have either sign."""
    return x


def forget(a: Any) -> Any:
    """An array of the same shape and type, with any elements."""
    return a


@written_out(np.empty)
def empty(shape: Any, dtype: Any = float) -> Any:
    return forget(np.zeros(shape, dtype))


@written_out(np.empty_like)
def empty_like(prototype: Any, dtype: Any = None) -> Any:
    return forget(zeros_like(prototype, dtype))


@written_out(np.full)
def full(shape: Any, fill_value: Any, dtype: Any = None) -> Any:
    a = np.zeros(shape, np.asarray(fill_value).dtype if dtype is None else dtype)
    a[...] = fill_value
    return a


@written_out(np.full_like)
def full_like(a: Any, fill_value: Any, dtype: Any = None) -> Any:
    return full(np.shape(a), fill_value, np.asarray(a).dtype if dtype is None else dtype)


@written_out(np.zeros_like)
def zeros_like(a: Any, dtype: Any = None) -> Any:
    return full_like(a, 0, dtype)


@written_out(np.ones_like)
def ones_like(a: Any, dtype: Any = None) -> Any:
    return full_like(a, 1, dtype)


@written_out(np.ndarray.fill)
def fill(a: Any, value: Any) -> None:
    a[...] = value


@written_out(np.append)
def append(arr: Any, values: Any, axis: Any = None) -> Any:
    if axis is None:
        return np.concatenate((np.ravel(arr), np.ravel(values)))
    return np.concatenate((arr, values), axis=axis)


@written_out(*spellings("clip"))
def clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    a, low, high = np.asarray(a), a_min if min is None else min, a_max if max is None else max
    for it in (low, high):
        if (
            type(it) is int
            and a.dtype.kind in "iu"
            and not np.iinfo(a.dtype).min <= it <= np.iinfo(a.dtype).max
        ):
            lacking("`clip` with an end that the array's type cannot hold")
    if low is None and high is None:
        lacking("`clip` without ends")
    if low is not None and high is not None:
        a = a.astype(common_type(a, low, high))
        return np.minimum(np.maximum(a, low), high)
    return np.minimum(a, high) if low is None else np.maximum(a, low)


@written_out(*spellings("round"), np.around)
def around(a: Any, decimals: int = 0) -> Any:
    a = np.asarray(a)
    if a.dtype.kind != "f" or abs(decimals) > 22:
        return a.copy()[()] if a.dtype.kind in "iu" and decimals >= 0 else lacking("this `round`")
    scale = float(10 ** abs(decimals))
    return np.rint(a * scale) / scale if decimals >= 0 else np.rint(a / scale) * scale


def count_of(a: Any, axis: Any) -> Any:
    count = np.max(np.sum(np.ones(a.shape, int), axis)) if a.size else 0
    return count if count else lacking("a mean of nothing")


@written_out(*spellings("mean"))
def mean(a: Any, axis: Any = None, dtype: Any = None, *, keepdims: bool = False) -> Any:
    a = np.asarray(a)
    is_half = dtype is None and a.dtype == np.float16
    if dtype is None:
        dtype = np.float32 if is_half else a.dtype if a.dtype.kind == "f" else np.float64
    total, count = np.sum(a, axis, dtype, keepdims=keepdims), count_of(a, axis)
    if is_half:
        return (total / count if total.ndim == 0 else total / int(count)).astype(np.float16)
    return divided(total, count)


def divided(total: Any, count: Any) -> Any:
    """NumPy divides in Float64 and rounds again, which is harmless if the count is a float."""
    if total.dtype.kind == "f" and total.dtype.type(count) == count:
        return total / total.dtype.type(count)
    return (total / count).astype(total.dtype)


@written_out(*spellings("var"))
def var(a: Any, axis: Any = None, *, ddof: int = 0, keepdims: bool = False) -> Any:
    a = np.asarray(a)
    a, count = a if a.dtype.kind == "f" else a.astype(float), count_of(a, axis)
    if count <= ddof:
        lacking("a variance of too few values")
    centred = a - divided(np.sum(a, axis, keepdims=True), count)
    return divided(np.sum(centred * centred, axis, keepdims=keepdims), count - ddof)


@written_out(*spellings("std"))
def std(a: Any, axis: Any = None, *, ddof: int = 0, keepdims: bool = False) -> Any:
    return np.sqrt(var(a, axis, ddof=ddof, keepdims=keepdims))


@written_out(np.average)
def average(a: Any, *, weights: Any = None) -> Any:
    if weights is None:
        return mean(a)
    a, weights = np.asarray(a), np.asarray(weights)
    if a.shape != weights.shape or a.dtype != weights.dtype or a.dtype.kind != "f":
        lacking("`numpy.average` with weights of another shape or type")
    scale = np.sum(weights)
    if scale == 0:
        raise ZeroDivisionError
    return np.sum(a * weights) / scale


@written_out(np.count_nonzero)
def count_nonzero(a: Any, axis: Any = None) -> Any:
    count = np.sum(np.asarray(a) != 0, axis)
    return int(count) if COUNTS_IN_PYTHON and axis is None else count


@written_out(np.ptp)
def ptp(a: Any, axis: Any = None) -> Any:
    return np.max(a, axis) - np.min(a, axis)


def widened(a: Any) -> Any:
    """In the type of its sums."""
    a = np.asarray(a)
    return a.astype(np.zeros(0, a.dtype).sum().dtype)


@written_out(*spellings("prod"))
def prod(a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    def multiply(items: Any) -> Any:
        if a.dtype.kind == "f" and len(items) > 2:
            if a.dtype == np.float16 or a.ndim > 1 and np.ndim(axis) + (axis is None):
                lacking("`prod` of halves, or over several axes")
            assumed("prod", "NumPy's {} multiplies from first to last")
        product = a.dtype.type(1)
        for it in items:
            product = product * it
        return product

    a = widened(a)
    return map_lanes(a, axis, keepdims, a.dtype, multiply)


def running(a: Any, axis: Any, ufunc: Any) -> Any:
    a = widened(np.ravel(a) if axis is None else np.atleast_1d(a))
    lanes = np.moveaxis(a, axis or 0, 0)
    for place in range(1, len(lanes)):
        lanes[place] = ufunc(lanes[place - 1], lanes[place])
    return a


@written_out(*spellings("cumsum"))
def cumsum(a: Any, axis: Any = None) -> Any:
    return running(a, axis, np.add)


@written_out(*spellings("cumprod"))
def cumprod(a: Any, axis: Any = None) -> Any:
    return running(a, axis, np.multiply)


@written_out(np.diff)
def diff(a: Any, *, axis: int = -1) -> Any:
    a = np.moveaxis(np.asarray(a), axis, -1)
    later, earlier = a[..., 1:], a[..., :-1]
    return np.moveaxis(later != earlier if a.dtype.kind == "b" else later - earlier, -1, axis)


def first_best(a: Any, axis: Any, is_better: Any) -> Any:
    def find(items: Any) -> Any:
        if not items:
            raise ValueError
        place, best = 0, items[0]
        for at, it in enumerate(items):
            if best == best and (is_better(it, best) or it != it):
                place, best = at, it
        return place

    return map_lanes(a, axis, False, np.intp, find)


@written_out(*spellings("argmax"))
def argmax(a: Any, axis: Any = None) -> Any:
    return first_best(a, axis, np.greater)


@written_out(*spellings("argmin"))
def argmin(a: Any, axis: Any = None) -> Any:
    return first_best(a, axis, np.less)


@written_out(np.sort)
def sort(a: Any) -> Any:
    a = np.asarray(a)
    items = list(a) if a.ndim == 1 else lacking("`sort` of anything but a vector")
    for end in range(1, len(items)):
        for at in range(end, 0, -1):
            if items[at] < items[at - 1] or items[at - 1] != items[at - 1]:
                items[at - 1], items[at] = items[at], items[at - 1]
    return np.array([either_zero(it) for it in items], a.dtype)


@written_out(np.median)
def median(a: Any) -> Any:
    items = sort(np.ravel(a))
    middle = mean(items[(len(items) - 1) // 2 : len(items) // 2 + 1])
    return items[-1] if items[-1] != items[-1] else middle


@written_out(np.dot, np.ndarray.dot)
def dot(a: Any, b: Any) -> Any:
    if np.ndim(a) == 0 or np.ndim(b) == 0:
        product = np.asarray(a) * np.asarray(b)
        # BLAS may skip a factor of zero, and with it the sign of zero and NaN.
        return (
            product
            if np.all((product != 0) & (product == product))
            else lacking("`dot` of a scalar")
        )
    return np.matmul(a, b)


@written_out(np.inner, np.vdot)
def inner(a: Any, b: Any) -> Any:
    return np.matmul(a, b) if np.ndim(a) == np.ndim(b) == 1 else lacking("`inner` of matrices")


@written_out(np.outer)
def outer(a: Any, b: Any) -> Any:
    return np.ravel(a)[:, None] * np.ravel(b)[None, :]


@written_out(np.cross)
def cross(a: Any, b: Any) -> Any:
    a, b = np.asarray(a), np.asarray(b)
    if a.shape != (3,) or b.shape != (3,):
        lacking("`cross` of anything but two vectors of three")
    return a[[1, 2, 0]] * b[[2, 0, 1]] - a[[2, 0, 1]] * b[[1, 2, 0]]


@written_out(*spellings("trace"))
def trace(a: Any) -> Any:
    a = np.asarray(a)
    places = np.arange(min(a.shape)) if a.ndim == 2 else lacking("`trace` of anything but a matrix")
    return np.sum(a[places, places])


@written_out(np.polyval)
def polyval(p: Any, x: Any) -> Any:
    x = np.asarray(x)
    y = zeros_like(x)
    for coefficient in np.asarray(p):
        y = y * x + coefficient
    return y


@written_out(np.linalg.norm)
def norm(x: Any, ord: Any = None, axis: Any = None, keepdims: bool = False) -> Any:
    x = np.asarray(x)
    x = x if x.dtype.kind == "f" else x.astype(float)
    is_vector = x.ndim == 1 if axis is None else type(axis) is int
    if axis is None and not keepdims and (ord is None or ord == (2 if is_vector else "fro")):
        return np.sqrt(x.ravel() @ x.ravel())
    if not is_vector or x.size == 0 or ord not in (None, 1, 2, np.inf):
        lacking("this norm")
    if ord == 1 or ord == np.inf:
        return (np.sum if ord == 1 else np.max)(abs(x), axis, keepdims=keepdims)
    return np.sqrt(np.sum(x * x, axis, keepdims=keepdims))


@written_out(np.isclose)
def isclose(a: Any, b: Any, rtol: Any = 1e-5, atol: Any = 1e-8, equal_nan: bool = False) -> Any:
    if not (np.all(np.isfinite(rtol)) and np.all(np.isfinite(atol))):
        lacking("a tolerance that is not finite")
    x, y = [it if isinstance(it, (int, float)) else np.asarray(it) for it in (a, b)]
    if isinstance(y, int):
        y = float(y)
    elif isinstance(y, np.ndarray) and y.dtype.kind != "f":
        y = y.astype(float)
    with np.errstate(invalid="ignore"):
        is_close = np.less_equal(abs(x - y), atol + rtol * abs(y)) & np.isfinite(y) | (x == y)
        return is_close | np.isnan(x) & np.isnan(y) if equal_nan else is_close


@written_out(np.allclose)
def allclose(a: Any, b: Any, rtol: Any = 1e-5, atol: Any = 1e-8, equal_nan: bool = False) -> bool:
    return bool(np.all(isclose(a, b, rtol, atol, equal_nan)))


@written_out(np.array_equal)
def array_equal(a1: Any, a2: Any, equal_nan: bool = False) -> bool:
    x, y = np.asarray(a1), np.asarray(a2)
    return x.shape == y.shape and bool(np.all((x == y) | (x != x) & (y != y) & equal_nan))


def assert_alike(actual: Any, desired: Any, agree: Any) -> None:
    x, y = np.asarray(actual), np.asarray(desired)
    if x.ndim and y.ndim and x.shape != y.shape or not np.all(agree(x, y)):
        raise AssertionError


@written_out(numpy.testing.assert_allclose)
def assert_allclose(
    actual: Any,
    desired: Any,
    rtol: Any = 1e-7,
    atol: Any = 0,
    equal_nan: bool = True,
    err_msg: Any = "",
) -> None:
    def agree(x: Any, y: Any) -> Any:
        # An infinity has to be matched, whatever the tolerance.
        return isclose(x, y, rtol, atol, equal_nan) & (~np.isinf(x) | (x == y))

    assert_alike(actual, desired, agree)


@written_out(numpy.testing.assert_array_equal)
def assert_array_equal(actual: Any, desired: Any, err_msg: Any = "") -> None:
    assert_alike(actual, desired, lambda x, y: (x == y) | (x != x) & (y != y))


@written_out(numpy.testing.assert_array_less)
def assert_array_less(x: Any, y: Any, err_msg: Any = "") -> None:
    assert_alike(x, y, lambda x, y: (x < y) | (x != x) & (y != y))


@written_out(np.isscalar)
def isscalar(element: Any) -> bool:
    return isinstance(element, (np.generic, int, float, str))


@written_out(np.ndarray.sort)
def sort_in_place(a: Any) -> None:
    a[...] = sort(a)


@written_out(np.diag)
def diag(v: Any) -> Any:
    v = np.asarray(v) if np.ndim(v) == 1 else lacking("`diag` of a matrix")
    return np.where(np.eye(len(v), dtype=bool), v, v.dtype.type(0))


@written_out(np.nan_to_num)
def nan_to_num(x: Any, *, nan: Any = 0.0, posinf: Any = None, neginf: Any = None) -> Any:
    x = np.array(x)
    if x.dtype.kind == "f":
        largest, masks = np.finfo(x.dtype).max, (np.isnan(x), x == np.inf, x == -np.inf)
        values = nan, largest if posinf is None else posinf, -largest if neginf is None else neginf
        for mask, value in zip(masks, values):
            x = np.where(mask, x.dtype.type(value), x)
    return x[()] if x.ndim == 0 else x


@written_out(numpy.testing.assert_array_almost_equal)
def assert_array_almost_equal(
    actual: Any, desired: Any, decimal: int = 6, err_msg: Any = ""
) -> None:
    def agree(x: Any, y: Any) -> Any:
        if x.dtype.kind != "f" or y.dtype.kind != "f":
            lacking("`assert_almost_equal` of anything but floats")
        if not (np.all(np.isfinite(x)) and np.all(np.isfinite(y))):
            lacking("`assert_almost_equal` of floats that are not finite")
        return abs(x - y) < 1.5 * 10.0**-decimal

    assert_alike(actual, desired, agree)


@written_out(numpy.testing.assert_almost_equal)
def assert_almost_equal(actual: Any, desired: Any, decimal: int = 7, err_msg: Any = "") -> None:
    if any(isinstance(it, (np.ndarray, list, tuple)) for it in (actual, desired)):
        assert_array_almost_equal(actual, desired, decimal)
    elif not (np.isfinite(actual) and np.isfinite(desired)):
        lacking("`assert_almost_equal` of floats that are not finite")
    elif abs(desired - actual) >= np.float64(1.5 * 10.0**-decimal):
        raise AssertionError
