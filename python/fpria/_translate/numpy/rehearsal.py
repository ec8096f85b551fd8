"""A real call on arrays of ones, so that a model never accepts a call that NumPy refuses."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .. import containers, native
from ..run import Run
from ..values import Array, Choice, Symbolic, Unsupported, family, is_number, type_of
from . import arrays


class Rehearsal:
    def __init__(self, run: Run) -> None:
        self._run = run
        self.is_faithful = True
        """Nothing that could decide an error has been made up."""

    def prop(self, value: Any) -> Any:
        if isinstance(value, Choice):
            self.is_faithful = False
            return self.prop(value.then)
        if type(value) is np.ndarray and not value.dtype.hasobject:
            return value.copy()
        if isinstance(value, Array):
            if (known := arrays.known(self._run, value)) is not None:
                return known.copy()
            self.is_faithful &= value.dtype.kind == "f"
            return np.ones(value.places.shape, value.dtype)
        if isinstance(value, Symbolic) and is_number(value):
            self.is_faithful &= family(type_of(value)) is float
            return type_of(value)(1)
        if containers.is_sequence(value):
            held = self._run.heap.read(value)
            items = map(self.prop, value) if held is None else self.prop(held)
            return list(items) if type(value) is list else tuple(items)
        return native.Copier(self._run).export(value)


def rehearse(
    run: Run, function: Any, arguments: Sequence[Any], keywords: Mapping[str, Any]
) -> None:
    # Ufuncs and types are asked in other ways.
    if not callable(function) or isinstance(function, (type, np.ufunc)):
        return
    stage = Rehearsal(run)
    try:
        given = [*map(stage.prop, arguments)]
        named = {key: stage.prop(it) for key, it in keywords.items()}
    except native.NotKnown:
        return
    try:
        with warnings.catch_warnings(), np.errstate(all="ignore"):
            warnings.simplefilter("ignore")
            function(*given, **named)
    except (TypeError, ValueError) as error:
        if not stage.is_faithful:
            raise Unsupported(f"this call of `{native.name_of(function)}`") from None
        run.throw(error.with_traceback(None))
    except Exception:
        # The others depend on values, which is the model's business.
        return
