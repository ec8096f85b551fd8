"""Claims about a loop that never ends."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, overload

from . import _native
from ._answers import unsat
from ._logic import And, Implies
from ._native import Error, Term
from ._quantifiers import ForAll
from ._scalars import BOOL, BoolRef
from ._solver import Solver
from ._symbols import FreshFunction
from ._terms import ExprRef, native, wrap

__all__ = ["LoopResult", "LoopTrace", "forever"]

Row = dict[str, Any]


class LoopTrace(Sequence[Row]):
    """The states from the first to the one that breaks the claim, with the inputs that led to each.

    A value is a `float`, an `int` or a `bool` where that is exact, and otherwise a term.
    """

    def __init__(self, trace: _native.Trace, names: list[str]) -> None:
        self._trace, self._names = trace, names

    @cached_property
    def _rows(self) -> list[Row]:
        rows = ([*zip(self._names, state), *inputs] for state, inputs in self._trace.rows()[:-1])
        return [{key: wrap(it) if isinstance(it, Term) else it for key, it in row} for row in rows]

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
    result = step(*state, *given)
    values = [*result] if isinstance(result, (tuple, list)) else [result]
    if len(values) != len(state):
        raise Error(f"the state has {len(state)} values, but the step gives {len(values)}")
    following = [it.sort().cast(value) for it, value in zip(state, values)]
    allowed = And(*ranges(inputs or {}), True if assume is None else assume(*state, *given))
    holds, first = BOOL.cast(claim(*state)), And(*ranges(start), True)
    ensure_only(state + given, [*following, allowed], "is neither state nor an input")
    ensure_only(state, [holds, first], "is not part of the state")

    reached = FreshFunction(*(it.sort() for it in state), BOOL)
    solver = Solver()
    solver.set(timeout=0 if timeout is None else max(1, round(timeout * 1000)))
    solver.add(
        ForAll(state, Implies(first, reached(*state))),
        ForAll(state + given, Implies(And(reached(*state), allowed), reached(*following))),
        ForAll(state, Implies(reached(*state), holds)),
    )
    answer, outcome, names = solver.check(), solver._outcome, names[: len(state)]
    assert outcome is not None
    if outcome.model is not None:
        text = outcome.model.invariant(outcome.model.symbols()[0], names)
        return LoopResult("proved", solver.model().eval(reached(*state)), text=text)
    elif answer == unsat:
        return LoopResult("refuted", trace=outcome.trace and LoopTrace(outcome.trace, names))
    reason, tried = outcome.reason, outcome.tried
    return LoopResult("unknown", reason=reason if tried in reason else f"{reason}; {tried}")


def names_of(variables: list[ExprRef]) -> list[str]:
    names = [native(it).name if isinstance(it, ExprRef) else None for it in variables]
    for variable, name in zip(variables, names):
        if name is None:
            raise Error(f"expected a variable, such as FP('x', Float32()), but got {variable!r}")
        if names.count(name) > 1:
            raise Error(f"two variables of the loop are called {name}")
    return [it or "" for it in names]


def ranges(given: Mapping[ExprRef, Any]) -> Iterator[BoolRef]:
    for key, it in given.items():
        variable: Any = key
        if isinstance(it, (tuple, list)):
            if len(it) != 2:
                raise Error(f"the range of {variable} has two ends, unlike {it}")
            within = And(variable >= it[0], variable <= it[1])
            # With an empty range, any claim would be proved.
            if Solver().check(within) == unsat:
                raise Error(f"no value of {variable} is in the range {it}")
            yield within
        elif it is not None:
            yield variable == variable.sort().cast(it)


def ensure_only(variables: list[ExprRef], terms: list[ExprRef], fault: str) -> None:
    own = {native(it) for it in variables}
    for symbol in _native.free_symbols([native(it) for it in terms]):
        if symbol not in own:
            raise Error(f"{symbol.name} {fault}")
