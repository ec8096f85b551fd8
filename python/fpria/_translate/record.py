"""What a run leaves for the solver: the ways in which it can end early, and what is known."""

from __future__ import annotations

import enum
import time
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from .._native import Checker, Outcome, Sort, Term
from .formulas import negation


class OutOfTime(Exception):
    """The deadline has passed."""


class Place(NamedTuple):
    file: str
    line: int


class Ending(enum.Enum):
    FAILURE = enum.auto()
    """An exception that nothing catches."""
    REJECTION = enum.auto()
    """An assumption does not hold."""
    GAP = enum.auto()
    """The translation cannot go on."""


@dataclass(frozen=True)
class Event:
    """The run ends here if the condition holds, and that of no earlier event does."""

    ending: Ending
    condition: Term
    what: str
    place: Place
    facts: int
    """How many of the facts were known by then."""


@dataclass
class Record:
    deadline: float
    events: list[Event] = field(default_factory=list)
    facts: list[Term] = field(default_factory=list)
    """Each is true of all floats, or only narrows a new symbol. None may lean on its path, or it
    would exclude the inputs of the others."""
    assumptions: dict[str, set[str]] = field(default_factory=dict)
    """What is assumed of the platform, and of which functions."""
    has_guessed: bool = False
    """Some result stands for one of several, so that no proof follows."""
    is_loose: bool = False
    """A guess would differ from the translation that allows every result."""
    has_sketch: bool = False
    """A sketch would differ from it."""
    symbols: int = 0

    def fresh(self, sort: Sort, name: str = "free") -> Term:
        self.symbols += 1
        return Term.symbol(f"{name}!{self.symbols}", sort)

    def assume_of(self, function: str, assumption: str) -> None:
        self.assumptions.setdefault(assumption, set()).add(function)

    def seconds_left(self) -> float:
        if (seconds := self.deadline - time.monotonic()) <= 0:
            raise OutOfTime
        return seconds

    def premises(self, events: int) -> list[Term]:
        """What holds of a run that none of the first so many events has ended."""
        return [negation(it.condition) for it in self.events[:events]]

    def check(self, formulas: Sequence[Term], seconds: float, seed: int = 0) -> Outcome:
        milliseconds = max(1, round(1000 * min(seconds, self.seconds_left(), 1e9)))
        return Checker().check(formulas, [], (milliseconds, None, seed))
