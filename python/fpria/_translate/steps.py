"""Any float near a given one, as a term without a new number in it.

Scaling by the float below 1 moves a float by at most one place, and its rounding mode says whether
it does. So the solver sees such an error as a rounding, and not as one more input.
"""

from __future__ import annotations

from .._native import Term
from . import floats as fp
from .formulas import MODE, ite, some
from .run import Run

PATIENCE = 0.1


def near(run: Run, x: Term, places: int) -> Term:
    """Any float of its sign that is within so many places of it, and a few more."""
    form = fp.format_of(x)
    # Neither a zero nor an infinity can be moved, but its neighbour can be moved back to it.
    if not run.is_impossible(is_stuck := some(fp.is_zero(x), fp.is_infinite(x)), PATIENCE):
        edge = ite(fp.is_zero(x), form.constant(form.least), form.constant(form.largest))
        x = ite(is_stuck, fp.with_sign(fp.is_negative(x), edge), x)
    # At a power of two a step cannot be left out, which takes one more to undo.
    for step in (fp.multiply, fp.divide):
        for _ in range(places + 1):
            x = step(x, 1 - form.unit, run.record.fresh(MODE))
    return x
