"""What a function that is written out can ask of the run."""

from __future__ import annotations

from typing import Any, NoReturn

from .. import iteration
from ..registry import model
from ..run import Run
from ..values import Unsupported


def lacking(what: str) -> Any:
    """Gives up on this path."""
    raise Unsupported(what)


def assumed(function: str, assumption: str) -> None:
    """Has a proof say what it assumes. `{}` stands for the functions."""


@model(lacking)
def give_up(run: Run, what: str) -> NoReturn:
    raise Unsupported(what)


@model(assumed)
def note_assumption(run: Run, function: str, assumption: str) -> None:
    run.record.assume_of(function, assumption)


def is_iterator(value: Any) -> bool:
    return hasattr(value, "__next__")


@model(is_iterator)
def is_own_iterator(run: Run, value: Any) -> bool:
    return iteration.is_iterator(value)
