"""For bounds: what a formula about floats says of the run over the reals."""

from __future__ import annotations

import math

from .._native import Term
from .._walk import walk
from . import floats as fp
from .formulas import DOWN, FALSE, FORMATS, TO_ZERO, UP, apply, boolean, ite, real

OPERATORS = {
    "fp.add": "+", "fp.sub": "-", "fp.mul": "*", "fp.neg": "neg", "fp.abs": "abs", "fp.lt": "<",
    "fp.leq": "<=", "fp.eq": "=", "fp.div": "/", "fp.sqrt": "sqrt",
}  # fmt: skip
SAME = ("and", "or", "not", "ite", "+", "-", "*", "<", "<=", "=", "div", "mod", "to_real", "to_int")


def whole_below(x: Term) -> Term:
    return apply("to_real", apply("to_int", x))


def over_the_reals(formula: Term) -> Term | None:
    """`None` if it has an operator that is not followed."""
    twins: dict[Term, Term] = {}
    for term in walk(formula):
        operator, _, arguments = term.split()
        parts = [twins[it] for it in arguments if it.sort.kind != "RoundingMode"]
        if term.sort in FORMATS and not arguments:
            if (value := fp.known(term)) is not None and not math.isfinite(value):
                return None
            twins[term] = apply("fp.to_real", term) if value is None else real(value)
        elif not arguments:
            twins[term] = term
        elif operator in OPERATORS or operator in SAME:
            twins[term] = apply(OPERATORS.get(operator, operator), *parts)
        elif operator in ("to_fp", "fp.to_real", "fp.isNaN", "fp.isInfinite"):
            twins[term] = FALSE if operator.startswith("fp.is") else parts[0]
        elif operator == "fp.roundToIntegral" and arguments[0] in (DOWN, UP, TO_ZERO):
            floor, ceiling = (
                whole_below(parts[0]),
                apply("neg", whole_below(apply("neg", parts[0]))),
            )
            is_down = (
                apply("<", real(0), parts[0])
                if arguments[0] == TO_ZERO
                else boolean(arguments[0] == DOWN)
            )
            twins[term] = ite(is_down, floor, ceiling)
        elif operator == "fp.isZero":
            twins[term] = apply("=", parts[0], real(0))
        elif operator in ("fp.min", "fp.max"):
            twins[term] = ite(apply("<" if operator == "fp.min" else ">", *parts), *parts)
        else:
            return None
    return twins[formula]
