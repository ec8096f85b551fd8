"""Bounds on results and on round-off errors."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from . import _native
from ._floats import FPRef
from ._terms import MODE, ExprRef, FuncDeclRef, SortRef, lacking, symbols, walk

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
MODES = {
    "RNE": "nearestEven",
    "RNA": "nearestAway",
    "RTP": "toPositive",
    "RTN": "toNegative",
    "RTZ": "toZero",
}

Ranges = Mapping[FPRef, tuple[float | Fraction, float | Fraction]]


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


def bound(
    program: str | FPRef,
    ranges: Ranges | None = None,
    *,
    name: str | None = None,
    real_inputs: bool = False,
    timeout: float = 1.0,
) -> Bound:
    """Bounds an FPCore program, or a float term whose variables lie in `ranges`.

    `name` chooses among several programs. The bounds are tightened for `timeout` seconds.
    """
    text, labels = (program, {}) if isinstance(program, str) else as_fpcore(program, ranges or {})
    report = json.loads(_native.bound(text.encode(), name, real_inputs, timeout))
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
    )


def read_exact(text: str) -> Fraction:
    if "x" not in text:
        return Fraction(text)
    digits, power = text.split("p")
    whole, _, rest = digits.partition(".")
    return int(whole + rest, 16) * Fraction(2) ** (int(power) - 4 * len(rest))


def precision(sort: SortRef) -> str:
    return f":precision (float {sort.ebits()} {sort.ebits() + sort.sbits()})"


def as_fpcore(term: FPRef, ranges: Ranges) -> tuple[str, dict[str, str]]:
    """The program, and the variable that each of its inputs stands for."""
    inputs = {it: f"x{place}" for place, it in enumerate(symbols([term]))}
    ends = {variable.decl(): pair for variable, pair in ranges.items()}
    if missing := [it for it in inputs if it not in ends]:
        raise _native.Error(f"{missing[0]} needs a range")
    names: dict[int, str] = {}
    rows: list[str] = []
    for each in walk([term]):
        if isinstance(each.head, FuncDeclRef):
            names[id(each)] = inputs[each.head]
        elif each.sort() != MODE:
            names[id(each)] = f"t{len(rows)}"
            rows.append(f"[{names[id(each)]} {operation(each, names)}]")
    heads = " ".join(f"(! {precision(it.result)} {name})" for it, name in inputs.items())
    pre = " ".join(
        f"(<= {Fraction(ends[it][0])} {name} {Fraction(ends[it][1])})"
        for it, name in inputs.items()
    )
    text = f"(FPCore ({heads}) :pre (and {pre}) (let* ({' '.join(rows)}) {names[id(term)]}))"
    return text, {name: it.label for it, name in inputs.items()}


def operation(term: ExprRef, names: dict[int, str]) -> str:
    head = str(term.head)
    if isinstance(term, FPRef) and term.value is not None:
        return f"(! :precision real {term.as_fraction()})"
    is_cast = head.startswith("(_ to_fp ") and isinstance(term.arguments[-1], FPRef)
    modes = [MODES.get(str(it.head)) for it in term.arguments if it.sort() == MODE]
    if (head not in OPERATORS and not is_cast) or None in modes:
        raise lacking(f"bounds for {head}")
    operands = " ".join(names[id(it)] for it in term.arguments if it.sort() != MODE)
    text = f"({OPERATORS.get(head, 'cast')} {operands})"
    context = f"{precision(term.sort())} :round {modes[0]}" if modes else ":precision real"
    return f"(! {context} {text})"
