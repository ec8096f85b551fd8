"""Remainders, floored quotients and decimal rounding of floats."""

from __future__ import annotations

import math

from .._native import Term
from . import floats as fp
from .formulas import DOWN, NEAREST, apply, differ, every, implies, ite, negation
from .run import Run
from .values import Unsupported


def truncated_rest(run: Run, x: Term, y: Term) -> Term:
    """C's `fmod`."""
    size, period = fp.magnitude(x), fp.magnitude(y)
    nearest = apply("fp.rem", size, period)
    rest = ite(fp.less(nearest, 0.0), fp.add(nearest, period), nearest)
    # That sum is exact, which ranges cannot see.
    is_defined = every(fp.is_finite(x), fp.less(0.0, period))
    run.record.facts.append(implies(is_defined, every(fp.is_positive(rest), fp.less(rest, period))))
    return ite(fp.less(size, period), x, fp.with_sign(fp.is_negative(x), rest))


def floored(run: Run, x: Term, y: Term) -> tuple[Term, Term]:
    """`divmod`, step by step as CPython and NumPy compute it. The divisor is not zero."""
    rest = truncated_rest(run, x, y)
    is_zero, zero = fp.is_zero(rest), fp.format_of(x).constant(0)
    is_off = every(negation(is_zero), differ(fp.less(y, 0.0), fp.less(rest, 0.0)))
    quotient = fp.divide(fp.subtract(x, rest), y)
    quotient = ite(is_off, fp.subtract(quotient, 1.0), quotient)
    floor = fp.to_whole(quotient, DOWN)
    floor = ite(fp.less(0.5, fp.subtract(quotient, floor)), fp.add(floor, 1.0), floor)
    floor = ite(fp.is_zero(quotient), fp.with_sign(fp.is_negative(fp.divide(x, y)), zero), floor)
    rest = ite(is_off, fp.add(rest, y), rest)
    return floor, ite(is_zero, fp.with_sign(fp.is_negative(y), zero), rest)


def round_to_digits(run: Run, x: Term, digits: int) -> Term:
    """Python's `round` of a Float64: the float nearest to the nearest decimal."""
    if not 0 <= digits <= 22:
        raise Unsupported(f"`round` to {digits} digits")
    scale = float(10**digits)
    scaled = fp.multiply(x, scale)
    run.give_up_if(fp.equal(fp.magnitude(scaled), 2.0**53), "`round` at 2**53 units")
    whole, lost = fp.to_whole(scaled, NEAREST), fp.fused(x, scale, fp.negative(scaled))
    # Only at a tie does it matter that the product was rounded.
    is_tie = fp.equal(fp.magnitude(fp.subtract(scaled, whole)), 0.5)
    beside = fp.add(scaled, fp.choose(fp.less(lost, 0.0), fp.terms(x, -0.5)[1], 0.5))
    beside = fp.with_sign(fp.is_negative(x), fp.magnitude(beside))
    whole = ite(every(is_tie, negation(fp.is_zero(lost))), beside, whole)
    return ite(fp.less(fp.magnitude(scaled), 2.0**53), fp.divide(whole, scale), x)


def spacing(x: Term) -> Term:
    """`math.ulp`."""
    size, form = fp.magnitude(x), fp.format_of(x)
    gap = fp.subtract(fp.next_after(size, form.constant(math.inf)), size)
    last = form.largest - form.from_rank(form.rank(form.largest) - 1)
    return fp.choose(fp.equal(size, form.largest), last, ite(fp.is_infinite(x), size, gap))
