"""A Python function with a range for each argument, as terms for `bound`."""

from __future__ import annotations

import inspect
import linecache
import math
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ._fpcore import Ends
from ._inputs import strategies
from ._inputs.domains import Floats, Integers
from ._inputs.sources import Unknowns
from ._inputs.strategies import SearchStrategy
from ._line import Line
from ._native import Error, Term, free_symbols
from ._translate import NO_RESULT, containers, translate
from ._translate.formulas import BOOL, DOUBLE, FALSE, some
from ._translate.lifting import float_term
from ._translate.merging import merge
from ._translate.record import Ending, OutOfTime, Place
from ._translate.run import Aim, Run
from ._translate.scalars import to_double
from ._translate.values import NUMPY_FORMATS, Choice, Float, family, type_of

# For translating, before the bound's own time starts.
SECONDS = 10


@dataclass
class Traced:
    roots: list[Term]
    ranges: dict[Term, Ends]
    labels: dict[Term, str]
    origins: dict[Term, Place]
    ends_early: Term = FALSE
    """Of an input that is rejected, or at which the function raises."""

    def lines(self, shares: Iterable[tuple[Term, float]]) -> tuple[Line, ...]:
        """The lines of terms, the largest share first."""
        totals: dict[Place, float] = {}
        for term, share in shares:
            if (place := self.origins.get(term)) is not None:
                totals[place] = totals.get(place, 0) + share
        found = (Line(*it, linecache.getline(*it).strip(), share) for it, share in totals.items())
        return tuple(sorted(found, key=lambda it: -it.share))


def as_strategy(name: str, given: Any) -> SearchStrategy[Any]:
    if isinstance(given, SearchStrategy):
        return given
    if type(given) is list and len(given) == 2:
        raise Error(
            f"for {name}, write a range as a tuple, or a fixed list of two as `just({given})`"
        )
    if type(given) is not tuple:
        return strategies.just(given)
    if len(given) != 2:
        raise Error(f"the range of {name} has two ends, unlike {given}")
    kind = next((type(it) for it in given if type(it).__name__ in NUMPY_FORMATS), float)
    form = NUMPY_FORMATS.get(kind.__name__, DOUBLE)
    try:
        # An end that is no float is moved inward.
        low, high = (form.rank(float(it)) for it in given)
        low += bool(form.from_rank(low) < given[0])
        high -= bool(form.from_rank(high) > given[1])
    except (TypeError, ValueError, OverflowError):
        raise Error(f"the range of {name} has two numbers, unlike {given}") from None
    return strategies.floats(form.from_rank(low), form.from_rank(high), width=form.width).map(kind)


def numbers_in(run: Run, value: Any) -> Any:
    """The numbers of a result, as a tuple of floats."""
    if isinstance(value, Choice) and value.number is not None:
        return (Float(value.number),)
    if isinstance(value, Choice):
        return merge(value.condition, numbers_in(run, value.then), numbers_in(run, value.otherwise))
    if type_of(value).__name__ == "ndarray":
        from ._translate.numpy import arrays

        value = tuple(arrays.elements(run, arrays.as_array(run, value)))
    if containers.is_sequence(value):
        return containers.with_items(
            run, value, lambda items: joined(numbers_in(run, it) for it in items)
        )
    if family(type_of(value)) is None:
        raise Error(f"the function gives a `{type_of(value).__name__}`, and not numbers")
    return (value if family(type_of(value)) is float else Float(to_double(run, value)),)


def joined(parts: Iterable[Any]) -> tuple[Any, ...]:
    found: list[Any] = []
    for it in parts:
        if isinstance(it, Choice) or any(isinstance(each, Choice) for each in it):
            raise Error("the shape or the type of the function's result depends on the input")
        found += it
    return tuple(found)


def trace(function: Callable[..., Any], given: Mapping[str, Any], ulps: float | None) -> Traced:
    try:
        parameters = inspect.signature(function).parameters
    except ValueError:
        raise Error(f"{function!r} is no function in Python") from None
    if unknown := [it for it in given if it not in parameters]:
        raise Error(f"`{unknown[0]}` has a range, but is no argument")
    for name, it in parameters.items():
        if (
            name not in given
            and it.default is it.empty
            and it.kind not in (it.VAR_KEYWORD, it.VAR_POSITIONAL)
        ):
            raise Error(f"{name} needs a range")
    sets = {name: as_strategy(name, given[name]) for name in parameters if name in given}
    traced = Traced([], {}, {}, {})

    def work(run: Run) -> Any:
        inputs = {name: draw(run, name, it, traced) for name, it in sets.items()}
        ordered = [
            inputs.pop(it)
            for it in list(inputs)
            if parameters[it].kind is inspect.Parameter.POSITIONAL_ONLY
        ]
        return joined([numbers_in(run, run.call(function, *ordered, **inputs))])

    try:
        run, result = translate(work, Aim.BOUND, time.monotonic() + SECONDS, ulps)
        ensure_no_gap(run)
    except OutOfTime:
        raise Error(f"the function could not be unrolled within {SECONDS} s") from None
    if result is NO_RESULT or not result:
        events = run.record.events
        raise Error(
            f"the function always raises {events[0].what}"
            if result is NO_RESULT and events
            else "the function gives no number"
        )
    terms = [float_term(it) for it in result]
    # These choose the sign of a NaN, which is a hazard anyway.
    free = [(it, FALSE) for it in free_symbols(terms) if it.sort == BOOL]
    # A library's result is unknown even at a known input, and its overflow is a hazard anyway.
    early = (it for it in run.record.events if it.what != "OverflowError")
    traced.ends_early = some(*(it.condition for it in early))
    traced.roots = [it.substitute(free) for it in terms]
    traced.origins = (
        {it.substitute(free): at for it, at in run.origins.items()} if free else run.origins
    )
    return traced


def draw(run: Run, name: str, strategy: SearchStrategy[Any], traced: Traced) -> Any:
    source = Unknowns(run, [])
    value = strategy._draw(source)
    if source.is_partial or any(count > 1 for _, count in source.cases):
        raise Error(f"the values of {name} must all have one length and one type")
    drawn = [it for it in source.drawn if not isinstance(it, int)]
    for place, (domain, unknown) in enumerate(drawn):
        if (
            not isinstance(domain, (Floats, Integers))
            or not max(-domain.low, domain.high) < math.inf
            or getattr(domain, "has_nan", False)
        ):
            raise Error(f"{name} needs a range with finite ends")
        traced.ranges[unknown.symbol] = Fraction(domain.low), Fraction(domain.high)
        traced.labels[unknown.symbol] = f"{name}[{place}]" if drawn[1:] else name
    return value


def ensure_no_gap(run: Run) -> None:
    for event in run.record.events:
        if event.ending is Ending.GAP and not run.is_impossible_anywhere(event.condition, 1):
            raise NotImplementedError(
                f"{event.place.file}:{event.place.line}: fpria lacks {event.what}"
            )
