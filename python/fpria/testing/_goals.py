"""The questions for the solver that a translated test comes to."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import cached_property

from .._native import Model, Term
from .._translate.formulas import FALSE, apply, every, negation, some
from .._translate.record import Ending, Event, Record

MOST_WAYS = 64


class Goal:
    """To show that no input ends a run in one manner, at once or a part at a time."""

    def __init__(self, record: Record, ending: Ending) -> None:
        self._record = record
        self._places = [at for at, it in enumerate(record.events) if it.ending is ending]
        self.excluded: list[Term] = []
        """Formulas against the models that have been seen."""

    @cached_property
    def whole(self) -> list[Term]:
        events, wanted, ending = self._record.events, set(self._places), FALSE
        first, last = self._places[0], self._places[-1]
        for place in range(last, first - 1, -1):
            it = events[place].condition
            ending = some(it, ending) if place in wanted else every(negation(it), ending)
        return [*self._record.facts[: events[last].facts], *self._record.premises(first), ending]

    @cached_property
    def parts(self) -> deque[tuple[int, Term]]:
        """Those that are still open: each is an event's place, and a way for it to happen."""
        events = self._record.events
        return deque((at, it) for at in self._places for it in ways(events[at].condition))

    def first_part(self) -> list[Term]:
        """It may assume that no earlier event has happened."""
        (place, way), record = self.parts[0], self._record
        return [*record.facts[: record.events[place].facts], *record.premises(place), way]

    def first_open_event(self) -> Event:
        return self._record.events[min(self.parts, key=lambda it: it[0])[0]]

    def event_in(self, model: Model) -> Event:
        """The first that is sure to happen in a model."""
        events = [self._record.events[it] for it in self._places]
        return next((it for it in events if model.evaluate(it.condition, []).value), events[0])

    def exclude(self, model: Model, symbols: Sequence[Term]) -> None:
        same = (apply("=", it, model.evaluate(it, [])) for it in symbols if model.has(it))
        self.excluded.append(negation(every(*same)))


def goals(record: Record) -> list[Goal]:
    endings = {it.ending for it in record.events}
    return [Goal(record, it) for it in (Ending.FAILURE, Ending.GAP) if it in endings]


def ways(formula: Term, depth: int = 3) -> list[Term]:
    """Formulas of which one holds if and only if this one does."""
    is_negated = formula.operator == "not"
    operator, _, arguments = (negation(formula) if is_negated else formula).split()
    parts = (
        [negation(it) for it in arguments]
        if is_negated and operator in ("and", "or")
        else arguments
    )
    if not depth or operator not in ("and", "or"):
        return [formula]
    if (operator == "or") != is_negated:
        found = [way for it in parts for way in ways(it, depth - 1)]
    else:
        # The last of a condition is the claim, and the rest is the path to it.
        found = [every(*parts[:-1], it) for it in ways(parts[-1], depth)]
    return found if len(found) <= MOST_WAYS else [formula]


def is_vacuous(record: Record, seconds: float) -> bool:
    """It is shown that no input comes to the end."""
    formulas = [*record.facts, *record.premises(len(record.events))]
    return record.check(formulas, seconds).answer == "unsat"
