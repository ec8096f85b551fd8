"""Bounds on results and on round-off errors."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from . import _native
from ._errors import lacking
from ._float_terms import FPRef
from ._native import Sort, Term
from ._operators import FUNCTIONS
from ._terms import native, wrap
from ._walk import walk

__all__ = ["Bound", "bound"]

OPERATORS = {
    "fp.add": "+",
    "fp.sub": "-",
    "fp.mul": "*",
    "fp.div": "/",
    "fp.neg": "-",
    "fp.abs": "fabs",
    "fp.sqrt": "sqrt",
    "fp.fma": "fma",
    "fp.min": "fmin",
    "fp.max": "fmax",
    "fp.lt": "<",
    "fp.leq": "<=",
    "fp.gt": ">",
    "fp.geq": ">=",
    "fp.eq": "==",
    "ite": "if",
    "and": "and",
    "or": "or",
    "not": "not",
}
# In the order in which the pool numbers them.
MODES = ["nearestEven", "nearestAway", "toPositive", "toNegative", "toZero"]

Ends = tuple[float | Fraction, float | Fraction]
Ranges = Mapping[FPRef, Ends] | Mapping[str, Ends]


@dataclass(frozen=True)
class Bound:
    """What is known of a result and its absolute error. `None` stands for no bound."""

    range: tuple[float, float] | None
    """No float result is outside these ends."""
    upper: float | None
    """No error is larger."""
    lower: float | None
    """The error at `witness` is at least this."""
    witness: dict[str, Fraction] | None
    """The worst input that was found."""
    relative: float | None
    """No error is larger in proportion to the real result."""
    report: dict[str, Any]
    """All that `fpria-cli bound --json` prints, with the contributions and any hazard."""
    ulps: float | None = field(default=None, repr=False)
    """No error is more units in the last place of the real result."""
    verdict: str | None = field(default=None, repr=False)
    """If there were limits: `proved` of all, `exceeded` of some, or else `undecided`."""


def bound(
    program: str | FPRef,
    ranges: Ranges | None = None,
    *,
    name: str | None = None,
    real_inputs: bool = False,
    timeout: float | None = None,
    function_ulps: float | None = None,
    max_error: float | None = None,
    max_relative: float | None = None,
    max_ulps: float | None = None,
) -> Bound:
    """Bounds an FPCore program or a float term, with inputs or variables that lie in `ranges`.

    `name` chooses among several programs. The bounds are tightened for `timeout` seconds.
    Without one that is a second, and a first bound may take up to ten.
    A program's functions are within 1 ulp, or `function_ulps`. A term's are no more exact than
    the term says.
    """
    ranges, limits = ranges or {}, [max_error, max_relative, max_ulps]
    labels: dict[str, str] = {}
    if isinstance(program, str):
        text, ulps = program, 1 if function_ulps is None else function_ulps
        given = [f"{key}={exact(low)}:{exact(high)}" for key, (low, high) in ranges.items()]
    else:
        (text, labels), given = as_fpcore(program, ranges), []
        ulps = max([0.5 if function_ulps is None else function_ulps, *library_ulps(program)])
    report = json.loads(
        _native.bound(text.encode(), name, real_inputs, timeout, (ulps, given), limits)
    )
    verdicts = [it["verdict"] for it in report["checks"]]
    error, ends = report["error"], (report["range"]["low"], report["range"]["high"])
    witness = error["witness"] and {
        labels.get(key, key): read_exact(it) for key, it in error["witness"].items()
    }
    return Bound(
        None if None in ends else ends,
        error["upper"],
        error["lower"],
        witness,
        error["relative"],
        report,
        error["ulps"],
        max(verdicts, key=["proved", "undecided", "exceeded"].index, default=None),
    )


def exact(end: float | Fraction) -> Fraction:
    if end != end or abs(end) == math.inf:
        raise _native.Error(f"a range has finite ends, unlike {end}")
    return Fraction(end)


def library_ulps(term: FPRef) -> list[float]:
    calls = [it for it in walk(native(term)) if it.operator.startswith("library.")]
    return [float(wrap(it.split()[2][1]).as_fraction()) for it in calls]


def read_exact(text: str) -> Fraction:
    if "x" not in text:
        return Fraction(text)
    digits, power = text.split("p")
    whole, _, rest = digits.partition(".")
    return int(whole + rest, 16) * Fraction(2) ** (int(power) - 4 * len(rest))


def precision(sort: Sort) -> str:
    if sort.kind != "FloatingPoint":
        raise lacking(f"bounds for terms of the sort {sort}")
    return f":precision (float {sort.widths[0]} {sum(sort.widths)})"


def as_fpcore(term: FPRef, ranges: Ranges) -> tuple[str, dict[str, str]]:
    """The program, and the variable that each of its inputs stands for."""
    root = native(term)
    symbols = [it for it in _native.free_symbols([root]) if not is_drift(it)]
    inputs = {it: f"x{place}" for place, it in enumerate(symbols)}
    ends = {native(variable): pair for variable, pair in ranges.items()}
    if missing := [it for it in inputs if it not in ends]:
        raise _native.Error(f"{missing[0].name} needs a range")
    names = dict(inputs)
    rows: list[str] = []
    for each in walk(root):
        if each not in inputs and not is_setting(each):
            names[each] = f"t{len(rows)}"
            rows.append(f"[{names[each]} {operation(each, names)}]")
    heads = " ".join(f"(! {precision(it.sort)} {name})" for it, name in inputs.items())
    pre = " ".join(
        f"(<= {exact(ends[it][0])} {name} {exact(ends[it][1])})" for it, name in inputs.items()
    )
    own = precision(root.sort) if root.sort.kind == "FloatingPoint" else ""
    text = f"(FPCore ({heads}) {own} :pre (and {pre}) (let* ({' '.join(rows)}) {names[root]}))"
    return text, {name: it.name or "" for it, name in inputs.items()}


def operation(term: Term, names: dict[Term, str]) -> str:
    operator, _, arguments = term.split()
    if operator == "value" and term.sort.kind == "FloatingPoint":
        return f"(! :precision real {wrap(term).as_fraction()})"
    is_cast = operator == "to_fp" and arguments[-1].sort.kind == "FloatingPoint"
    modes = [it.value for it in arguments if it.sort.kind == "RoundingMode"]
    family, _, function = operator.partition(".")
    is_call = family in ("fp", "library") and function in FUNCTIONS.values()
    if not (operator in OPERATORS or is_cast or is_call) or None in modes:
        raise lacking(f"bounds for {wrap(term) if operator in ('symbol', 'value') else operator}")
    modes = [0] if family == "library" else modes
    operands = " ".join(names[it] for it in arguments if not is_setting(it))
    text = f"({function if is_call else OPERATORS.get(operator, 'cast')} {operands})"
    context = f"{precision(term.sort)} :round {MODES[modes[0]]}" if modes else ":precision real"
    return f"(! {context} {text})"


def is_drift(term: Term) -> bool:
    """It is the unknown function that stands for a library's errors."""
    return term.sort.kind == "Function" and "!drift!" in (term.name or "")


def is_setting(term: Term) -> bool:
    """It says how an operation rounds: a mode, or a library's drift or ulps."""
    is_ulps = term.sort.kind == "Real" and term.is_value
    return term.sort.kind == "RoundingMode" or is_drift(term) or is_ulps
