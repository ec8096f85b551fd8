"""Settling a claim: a few samples, and then turns of growing length for each goal of each case."""

from __future__ import annotations

import os
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .._inputs.sources import OPEN_LENGTHS, Unknowns
from .._inputs.strategies import InvalidArgument
from .._native import Error, Term
from .._translate import translate
from .._translate.record import Ending, Event, OutOfTime, Place, Record
from .._translate.run import Aim, Run
from ._goals import Goal, goals, is_vacuous
from ._settings import Options
from ._trials import Claim, Failure, Overdue, Trials, values_of

FIRST_TURN, GROWTH = 0.25, 3
# Shares of the timeout.
FOR_SAMPLES, FOR_SHORTENING = 0.05, 0.1
# A goal is dropped after so many models on which the real test passes.
MOST_FALSE_ALARMS = 12


@dataclass
class Proved:
    assumptions: dict[str, set[str]]


@dataclass
class Refuted:
    inputs: dict[str, Any]
    error: BaseException


@dataclass
class Open:
    reason: str


class Vacuous:
    """No input meets the assumptions."""


Verdict = Proved | Refuted | Open | Vacuous


class Found(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


@dataclass(eq=False)
class Translation:
    """One case, with one aim."""

    aim: Aim
    record: Record
    source: Unknowns
    pending: list[Goal]
    doubt: str | None = None
    """Why it can be no proof."""

    @property
    def is_proof(self) -> bool:
        return not self.pending and self.doubt is None


@dataclass(eq=False)
class Case:
    """The inputs that have one shape."""

    start: list[int]
    translations: list[Translation] = field(default_factory=list)

    @property
    def proof(self) -> Translation | None:
        return next((it for it in self.translations if it.is_proof), None)


def settle(claim: Claim, options: Options) -> Verdict:
    search = Search(claim, options)
    try:
        return search.verdict()
    except Found as found:
        failure = found.failure
    except Overdue:
        return Open(f"a call of the test did not return within {options.timeout:g} s")
    except OutOfTime:
        return Open(search.doubt() or search.lateness())
    except InvalidArgument:
        raise
    except Error as error:
        return Open(str(error))
    except RecursionError:
        return Open("the test is nested too deeply to be translated")
    # Outside the handler, or the test's exception would be chained to ours.
    failure = search.trials.shorten(failure, min(1, FOR_SHORTENING * options.timeout))
    return Refuted(search.trials.inputs(values_of(failure)), failure.error)


class Search:
    def __init__(self, claim: Claim, options: Options) -> None:
        self.claim, self.options = claim, options
        self.deadline = time.monotonic() + options.timeout
        self.trials = Trials(claim, self.deadline)
        self.cases: list[Case] = []

    def verdict(self) -> Verdict:
        if failure := self.trials.sample(FOR_SAMPLES * self.options.timeout):
            raise Found(failure)
        starts, seconds = deque[list[int]]([[]]), FIRST_TURN
        while starts:
            self.cases.append(case := Case(starts.popleft()))
            case.translations.append(self.translate(case, Aim.PROOF))
            starts.extend(case.translations[0].source.following())
            self.advance(case, seconds)
        while waiting := [
            it
            for it in self.cases
            if not it.proof and any(each.pending for each in it.translations)
        ]:
            seconds *= GROWTH
            for case in waiting:
                self.advance(case, seconds)
        proofs = [it.proof for it in self.cases if it.proof]
        if doubt := self.doubt():
            return Open(doubt)
        if not self.trials.has_returned and self.is_vacuous(proofs):
            return Vacuous()
        assumptions: dict[str, set[str]] = {}
        for key, functions in (it for proof in proofs for it in proof.record.assumptions.items()):
            assumptions.setdefault(key, set()).update(functions)
        return Proved(assumptions)

    def is_vacuous(self, proofs: list[Translation]) -> bool:
        try:
            return all(is_vacuous(it.record, self.options.timeout / 5) for it in proofs)
        except OutOfTime:
            return False

    def translate(self, case: Case, aim: Aim) -> Translation:
        claim, sources = self.claim, []

        def work(run: Run) -> None:
            sources.append(source := Unknowns(run, case.start))
            run.place = place_of(claim.function)
            inputs = claim.draw(source)
            run.call(claim.function, *claim.arguments, **claim.keywords, **inputs)

        record = translate(work, aim, self.deadline, self.options.function_ulps)[0].record
        doubt = "it holds of the likeliest results" if record.has_guessed else None
        return Translation(aim, record, sources[0], goals(record), doubt)

    def advance(self, case: Case, seconds: float) -> None:
        """Gives each translation a turn. The others are made once the first has had one."""
        first = case.translations[0].record
        aims = [Aim.PROOF, *[Aim.GUESS] * first.is_loose, *[Aim.SKETCH] * first.has_sketch]
        for place, aim in enumerate(aims):
            if case.proof:
                return
            if place == len(case.translations):
                case.translations.append(self.translate(case, aim))
            it = case.translations[place]
            it.pending = [goal for goal in it.pending if not self.is_done(it, goal, seconds)]

    def is_done(self, translation: Translation, goal: Goal, seconds: float) -> bool:
        if len(goal.parts) > 1 and self.is_answered(translation, goal, goal.whole, seconds):
            return True
        # A failure is as easy to find in the whole.
        if len(goal.parts) > 1 and translation.record.has_guessed:
            return False
        while goal.parts:
            if not self.is_answered(translation, goal, goal.first_part(), seconds):
                goal.parts.rotate(-1)
                return False
            goal.parts.popleft()
        return True

    def is_answered(
        self, translation: Translation, goal: Goal, formulas: list[Term], seconds: float
    ) -> bool:
        """It is refuted, or else leaves a doubt and is not worth more time."""
        record, source = translation.record, translation.source
        while len(goal.excluded) < (1 if translation.aim is Aim.SKETCH else MOST_FALSE_ALARMS):
            outcome = record.check([*formulas, *goal.excluded], seconds, len(goal.excluded))
            if outcome.model is None:
                return outcome.answer == "unsat"
            if failure := self.trials.call(source.read(outcome.model)):
                raise Found(failure)
            event = goal.event_in(outcome.model)
            translation.doubt = describe(event)
            if event.ending is Ending.GAP:
                break
            goal.exclude(outcome.model, source.symbols())
        return True

    def doubt(self) -> str | None:
        for case in self.cases:
            if not case.proof and case.translations and case.translations[0].doubt:
                return case.translations[0].doubt
        if all(it.proof for it in self.cases) and any(
            it.translations[0].source.is_partial for it in self.cases
        ):
            return f"a list has no `max_size`, so only its first {OPEN_LENGTHS} lengths were tried"
        return None

    def lateness(self) -> str:
        reason = f"time ran out after {self.options.timeout:g} s"
        open_cases = [it for it in self.cases if not it.proof and it.translations]
        for goal in open_cases[0].translations[0].pending[:1] if open_cases else []:
            event = goal.first_open_event()
            what = event.what if event.ending is Ending.GAP else f"a possible `{event.what}`"
            reason += f", on {what} at {where(event)}"
        return reason


def place_of(function: Callable[..., Any]) -> Place:
    code = getattr(function, "__code__", None)
    return Place(code.co_filename, code.co_firstlineno) if code else Place("", 0)


def where(event: Event) -> str:
    file = event.place.file
    is_below = file.startswith(os.getcwd() + os.sep)
    return f"{os.path.relpath(file) if is_below else file}:{event.place.line}"


def describe(event: Event) -> str:
    if event.ending is Ending.GAP:
        return f"{where(event)}: fpria lacks {event.what}"
    cause = "an order of a sum, a library's result or a sign that is not fixed"
    return f"{where(event)}: `{event.what}` seems possible with {cause}, but was not seen"
