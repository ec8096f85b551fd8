"""Real calls of a test. Only they can make it fail."""

from __future__ import annotations

import signal
import sys
import threading
import time
import unittest
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from random import Random
from typing import Any, NamedTuple

from .._inputs.domains import Floats
from .._inputs.sources import Drawn, Known, Rejected, Source
from .._inputs.strategies import SearchStrategy

SAMPLES = 100
# Near a delicate failure, so many short inputs are tried for each number of digits.
NEIGHBOURS = 300


@dataclass(frozen=True)
class Claim:
    """That a function returns, whichever values the strategies give."""

    function: Callable[..., Any]
    strategies: Mapping[str, SearchStrategy[Any]]
    arguments: Sequence[Any]
    keywords: Mapping[str, Any]
    """With `arguments`, what the caller supplies: `self`, fixtures and parameters."""

    def draw(self, source: Source) -> dict[str, Any]:
        return {name: it._draw(source) for name, it in self.strategies.items()}


class Failure(NamedTuple):
    drawn: list[Drawn]
    error: BaseException


class Overdue(BaseException):
    """A real call has used up the time."""


@contextmanager
def watchdog(seconds: float) -> Iterator[None]:
    """Stops a call that does not end. Its timer counts the processor's time, as no other does."""

    def ring(*details: object) -> None:
        raise Overdue

    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getitimer(signal.ITIMER_VIRTUAL)[0]:
        yield
        return
    previous = signal.signal(signal.SIGVTALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_VIRTUAL, min(seconds, 1e6), 0.1)
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous or signal.SIG_DFL)


def failures() -> tuple[type[BaseException], ...]:
    pytest = sys.modules.get("pytest")
    return (Exception, SystemExit, *([pytest.fail.Exception] if pytest else []))


class Trials:
    def __init__(self, claim: Claim, deadline: float) -> None:
        self._claim, self._deadline, self._random = claim, deadline, Random(0)
        self.has_returned = False
        """Some input has met all the assumptions."""

    def inputs(self, values: Sequence[Any]) -> dict[str, Any]:
        return self._claim.draw(Known(values, self._random))

    def call(self, values: Sequence[Any], reach: float = 1) -> Failure | None:
        """Calls the test on these values, with random ones for any that are missing."""
        __tracebackhide__ = True
        claim, source = self._claim, Known(values, self._random, reach)
        try:
            with watchdog(max(self._deadline - time.monotonic(), 1)):
                inputs = claim.draw(source)
                try:
                    claim.function(*claim.arguments, **claim.keywords, **inputs)
                except (Rejected, unittest.SkipTest):
                    raise
                except failures() as error:
                    return Failure(source.drawn, error)
        except Rejected:
            return None
        self.has_returned = True
        return None

    def sample(self, seconds: float) -> Failure | None:
        end = time.monotonic() + seconds
        for count in range(SAMPLES):
            if (found := self.call([], count / SAMPLES)) or time.monotonic() > end:
                break
        return found

    def shorten(self, failure: Failure, seconds: float) -> Failure:
        """A failure of the same kind, with numbers that are easier to read."""
        end = time.monotonic() + seconds

        def attempt(values: list[Any]) -> bool:
            nonlocal failure
            found = self.call(values) if time.monotonic() < end else None
            if (
                found
                and type(found.error) is type(failure.error)
                and length(found) < length(failure)
            ):
                failure = found
            return failure is found

        try:
            for _ in range(2):
                for place in range(len(failure.drawn)):
                    values, (domain, value, is_case) = values_of(failure), failure.drawn[place]
                    simpler = (
                        it
                        for it in domain.simpler(value)
                        if domain.length(it) < domain.length(value)
                    )
                    if not is_case:
                        any(attempt([*values[:place], it, *values[place + 1 :]]) for it in simpler)
                any(map(attempt, self._neighbours(failure, end)))
        except Overdue:
            pass
        return failure

    def _neighbours(self, failure: Failure, end: float) -> Iterator[list[Any]]:
        """Rounding each number by itself seldom keeps a failure that hinges on the last place."""
        floats = [it.value for it in failure.drawn if type(it.value) is float]
        for digits in range(4 if any(len(repr(it)) > 8 for it in floats) else 0):
            for _ in range(NEIGHBOURS if time.monotonic() < end else 0):
                yield self._short_values(failure, digits)

    def _short_values(self, failure: Failure, digits: int) -> list[Any]:
        spread = self._random.choice([0, 10.0**-digits, 0.5, 0.9])
        images: dict[str, float] = {}
        for domain, value, _ in failure.drawn:
            if isinstance(domain, Floats) and len(repr(value)) > 8:
                near = value * (1 + spread * self._random.uniform(-1, 1))
                # Numbers that agree closely stay together, since the failure may hinge on that.
                images.setdefault(f"{value:.4e}", float(f"{near:.{digits}e}"))
        return [
            domain.form.nearest(images.get(f"{value:.4e}", value))
            if isinstance(domain, Floats)
            else value
            for domain, value, _ in failure.drawn
        ]


def values_of(failure: Failure) -> list[Any]:
    return [it.value for it in failure.drawn]


def length(failure: Failure) -> tuple[int, int]:
    sizes = [it.domain.length(it.value) for it in failure.drawn if not it.is_case]
    return sum(it[0] for it in sizes), sum(it[1] for it in sizes)
