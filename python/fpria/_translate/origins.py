"""For bounds: the line at which each term was first computed."""

from __future__ import annotations

from typing import Any

from .._native import Term
from .run import Aim, Run
from .values import Array, Choice, Float


def note(run: Run, value: Any) -> Any:
    """Ascribes all that is new in a value to the present line."""
    if run.aim is Aim.BOUND:
        held = run.heap.read(value.buffer) if isinstance(value, Array) else [value]
        terms: list[Term] = [it.term for it in held if isinstance(it, Float)]
        if isinstance(value, Choice):
            note(run, value.then), note(run, value.otherwise)
        while terms:
            if (term := terms.pop()) not in run.origins:
                run.origins[term] = run.place
                terms += term.split()[2]
    return value
