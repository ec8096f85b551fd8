"""Where a strategy gets its numbers: from a list, from chance, or as unknowns."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from random import Random
from typing import Any, NamedTuple, Protocol

from .._native import Error, Model, Term
from .._translate import operators
from .._translate.formulas import negation
from .._translate.run import Run
from .domains import Booleans, Domain, Floats, Integers, Unknown

# Of a list without `max_size`, so many lengths are tried.
OPEN_LENGTHS = 9
# Up to this many cases, each option of `sampled_from` is a case of its own.
FEW_CASES = 16


class Rejected(Exception):
    """An input that is not to be tested."""


class Drawn(NamedTuple):
    domain: Domain
    value: Any
    is_case: bool = False
    """It decides what else is drawn."""


class Source(Protocol):
    def number(self, domain: Domain) -> Any: ...
    def case(self, count: int | None) -> int:
        """One of so many cases, or of infinitely many. It is always known."""

    def index(self, count: int) -> Any:
        """One of so many options. It may not be known."""

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any: ...
    def require(self, condition: Any) -> None: ...


class Known:
    """Gives real values: those of an earlier draw, and then random ones."""

    def __init__(self, earlier: Sequence[Any], random: Random, reach: float = 1) -> None:
        self._earlier, self._random, self._reach = earlier, random, reach
        self.drawn: list[Drawn] = []

    def _take(self, domain: Domain, is_case: bool = False) -> Any:
        if len(self.drawn) < len(self._earlier):
            value = self._earlier[len(self.drawn)]
        else:
            value = domain.sample(self._random)
        if value not in domain:
            raise Rejected
        self.drawn.append(Drawn(domain, value, is_case))
        return value

    def number(self, domain: Domain) -> Any:
        return self._take(domain)

    def case(self, count: int | None) -> int:
        count = count or OPEN_LENGTHS
        is_new = len(self.drawn) >= len(self._earlier)
        # Small inputs come first, since they are easier to read.
        last = math.ceil((count - 1) * self._reach) if is_new else count - 1
        return int(self._take(Integers(0, last), is_case=True))

    def index(self, count: int) -> Any:
        return self._take(Integers(0, count - 1))

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        return function(*arguments, **keywords)

    def require(self, condition: Any) -> None:
        if not condition:
            raise Rejected


class Unknowns:
    """Gives all the inputs of one case at once. The case is the first that starts as given."""

    def __init__(self, run: Run, start: Sequence[int]) -> None:
        self._run, self._start = run, start
        self.drawn: list[tuple[Domain, Unknown] | int] = []
        self.cases: list[tuple[int, int]] = []
        """Each case that was taken, and of how many."""
        self.is_partial = False
        """There are cases that are never taken."""

    def number(self, domain: Domain) -> Any:
        self._run.record.seconds_left()
        unknown = domain.unknown(self._run.record)
        self.drawn.append((domain, unknown))
        self._run.record.facts.append(unknown.condition)
        if isinstance(domain, Floats):
            ends = (it for it in (domain.low, domain.high) if 0 < abs(it) < domain.form.largest)
            self._run.landmarks |= dict.fromkeys(ends)
        return unknown.value

    def case(self, count: int | None) -> int:
        self.is_partial |= count is None
        taken = self._start[len(self.cases)] if len(self.cases) < len(self._start) else 0
        self.cases.append((taken, count or OPEN_LENGTHS))
        self.drawn.append(taken)
        return taken

    def index(self, count: int) -> Any:
        is_few = math.prod(it for _, it in self.cases) * count <= FEW_CASES
        return self.case(count) if is_few else self.number(Integers(0, count - 1))

    def call(self, function: Any, /, *arguments: Any, **keywords: Any) -> Any:
        return self._run.call(function, *arguments, **keywords)

    def require(self, condition: Any) -> None:
        self._run.reject_if(negation(operators.truth(self._run, condition)))

    def following(self) -> Iterator[list[int]]:
        """The starts of the cases that part from this one, after its own start."""
        taken = [it for it, _ in self.cases]
        for place in range(max(0, len(self._start) - 1), len(taken)):
            if taken[place] + 1 < self.cases[place][1]:
                yield [*taken[:place], taken[place] + 1]

    def symbols(self) -> list[Term]:
        return [it[1].symbol for it in self.drawn if not isinstance(it, int)]

    def read(self, model: Model) -> list[Any]:
        """The values of a model, as `Known` takes them. One that it leaves free is a simple one."""

        def value(domain: Domain, unknown: Unknown) -> Any:
            if model.has(unknown.symbol):
                return domain.read(model.evaluate(unknown.symbol, []))
            return next(domain.simpler())

        return [it if isinstance(it, int) else value(*it) for it in self.drawn]


class Cases(Known):
    """Draws what has to be known, such as a shape, with a case of another source for each value."""

    def __init__(self, source: Source) -> None:
        self._source = source

    def number(self, domain: Domain) -> Any:
        if isinstance(domain, Booleans):
            return bool(self.case(2))
        if not isinstance(domain, Integers) or not isinstance(domain.low, int):
            raise Error(
                "a shape or a type is drawn from Booleans, a sequence, or integers with a least one"
            )
        return domain.low + self.case(
            None if domain.high == math.inf else int(domain.high - domain.low + 1)
        )

    def case(self, count: int | None) -> int:
        return self._source.case(count)

    index = case

    def require(self, condition: Any) -> None:
        self._source.require(bool(condition))
