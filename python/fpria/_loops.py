"""Claims about a loop that never ends."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Number
from typing import Any, overload

from . import _native
from ._answers import unsat
from ._bit_operations import ULE
from ._logic import And, Implies
from ._native import Error, Term
from ._quantifiers import ForAll
from ._scalars import BOOL, BoolRef
from ._solver import Solver
from ._symbols import FreshFunction
from ._terms import IS_TRACING, ExprRef, native, wrap

__all__ = ["LoopResult", "LoopTrace", "forever"]

Row = dict[str, Any]


class LoopTrace(Sequence[Row]):
    """The states from the first to the one that breaks the claim, with the inputs that led to each.

    A value is a `float`, an `int` or a `bool` where that is exact, and otherwise a term.
    """

    def __init__(self, trace: _native.Trace, columns: list[tuple[int, str]], width: int) -> None:
        """Each column is a place in the state and a name. Those after `width` are inputs."""
        self._trace, self._columns, self._width = trace, columns, width

    @cached_property
    def _rows(self) -> list[Row]:
        rows: list[Row] = []
        for state, inputs in self._trace.rows()[:-1]:
            columns = self._columns if rows else self._columns[: self._width]
            pairs = [(name, state[place]) for place, name in columns] + inputs
            rows.append({key: wrap(it) if isinstance(it, Term) else it for key, it in pairs})
        return rows

    def __len__(self) -> int:
        return self._trace.length - 1

    @overload
    def __getitem__(self, place: int) -> Row: ...
    @overload
    def __getitem__(self, place: slice) -> list[Row]: ...
    def __getitem__(self, place: int | slice) -> Row | list[Row]:
        return self._rows[place]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __repr__(self) -> str:
        return f"<a trace of {len(self)} states>"


@dataclass(frozen=True)
class LoopResult:
    """What is known of a claim about a loop."""

    verdict: str
    """`proved`, `refuted` or `unknown`."""
    invariant: BoolRef | None = None
    """If proved: a formula about the state that holds at first, lasts, and implies the claim."""
    trace: LoopTrace | None = None
    """If refuted: a run that breaks the claim."""
    reason: str | None = None
    """If unknown: why, and what was tried."""
    text: str | None = field(default=None, repr=False)
    """The invariant in SMT-LIB, with decimals and a line for each part."""

    def __str__(self) -> str:
        if self.trace:
            values = ", ".join(f"{key} = {it}" for key, it in self.trace[-1].items())
            return f"refuted at step {len(self.trace) - 1}: {values}"
        elif self.verdict == "proved":
            return f"proved by the invariant\n{self.text or self.invariant}"
        return f"{self.verdict}: {self.reason}" if self.reason else self.verdict


def forever(
    start: Mapping[ExprRef, Any],
    step: Callable[..., Any],
    claim: Callable[..., Any],
    inputs: Mapping[ExprRef, Any] | None = None,
    *,
    assume: Callable[..., Any] | None = None,
    timeout: float | None = 60,
) -> LoopResult:
    """Says whether a claim holds of a loop's state after any number of steps.

    `start` has the first value of each variable of the state, and `inputs` what each input may be
    in each step. Either is a value, a pair of ends, or `None` for anything, NaN included.
    `step` and `assume` take the state and then the inputs, and `claim` takes the state. `step`
    gives the next state, and is only taken where `assume` holds. `timeout` is in seconds.
    """
    state, given = [*start], [*(inputs or {})]
    names = names_of(state + given)
    if not state:
        raise Error("a loop needs at least one variable of state")
    result = traced(step, state + given)
    values = [*result] if isinstance(result, (tuple, list)) else [result]
    if len(values) != len(state):
        raise Error(f"the state has {len(state)} values, but the step gives {len(values)}")
    following = [cast(it, value) for it, value in zip(state, values)]
    allowed = And(*ranges(inputs or {}), assume is None or traced(assume, state + given))
    holds, first = BOOL.cast(traced(claim, state)), And(*ranges(start), True)
    ensure_only(state + given, [*following, allowed], "is neither state nor an input")
    ensure_only(state, [holds, first], "is not part of the state")
    ensure_possible(first, "no value of the state is within `start`")
    ensure_possible(allowed, "no value of the inputs allows a step")

    reached = FreshFunction(*(it.sort() for it in state), BOOL)
    solver = Solver()
    solver.set(timeout=0 if timeout in (None, math.inf) else max(1, round((timeout or 0) * 1000)))
    solver.add(
        ForAll(state, Implies(first, reached(*state))),
        ForAll(state + given, Implies(And(reached(*state), allowed), reached(*following))),
        ForAll(state, Implies(reached(*state), holds)),
    )
    answer, outcome = solver.check(), solver._outcome
    assert outcome is not None
    if outcome.model is not None:
        text = outcome.model.invariant(outcome.model.symbols()[0])
        return LoopResult("proved", solver.model().eval(reached(*state)), text=text)
    elif answer == unsat:
        # An input that becomes part of the state is only in the trace as that.
        places = {native(it): place for place, it in enumerate(following)}
        columns = [*enumerate(names[: len(state)])]
        columns += [(places[it], it.name or "") for it in map(native, given) if it in places]
        trace = outcome.trace and LoopTrace(outcome.trace, columns, len(state))
        return LoopResult("refuted", trace=trace)
    reason, tried = outcome.reason, outcome.tried
    return LoopResult("unknown", reason=reason if tried in reason else f"{reason}; {tried}")


def traced(function: Callable[..., Any], variables: list[ExprRef]) -> Any:
    token = IS_TRACING.set(True)
    try:
        return function(*variables)
    finally:
        IS_TRACING.reset(token)


def names_of(variables: list[ExprRef]) -> list[str]:
    names = [native(it).name if isinstance(it, ExprRef) else None for it in variables]
    for variable, name in zip(variables, names):
        if name is None:
            raise Error(f"expected a variable, such as FP('x', Float32()), but got {variable!r}")
        if names.count(name) > 1:
            raise Error(f"two variables of the loop are called {name}")
    return [it or "" for it in names]


def cast(variable: ExprRef, value: Any) -> Any:
    """The value in the variable's sort. Only a float's is rounded."""
    sort = native(variable).sort
    if sort.kind in ("Int", "BitVec") and isinstance(value, Number):
        limit = 2 ** sort.widths[0] if sort.kind == "BitVec" else math.inf
        number: Any = value
        if not (-limit <= 2 * number < 2 * limit and number == int(number)):
            raise Error(f"{variable} cannot have the value {value}")
        value = int(number)
    return variable.sort().cast(value)


def ranges(given: Mapping[ExprRef, Any]) -> Iterator[BoolRef]:
    for variable, it in given.items():
        if isinstance(it, (tuple, list)):
            if len(it) != 2:
                raise Error(f"the range of {variable} has two ends, unlike {it}")
            yield within(variable, *it)
        elif it is not None:
            yield variable == cast(variable, it)


def within(variable: Any, low: Any, high: Any) -> BoolRef:
    """A bit-vector has a sign if its range has a negative end."""
    if native(variable).sort.kind != "BitVec":
        return And(variable >= low, variable <= high)
    elif not (isinstance(low, int) and isinstance(high, int)):
        raise Error(f"the ends of {variable} must be integers, which say whether it has a sign")
    elif min(low, high) >= 0:
        return And(ULE(cast(variable, low), variable), ULE(variable, cast(variable, high)))
    elif max(low, high) >= 2 ** (variable.size() - 1):
        raise Error(f"{variable} has too few bits for the range {low, high}")
    return And(variable >= cast(variable, low), variable <= cast(variable, high))


def ensure_possible(formula: BoolRef, fault: str) -> None:
    """Of a loop that cannot start or go on, any claim would be proved."""
    solver = Solver()
    solver.set(timeout=1000)
    if solver.check(formula) == unsat:
        raise Error(fault)


def ensure_only(variables: list[ExprRef], terms: list[ExprRef], fault: str) -> None:
    own = {native(it) for it in variables}
    for symbol in _native.free_symbols([native(it) for it in terms]):
        if symbol not in own:
            raise Error(f"{symbol.name} {fault}")
