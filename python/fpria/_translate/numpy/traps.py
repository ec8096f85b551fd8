"""NumPy's warnings of overflow and its like, which `errstate` or a filter can make exceptions."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import numpy as np

from ..._native import Term
from .. import floats as fp
from ..contexts import Context
from ..formulas import BOOL, negation
from ..lifting import from_float, from_formula
from ..run import Run
from ..values import Unsupported

KINDS = ("divide", "over", "under", "invalid")
IS_SUPPORTED = int(np.__version__.partition(".")[0]) >= 2


def cell(run: Run) -> dict[str, str]:
    """How each kind of error is treated, under the `with` that is being run."""
    state: dict[str, str] | None = run.notes.get(cell)
    if state is None:
        if not IS_SUPPORTED:
            raise Unsupported("NumPy before version 2, whose types depend on values")
        state = run.notes[cell] = {key: str(it) for key, it in np.geterr().items()}
    for guard in run.guards:
        if isinstance(owner := getattr(guard, "__self__", None), ErrorState):
            state = state | owner.changes
    return state


class ErrorState(Context):
    def __init__(self, all: str | None = None, **changes: str | None) -> None:
        self.changes = {key: it for key in KINDS if (it := changes.get(key) or all)}


def are_warnings_errors() -> bool:
    for action, message, category, module, line in warnings.filters:
        if issubclass(RuntimeWarning, category):
            if action == "error" or not (message or module or line):
                return action == "error"
    return False


def armed(run: Run) -> list[str]:
    harmless = ("ignore", "print") if are_warnings_errors() else ("ignore", "print", "warn")
    return [key for key, it in cell(run).items() if it not in harmless]


def under_current_state(run: Run, work: Callable[[], Any]) -> Any:
    state: Any = dict.fromkeys(KINDS, "ignore")
    if IS_SUPPORTED:
        state |= {key: cell(run)[key] for key in armed(run)}
    with np.errstate(**state):
        return work()


def watch(run: Run, is_abnormal: Callable[[], Term]) -> None:
    """Leaves out the inputs at which an operation might raise."""
    if kinds := armed(run):
        if "under" in kinds:
            raise Unsupported("NumPy with underflow as an error")
        run.give_up_if(
            is_abnormal(), "a result that is not finite while NumPy's warnings are errors"
        )


def checked(run: Run, term: Term, kind: type) -> Any:
    """A result as a value. One that is not finite might raise."""
    if term.sort == BOOL:
        return from_formula(term, kind)
    watch(run, lambda: negation(fp.is_finite(term)))
    return from_float(term, kind)
