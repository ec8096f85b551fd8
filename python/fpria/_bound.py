"""Bounds on results and on round-off errors."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any

from . import _native
from ._float_terms import FPRef
from ._fpcore import Program, as_fpcore
from ._line import Line
from ._native import Term
from ._terms import ExprRef, native, wrap
from ._walk import walk

__all__ = ["Bound", "bound"]

Ends = tuple[float | Fraction, float | Fraction]
Ranges = Mapping[FPRef, Ends] | Mapping[str, Any]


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
    lines: tuple[Line, ...] = field(default=(), repr=False)
    """For a function: the lines that add most to `upper`, each with a `file`, a `number`, its
    `text` and its `share`."""


def bound(
    program: str | FPRef | Callable[..., Any],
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
    """Bounds an FPCore program, a float term or a Python function, over the `ranges` of its inputs.

    `name` chooses among several programs. The bounds are tightened for `timeout` seconds.
    Without one that is a second, and a first bound may take up to ten.
    A program's functions are within 1 ulp, or `function_ulps`. A term's are no more exact than
    the term says, and a Python function's than `fpria.testing` assumes.
    """
    ranges, limits = ranges or {}, [max_error, max_relative, max_ulps]

    def report_on(text: str, ulps: float, given: Sequence[str] = ()) -> Any:
        return json.loads(
            _native.bound(text.encode(), name, real_inputs, timeout, (ulps, given), limits)
        )

    def of_terms(
        roots: list[Term],
        fpcore: Program,
        labels: Mapping[Term, str],
        ends_early: Term | None = None,
    ) -> Bound:
        ulps = max([0.5 if function_ulps is None else function_ulps, *library_ulps(roots)])
        report = report_on(fpcore.text, ulps)
        if fpcore.is_loose and report["hazard"]:
            report["hazard"]["witness"] = None
        if fpcore.is_loose or (
            ends_early is not None
            and any(holds_at(ends_early, it, fpcore) for it in witnesses(report))
        ):
            drop_witnesses(report)
        return read(report, {key: labels[it] for key, it in fpcore.inputs.items()})

    if isinstance(program, str):
        given = [f"{key}={exact(low)}:{exact(high)}" for key, (low, high) in ranges.items()]
        return read(report_on(program, 1 if function_ulps is None else function_ulps, given), {})
    if isinstance(program, ExprRef) or not callable(program):
        root = native(program)
        ends = ranges_of(root, ranges)
        return of_terms([root], as_fpcore([root], ends), {it: it.name or "" for it in ends})
    # Only a function needs the translator, which is slow to import.
    from ._function_bound import trace

    traced = trace(program, {str(key): it for key, it in ranges.items()}, function_ulps)
    fpcore = as_fpcore(traced.roots, traced.ranges)
    found = of_terms(traced.roots, fpcore, traced.labels, traced.ends_early)
    shares = [(fpcore.lines.get(it["line"]), it["share"]) for it in found.report["contributions"]]
    hazard = found.report["hazard"]
    for it in traced.lines(
        [(fpcore.lines[hazard["line"]], 1)] if hazard and hazard["line"] in fpcore.lines else []
    ):
        hazard |= {"file": it.file, "line": it.number, "column": None}
    return replace(found, lines=traced.lines((it, share) for it, share in shares if it is not None))


def ranges_of(root: Term, ranges: Ranges) -> dict[Term, tuple[Fraction, Fraction]]:
    symbols = [it for it in _native.free_symbols([root]) if not is_drift(it)]
    ends = {native(variable): pair for variable, pair in ranges.items()}
    if missing := [it for it in symbols if it not in ends]:
        raise _native.Error(f"{missing[0].name} needs a range")
    return {it: (exact(ends[it][0]), exact(ends[it][1])) for it in symbols}


def is_drift(term: Term) -> bool:
    """It is the unknown function that stands for a library's errors."""
    return term.sort.kind == "Function" and "!drift!" in (term.name or "")


def witnesses(report: dict[str, Any]) -> list[dict[str, str]]:
    found = [report["error"]["witness"], report["error"]["ulps_witness"]]
    return [it for it in found + [each["witness"] for each in report["checks"]] if it]


def holds_at(formula: Term, witness: Mapping[str, str], fpcore: Program) -> bool:
    """It may hold at an input."""
    given = [(it, read_exact(witness[key])) for key, it in fpcore.inputs.items() if key in witness]
    rules = [
        (it, native(wrap(it).sort().cast(int(x) if x.denominator == 1 else x))) for it, x in given
    ]
    return formula.substitute(rules).simplify().value is not False


def drop_witnesses(report: dict[str, Any]) -> None:
    report["error"] |= dict.fromkeys(["lower", "witness", "ulps_lower", "ulps_witness"])
    for it in report["checks"]:
        it |= {"witness": None, "verdict": it["verdict"].replace("exceeded", "undecided")}


def read(report: dict[str, Any], labels: Mapping[str, str]) -> Bound:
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


def library_ulps(roots: list[Term]) -> list[float]:
    calls = [it for it in walk(*roots) if it.operator.startswith("library.")]
    return [float(wrap(it.split()[2][1]).as_fraction()) for it in calls]


def read_exact(text: str) -> Fraction:
    if "x" not in text:
        return Fraction(text)
    digits, power = text.split("p")
    whole, _, rest = digits.partition(".")
    return int(whole + rest, 16) * Fraction(2) ** (int(power) - 4 * len(rest))
