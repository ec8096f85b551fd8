"""Differences and quotients, with facts that the solver is slow to find in a large formula.

Both come from normalising: by the largest of some numbers, or by their sum. Each fact is true of
all floats, so it changes no verdict.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .._native import Term
from . import floats as fp
from .formulas import every, implies, some
from .run import Aim, Run

MOST_PARTS = 300


def leaves(term: Term, operands: Callable[[Term], Sequence[Term]]) -> list[Term]:
    """What a term is made of by one operation. A large term has nothing."""
    seen, pending, found = {term}, [term], []
    while pending and len(seen) <= MOST_PARTS:
        parts = operands(it := pending.pop())
        found += [] if parts else [it]
        pending += [each for each in dict.fromkeys(parts) if each not in seen]
        seen.update(parts)
    return [] if pending else found


def addends(term: Term) -> list[Term]:
    return term.split()[2][1:] if term.operator == "fp.add" else []


def rivals(run: Run, term: Term) -> Sequence[Term]:
    """The two of which a term is the larger, if both are numbers."""
    if term.operator == "ite":
        test, then, otherwise = term.split()[2]
        if test.operator in ("fp.lt", "fp.leq") and test.split()[2] == [otherwise, then]:
            return then, otherwise
    return run.maxima.get(term, ())


def subtract(run: Run, x: Term, y: Term) -> Term:
    if run.aim is not Aim.BOUND and x != y and (y, subtract) not in run.notes:
        if x in (items := leaves(y, lambda it: rivals(run, it))):
            run.notes[y, subtract] = True
            gaps = [fp.subtract(it, y) for it in items]
            signs = every(some(*map(fp.is_zero, gaps)), *(fp.at_most(it, 0.0) for it in gaps))
            run.record.facts.append(implies(every(*map(fp.is_finite, items)), signs))
    return fp.subtract(x, y)


def divide(run: Run, x: Term, y: Term) -> Term:
    quotient = fp.divide(x, y)
    if run.aim is Aim.BOUND or x.is_value or x == y:
        return quotient
    if x in (items := leaves(y, addends)):
        run.record.facts.append(
            implies(every(*(fp.at_most(0.0, it) for it in items)), fp.at_most(x, y))
        )
    if x in items or x in run.addends.get(y, ()):
        is_part = every(fp.at_most(0.0, x), fp.at_most(x, y), fp.less(0.0, y), fp.is_finite(x))
        is_share = every(fp.at_most(0.0, quotient), fp.at_most(quotient, 1.0))
        run.record.facts.append(implies(is_part, is_share))
    return quotient
