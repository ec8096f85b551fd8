"""The questions for the solver that a translated test comes to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from .._native import Model, Term
from .._translate.formulas import FALSE, apply, every, negation, some
from .._translate.record import Ending, Event, Record


@dataclass(eq=False)
class Goal:
    """To show that no input ends a run at any of some events."""

    record: Record
    places: Sequence[int]
    """Those of the events in the record."""
    excluded: list[Term] = field(default_factory=list)
    """Formulas against the models that have been seen."""

    def formulas(self) -> list[Term]:
        events, wanted, ending = self.record.events, set(self.places), FALSE
        first, last = self.places[0], self.places[-1]
        for place in range(last, first - 1, -1):
            condition = events[place].condition
            ending = (
                some(condition, ending) if place in wanted else every(negation(condition), ending)
            )
        known = self.record.facts[: events[last].facts]
        return [*known, *self.record.premises(first), ending, *self.excluded]

    def parts(self) -> Iterator[Goal]:
        """Each may assume that those before it hold."""
        return (Goal(self.record, [it], self.excluded) for it in self.places)

    def event_in(self, model: Model) -> Event:
        events = [self.record.events[it] for it in self.places]
        return next((it for it in events if model.evaluate(it.condition, []).value), events[0])

    def exclude(self, model: Model, symbols: Sequence[Term]) -> None:
        same = (apply("=", it, model.evaluate(it, [])) for it in symbols if model.has(it))
        self.excluded.append(negation(every(*same)))


def goals(record: Record, ending: Ending) -> list[Goal]:
    places = [at for at, it in enumerate(record.events) if it.ending is ending]
    return [Goal(record, places)] if places else []


def is_vacuous(record: Record, seconds: float) -> bool:
    """It is shown that no input comes to the end."""
    formulas = [*record.facts, *record.premises(len(record.events))]
    return record.check(formulas, seconds).answer == "unsat"
