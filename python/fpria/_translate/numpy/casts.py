"""One number as another of NumPy's types."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..._native import Term
from .. import floats as fp
from .. import integers, native, scalars
from ..formulas import TO_ZERO, apply, every, negation
from ..lifting import as_int, float_term, from_float, from_formula, from_int, is_small
from ..run import Run
from ..values import Choice, Float, Int, Symbolic, Unsupported, family, float_format, type_of
from . import traps


def supported(dtype: Any) -> np.dtype[Any]:
    try:
        found: np.dtype[Any] = np.dtype(dtype)
    except TypeError:
        raise Unsupported("this `dtype`") from None
    if family(found.type) is None or not found.isnative:
        raise Unsupported(f"the dtype `{found}`")
    return found


def ends(kind: type) -> tuple[int, int]:
    info: Any = np.iinfo(kind)
    return info.min, info.max


def cast(run: Run, value: Any, kind: type, wraps: bool = False) -> Any:
    """Only where it `wraps` does NumPy always take an integer of its own that is out of range."""
    if isinstance(value, Choice):
        if value.number is not None and family(kind) is float:
            return cast(run, Float(value.number), kind)
        return run.each(lambda it: cast(run, it, kind, wraps), value)
    source = type_of(value)
    if source is kind:
        return value
    if family(source) is None:
        raise Unsupported(f"a `{source.__name__}` as a number of NumPy's")
    if family(kind) is bool:
        return from_formula(scalars.is_nonzero(value), kind)
    if family(kind) is int:
        return from_int(to_integer(run, value, kind, wraps), kind)
    if not isinstance(value, Symbolic):
        return native.call(run, kind, [value], {})
    form = float_format(kind)
    if family(source) is int and source is not int and not is_small(as_int(value)):
        wide = apply("to_real", as_int(value).term)
    else:
        wide = float_term(value) if family(source) is float else scalars.to_double(run, value)
    term = fp.convert(wide, form)
    traps.watch(run, lambda: fp.is_infinite(term))
    return from_float(term, kind)


def to_integer(run: Run, value: Any, kind: type, wraps: bool) -> Int:
    low, high = ends(kind)
    if family(type_of(value)) is float:
        whole = fp.to_whole(scalars.to_double(run, value), TO_ZERO)
        fits: Term = every(fp.at_most(float(low), whole), fp.less(whole, float(high + 1)))
        if not isinstance(value, Symbolic) and np.isfinite(value) and low <= int(value) <= high:
            return as_int(int(value))
        run.give_up_if(negation(fits), f"a float that `{kind.__name__}` cannot hold")
        return integers.within(integers.from_whole(run, whole), low, high)
    number = as_int(value)
    if type_of(value) is int:
        run.throw_if(integers.is_outside(number, low, high), OverflowError)
    elif wraps:
        return integers.wrap(number, low, high)
    else:
        what = f"an integer that `{kind.__name__}` cannot hold"
        run.give_up_if(integers.is_outside(number, low, high), what)
    return integers.within(number, low, high)
