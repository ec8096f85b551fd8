"""The sets of single numbers, of which every input is built."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from random import Random
from typing import Any

from .._native import Term
from .._translate import floats as fp
from .._translate.formulas import BOOL, DOUBLE, INT, Format, apply, every, integer, negation, some
from .._translate.lifting import from_int
from .._translate.record import Record
from .._translate.values import Bool, Float, Int


@dataclass(frozen=True)
class Unknown:
    """Any member of a domain."""

    symbol: Term
    value: Any
    condition: Term


@dataclass(frozen=True)
class Floats:
    """The floats of a format between two ends, in the order that puts -0.0 below 0.0."""

    form: Format
    low: float
    high: float
    has_nan: bool
    has_subnormals: bool

    def __contains__(self, value: object) -> bool:
        if not isinstance(value, float) or value != value:
            return isinstance(value, float) and self.has_nan
        form = self.form
        is_allowed = self.has_subnormals or not 0 < abs(value) < form.least_normal
        is_within = form.rank(self.low) <= form.rank(value) <= form.rank(self.high)
        return is_allowed and is_within and form.nearest(value) == value

    def unknown(self, record: Record) -> Unknown:
        x = record.fresh(self.form.sort, "input")
        parts = [fp.at_most(self.low, x), fp.at_most(x, self.high)]
        parts += [fp.is_positive(x)] * (self.form.rank(self.low) == 0)
        parts += [fp.is_negative(x)] * (self.form.rank(self.high) == -1)
        parts += [negation(apply("fp.isSubnormal", x))] * (not self.has_subnormals)
        condition = some(fp.is_nan(x), every(*parts)) if self.has_nan else every(*parts)
        return Unknown(x, Float(fp.convert(x, DOUBLE)), condition)

    def read(self, value: Term) -> float:
        return self.form.from_bits(value.value)

    def simpler(self, value: float | None = None) -> Iterator[float]:
        """Floats that are easier to read than the value, the easiest first."""
        found = [0.0, 1.0, -1.0, self.low, self.high]
        if value is not None and math.isfinite(value):
            found += [float(f"{value:.{digits}e}") for digits in range(16)]
        return (it for it in map(self.form.nearest, found) if it in self)

    def length(self, value: float) -> tuple[int, bool]:
        """How hard a float is to read."""
        return len(shortest(value, self.form).lstrip("-")), math.copysign(1, value) < 0

    def sample(self, random: Random) -> float:
        form = self.form
        low, high = max(self.low, -form.largest), min(self.high, form.largest)
        while True:
            between = low / 2 + high / 2 + (high / 2 - low / 2) * random.uniform(-1, 1)
            options = [
                between,
                float(f"{between:.{random.randrange(4)}e}"),
                round(random.uniform(-10, 10), random.randrange(3)),
                form.from_rank(random.randint(form.rank(self.low), form.rank(self.high))),
                random.choice([self.low, self.high, low, high, 0.0, -0.0, 1.0, math.nan]),
            ]
            if (found := form.nearest(random.choice(options))) in self:
                return found


def shortest(value: float, form: Format) -> str:
    """The shortest decimal that Python and then the format round to this float."""
    decimals = (float(f"{value:.{digits}e}") for digits in range(17))
    return repr(next((it for it in decimals if form.nearest(it) == value), value))


@dataclass(frozen=True)
class Integers:
    low: int | float
    high: int | float

    def __contains__(self, value: object) -> bool:
        return type(value) is int and self.low <= value <= self.high

    def unknown(self, record: Record) -> Unknown:
        x = record.fresh(INT, "input")
        parts = [apply("<=", integer(self.low), x)] if isinstance(self.low, int) else []
        parts += [apply("<=", x, integer(self.high))] if isinstance(self.high, int) else []
        return Unknown(x, from_int(Int(x, self.low, self.high)), every(*parts))

    def read(self, value: Term) -> int:
        return int(value.value)

    def simpler(self, value: int | None = None) -> Iterator[int]:
        found: list[Any] = [0, 1, -1, self.low, self.high]
        if value is not None:
            digits = range(min(value.bit_length() // 3, 400), 0, -1)
            found += [
                *range(2, 100),
                *(round(value, -it) for it in digits),
                value // 10,
                value // 2,
            ]
        return (it for it in found if it in self)

    def length(self, value: Any) -> tuple[int, bool]:
        return abs(value), value < 0

    def sample(self, random: Random) -> int:
        centre, reach = next(self.simpler()), 2 ** random.choice([2, 4, 8, 16, 32, 64, 128])
        low, high = int(max(self.low, centre - reach)), int(min(self.high, centre + reach))
        return random.choice([low, high]) if random.random() < 0.2 else random.randint(low, high)


@dataclass(frozen=True)
class Booleans:
    def __contains__(self, value: object) -> bool:
        return type(value) is bool

    def unknown(self, record: Record) -> Unknown:
        x = record.fresh(BOOL, "input")
        return Unknown(x, Bool(x), every())

    def read(self, value: Term) -> bool:
        return bool(value.value)

    def simpler(self, value: bool | None = None) -> Iterator[bool]:
        return iter([False])

    def length(self, value: Any) -> tuple[int, bool]:
        return 0, value

    def sample(self, random: Random) -> bool:
        return random.random() < 0.5


Domain = Floats | Integers | Booleans
