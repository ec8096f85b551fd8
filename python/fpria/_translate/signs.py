"""The sign bit of a float, which SMT-LIB does not keep for a NaN."""

from __future__ import annotations

from .._native import Term
from . import floats as fp
from .formulas import BOOL, every, some
from .run import Run


def sign_bit(run: Run, x: Term) -> Term:
    """That of a NaN is not known."""
    return some(fp.is_negative(x), every(fp.is_nan(x), run.record.fresh(BOOL)))


def copy_sign(run: Run, x: Term, y: Term) -> Term:
    return fp.with_sign(sign_bit(run, y), fp.magnitude(x))
