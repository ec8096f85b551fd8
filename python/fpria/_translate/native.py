"""Calls of real functions on known values.

Only a function that is known to be pure is called. It gets copies of what the run may change.
"""

from __future__ import annotations

import sys
import types
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from . import containers
from .run import Run
from .values import Array, Entries, Symbolic, Unsupported, is_numpy, is_record

PLAIN = (int, float, bool, complex, str, bytes, range, Fraction, type(None), type(...))
PURE_MODULES = {"math", "cmath", "_struct", "statistics"}
PURE_BUILTINS = {
    *"abs bin chr divmod format hex oct ord pow repr round ascii".split(),
    *"int float bool complex str bytes range set frozenset".split(),
}
PURE_NUMPY = set(
    """allclose amax amin angle append arange argmax argmin argsort around array array_equal
    bartlett blackman block can_cast clip column_stack concatenate convolve cos count_nonzero
    cov cross cumprod cumsum delete det diag diff digitize dot dtype eig eigh eigvals eigvalsh
    eye finfo flatnonzero full full_like geomspace hamming hanning hstack identity iinfo inner
    insert interp inv isclose issubdtype kaiser kron linspace logspace lstsq matrix_power max
    mean median meshgrid min nan_to_num ndim nonzero norm ones ones_like outer pad percentile
    pinv poly polyder polyfit polyint polyval prod promote_types quantile repeat result_type
    roll roots round searchsorted shape sinc size solve sort stack std sum tile trace tri tril
    triu unique vander var vdot vstack where zeros zeros_like""".split()
)
SET_READERS = {"union", "intersection", "difference", "issubset", "issuperset", "isdisjoint"}


class NotKnown(Exception):
    """The value depends on the input, or has behaviour of the user's."""


def is_numpy_type(kind: Any) -> bool:
    numpy = sys.modules.get("numpy")
    if numpy is None or not isinstance(kind, type) or not kind.__module__.startswith("numpy"):
        return False
    is_scalar = issubclass(kind, numpy.generic) and not issubclass(kind, numpy.void)
    return is_scalar or issubclass(kind, (numpy.dtype, numpy.finfo, numpy.iinfo))


def is_plain(value: Any) -> bool:
    """It is known, never changes, and runs no code of the user's."""
    return type(value) in PLAIN or is_numpy_type(type(value))


def is_pure(function: Any) -> bool:
    name, module = getattr(function, "__name__", ""), getattr(function, "__module__", None) or ""
    # A wrapper takes the name of what it wraps.
    if isinstance(function, types.FunctionType):
        home = function.__globals__.get("__name__", "")
        if home.partition(".")[0] != module.partition(".")[0]:
            return False
    elif type(function).__module__.partition(".")[0] not in ("builtins", "numpy", "abc"):
        return False
    owner = getattr(function, "__objclass__", None) or getattr(function, "__self__", None)
    if owner is not None and not isinstance(owner, types.ModuleType):
        kind = owner if isinstance(owner, type) else type(owner)
        if kind in (set, frozenset):
            return name in SET_READERS
        return kind in PLAIN or is_numpy_type(kind)
    if module == "builtins":
        return name in PURE_BUILTINS
    if module in ("numpy", "numpy.linalg"):
        if name in PURE_NUMPY or is_numpy_type(function):
            return True
    numpy = sys.modules.get("numpy")
    if numpy is not None and isinstance(function, numpy.ufunc):
        return getattr(numpy, name, None) is function
    return module in PURE_MODULES or module == "fractions"


class Copier:
    """Makes real values of known ones, and takes the results back."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.arrays: list[Any] = []

    def export(self, value: Any) -> Any:
        kind = type(value)
        if is_plain(value) or kind is type and (value in PLAIN or is_numpy_type(value)):
            return value
        if kind is list or kind is dict:
            held = self.run.heap.read(value)
            if isinstance(held, Symbolic):
                raise NotKnown
            if kind is list:
                return [*map(self.export, value if held is None else held)]
            entries = (held or Entries(value)).values
            return {self.export(key): self.export(it) for key, it in entries.items()}
        if kind in (tuple, set, frozenset):
            return kind(map(self.export, value))
        if kind is slice:
            return slice(*map(self.export, (value.start, value.stop, value.step)))
        if kind is Array or is_numpy(kind):
            from .numpy import arrays

            if (copy := arrays.known(self.run, value)) is not None:
                self.arrays.append(copy)
                return copy
        raise NotKnown

    def adopt(self, value: Any) -> Any:
        kind = type(value)
        if is_plain(value) or isinstance(value, (type, set, frozenset)):
            return value
        if kind is list:
            return containers.new_list(self.run, map(self.adopt, value))
        if kind is tuple or is_record(kind):
            return tuple.__new__(kind, map(self.adopt, value))
        if is_numpy(kind):
            from .numpy import arrays

            return arrays.adopt_result(self.run, value, self.arrays)
        raise Unsupported(f"a `{kind.__name__}` that a library function returns")


def call(
    run: Run, function: Callable[..., Any], arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> Any:
    """Raises `NotKnown` unless all the arguments are."""
    copier = Copier(run)
    given = [*map(copier.export, arguments)]
    named = {key: copier.export(it) for key, it in keywords.items()}
    try:
        if sys.modules.get("numpy"):
            from .numpy import traps

            result = traps.under_current_state(run, lambda: function(*given, **named))
        else:
            result = function(*given, **named)
    except Exception as error:
        if "read-only" in str(error) or isinstance(error, (MemoryError, RecursionError)):
            raise Unsupported(f"this call of `{name_of(function)}`") from None
        run.throw(error.with_traceback(None))
    return copier.adopt(result)


def name_of(function: Any) -> str:
    name = getattr(function, "__qualname__", None) or getattr(function, "__name__", None)
    module = getattr(function, "__module__", None)
    name = name or type(function).__name__
    if type(getattr(function, "__self__", None)).__module__ == "random":
        name, module = function.__name__, "random"
    return name if module in (None, "builtins") else f"{module}.{name}"
