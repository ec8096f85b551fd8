"""Ufuncs and operators: promotion, broadcasting, and a kernel for each element."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from .. import elementary, integers, native, scalars
from .. import floats as fp
from ..formulas import every, negation, some
from ..lifting import as_int, float_term, from_formula, from_int
from ..run import Run
from ..values import Array, Choice, Float, Symbolic, Unsupported, family, is_number, type_of
from . import arrays, indexing, kernels, reductions, traps
from .casts import cast, ends, supported

OPERATORS = {symbol: name for name, symbol in kernels.COMPARISONS.items()} | {
    "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "//": "floor_divide",
    "%": "remainder", "**": "power", "<<": "left_shift", ">>": "right_shift", "&": "bitwise_and",
    "|": "bitwise_or", "^": "bitwise_xor", "-x": "negative", "+x": "positive", "~x": "invert",
    "absx": "absolute",
}  # fmt: skip
# What `**` of an array of floats turns into.
SHORTCUTS = {2: np.square, 0.5: np.sqrt, -1: np.reciprocal}


def operate(run: Run, symbol: str, *operands: Any, out: Any = None) -> Any:
    if not any(map(arrays.is_array, operands)) and not all(map(is_number, operands)):
        raise Unsupported(f"`{symbol}` of one of NumPy's scalars and something else than a number")
    if symbol == "@":
        if out is not None:
            raise Unsupported("`@=`")
        return reductions.matrix_product(run, *operands)
    if symbol == "**" and arrays.is_array(operands[0]) and type(operands[1]) in (int, float):
        exponent, is_float = operands[1], operands[0].dtype.kind == "f"
        if is_float and exponent in SHORTCUTS and (exponent == 0.5 or type(exponent) is int):
            return apply(run, SHORTCUTS[exponent], operands[:1], out)
        if operands[0].dtype.kind == "b" or is_float and exponent in SHORTCUTS and exponent != 2:
            raise Unsupported("this power, which differs between versions of NumPy")
    return apply(run, getattr(np, OPERATORS[symbol]), operands, out, is_operator=True)


def is_weak(value: Any) -> bool:
    """It takes the type of the other operand."""
    return not isinstance(value, Choice) and type_of(value) in (int, float)


def weak_or_array(run: Run, value: Any, others: Sequence[Any]) -> Any:
    if isinstance(value, Choice) and value.number is not None:
        dtypes = [it.dtype for it in others if arrays.is_array(it)]
        dtypes += [np.dtype(type_of(it)) for it in others if is_number(it) and not is_weak(it)]
        return Float(value.number) if any(it.kind == "f" for it in dtypes) else value
    if isinstance(value, Choice):
        return run.each(lambda it: weak_or_array(run, it, others), arrays.merged(run, value))
    return value if is_weak(value) else arrays.as_array(run, value)


def apply(
    run: Run, ufunc: Any, operands: Sequence[Any], out: Any = None, is_operator: bool = False
) -> Any:
    is_scalar = is_operator and all(map(is_number, operands))
    ready = [weak_or_array(run, it, operands) for it in operands]
    return run.each(lambda *all: deliver(run, compute(run, ufunc, all, is_scalar), out), *ready)


def deliver(run: Run, result: Any, out: Any) -> Any:
    if out is None:
        return result
    if not arrays.is_array(out):
        raise Unsupported("this `out`")
    target, source = arrays.as_array(run, out), arrays.as_array(run, result)
    if not np.can_cast(source.dtype, target.dtype, "same_kind"):
        run.throw(TypeError())
    if source.places.ndim > target.places.ndim:
        run.throw(ValueError())
    indexing.store(run, target, target.places, arrays.copy(run, source, target.dtype))
    return out


def loop_types(run: Run, ufunc: Any, operands: Sequence[Any]) -> list[Any]:
    """The types of the operands and of the result. `None` leaves an operand as it is."""
    given = [it.dtype if isinstance(it, Array) else type_of(it) for it in operands]
    are_whole = all(np.dtype(it).kind in "iu" for it in given)
    if ufunc.__name__.startswith("logical_") or ufunc.__name__ in kernels.COMPARISONS and are_whole:
        return [*(None for _ in given), np.bool_]
    try:
        return [supported(it).type for it in ufunc.resolve_dtypes((*given, None))]
    except TypeError:
        run.throw(TypeError())


def compute(run: Run, ufunc: Any, operands: Sequence[Any], is_scalar: bool) -> Any:
    *kinds, kind = loop_types(run, ufunc, operands)
    columns = []
    if all(map(is_weak, operands)) or ufunc.__name__.startswith("logical_"):
        for it in (as_int(it) for it in operands if type_of(it) is int):
            run.give_up_if(integers.is_outside(it, *ends(np.int64)), "a huge integer in a ufunc")
    for it, due in zip(operands, kinds):
        if isinstance(it, Array):
            columns.append(it if due in (None, it.dtype.type) else arrays.copy(run, it, due))
        else:
            columns.append(
                arrays.new(run, [it if due is None else cast(run, it, due)], (), due or bool)
            )
    shape, rows = arrays.broadcast(run, columns)
    name, loop = ufunc.__name__, loop_of(columns, shape)
    # Scalars of which neither has the result's type go through the ufunc.
    is_scalar &= any(isinstance(it, Array) and it.dtype.type is kind for it in operands)
    if name == "power" and family(kind) is float and not is_scalar:
        check_roots(run, *rows)

    def element(*items: Any) -> Any:
        run.record.seconds_left()
        is_known = not any(isinstance(it, Symbolic) for it in items)
        if is_known and (name not in kernels.LIBRARY or family(kind) is int):
            return native.call(run, ufunc, items, {})
        if name == "power" and is_scalar and family(kind) is float and kind is not np.float16:
            return traps.checked(run, elementary.power(run, *map(float_term, items)), kind)
        return kernel(run, name, items, kind, loop)

    return arrays.result(run, [element(*it) for it in zip(*rows)], shape, kind)


def check_roots(run: Run, bases: Sequence[Any], exponents: Sequence[Any]) -> None:
    """Some versions take a square root for 0.5, which differs from `pow` at -0.0 and -inf."""
    for x, y in zip(map(float_term, bases), map(float_term, exponents)):
        is_edge = every(fp.is_negative(x), some(fp.is_zero(x), fp.is_infinite(x)))
        run.give_up_if(every(fp.equal(y, 0.5), is_edge), "`np.power` of -0.0 or -inf and 0.5")


def loop_of(operands: Sequence[Array], shape: Sequence[int]) -> Hashable:
    """Calls that agree in this run the same code of NumPy's."""
    if len(shape) > 1:
        return object()
    return ("loop", *(it.places.strides for it in operands))


def kernel(run: Run, name: str, items: Sequence[Any], kind: type, loop: Hashable) -> Any:
    source = family(type_of(items[0]))
    if name in kernels.COMPARISONS:
        return from_formula(scalars.compare(kernels.COMPARISONS[name], *items), kind)
    if name in kernels.CLASSES and source is not float:
        return np.bool_(name == "isfinite")
    if name in kernels.BOOLEANS and (source is bool or name.startswith("logical_")):
        return from_formula(kernels.BOOLEANS[name](*map(scalars.is_nonzero, items)), kind)
    if source is float and name == "remainder":
        traps.watch(run, lambda: negation(fp.is_finite(fp.divide(*map(float_term, items)))))
    if source is float and name in kernels.FLOATS:
        return traps.checked(run, kernels.FLOATS[name](run, *map(float_term, items)), kind)
    if source is float and name in kernels.LIBRARY:
        terms = map(float_term, items)
        return traps.checked(
            run, elementary.library(run, kernels.LIBRARY[name], *terms, numpy_loop=loop), kind
        )
    if source is not int or name not in kernels.INTEGERS:
        raise Unsupported(f"`numpy.{name}` of `{type_of(items[0]).__name__}`")
    numbers = [as_int(it) for it in items]
    exact = kernels.INTEGERS[name](*numbers)
    traps.watch(run, lambda: integers.is_outside(exact, *ends(kind)))
    if name in ("floor_divide", "remainder"):
        traps.watch(run, lambda: integers.compare("==", numbers[1], integers.ZERO))
    return from_int(integers.wrap(exact, *ends(kind)), kind)
