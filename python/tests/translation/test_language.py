"""Statements, objects and calls, against the interpreter."""

# ruff: noqa: B007, B023
import copy
import dataclasses
import enum
import functools
import math
from collections import deque, namedtuple
from dataclasses import InitVar, dataclass, field
from operator import itemgetter
from typing import NamedTuple

import numpy as np
import pytest
from fpria._translate import scalars
from oracle import Between, compare

PROGRAMS = []
GAINS, OFFSETS = {"low": 0.5, "high": 2.0}, np.array([1.0, 2.0])
Pair = namedtuple("Pair", "first second", defaults=[1.0])


class Reading(NamedTuple):
    value: float
    count: int = 0

    def doubled(self):
        return self._replace(value=2 * self.value)


class Mode(enum.Enum):
    OFF = 0
    ON = 1


@dataclass(frozen=True, order=True)
class Vector:
    x: float
    y: float = 0.0

    def __add__(self, other):
        return (
            Vector(self.x + other.x, self.y + other.y)
            if isinstance(other, Vector)
            else NotImplemented
        )

    def __rmul__(self, factor):
        return dataclasses.replace(self, x=factor * self.x)

    def __neg__(self):
        return Vector(-self.x, -self.y)

    @property
    def size(self):
        return abs(self.x) + abs(self.y)

    @classmethod
    def diagonal(cls, x):
        return cls(x, x)


@dataclass(slots=True)
class Tank:
    level: float
    spill: InitVar[float] = 0.0
    history: list = field(default_factory=list)

    def __post_init__(self, spill):
        if self.level < -2:
            raise TooLow(self.level)
        self.level -= spill


class TooLow(ValueError):
    def __init__(self, level):
        super().__init__(f"the level is {level:.2f}")
        self.level = level


class Base:
    scale = 2

    def __init__(self, x):
        self.__own = x

    def read(self):
        return self.__own * self.scale

    @staticmethod
    def half(x):
        return x / 2


class Derived(Base):
    def __init__(self, x):
        super().__init__(x + 1)

    def read(self):
        return super().read() - 1

    def __call__(self, y):
        return self.half(y)

    def __getitem__(self, place):
        return [1, 2][place]

    def __len__(self):
        return int(self.read() > 0)

    @functools.cached_property
    def kept(self):
        return [self.read()]


def twice(function):
    @functools.wraps(function)
    def wrapper(*arguments, **keywords):
        return 2 * function(*arguments, **keywords)

    return wrapper


@twice
def weighted(x, /, y=2, *rest, gain=1.0, **others):
    return gain * x + y + len(rest) + len(others)


def program(function):
    PROGRAMS.append(function)
    return function


@program
def jumps(x, y, n):
    total = 0
    for step in range(n):
        if step == 1:
            continue
        if total > x:
            break
        if total < y:
            return total, step
        total += 1.5
    else:
        total = None
    return total


@program
def bounded_while(x, y, n):
    while n != 0:
        n -= 1 if n > 0 else -1
        x = x / 2 + n
    return x


@program
def maybe_unbound(x, y, n):
    if x > 0:
        z = y
    if n > 2:
        del x
    return z + x


@program
def handlers(x, y, n):
    log = []
    try:
        try:
            log.append(math.sqrt(x) / y)
            return [1, 2][n], log
        except ZeroDivisionError:
            log.append(1)
            raise
        finally:
            log.append(2)
    except (ValueError, ZeroDivisionError) as error:
        log.append(isinstance(error, ValueError))
    finally:
        if n == 3:
            return 0, log  # noqa: B012
    return log


@program
def aliases(x, y, n):
    first, second = [x], [y, y]
    either = first if n > 0 else second
    either.append(n)
    either += [1]
    rows = [[0] * 2] * 2
    rows[n % 2][1] = x
    return first, second, rows, either is first


@program
def unpacking(x, y, n):
    first, *middle, (a, b) = [x, *([y] * n), (n, x)]
    a, b = b, a
    c, d = middle
    return first, middle, a, b, c + d


@program
def closures(x, y, n):
    def add(step=y):
        nonlocal x
        x += step

    if n:
        add()
    add(step=1)
    late = [lambda: it for it in (x, y)]
    return x, late[0](), [last := it * 2 for it in (x, y) if it], last


@program
def lambdas_on_one_line(x, y, n):
    return TABLE[n % 2](x)


TABLE = [lambda x: x + 1, lambda x: x - 1]


@program
def generators(x, y, n):
    def halves(value):
        for _ in range(3):
            if value < 0:
                return
            yield value
            value /= 2
        yield from (1 / y, n)

    for it in halves(x):
        if it < 1:
            return it
    return None


@program
def recursion(x, y, n):
    def power(count):
        return 1 if count <= 0 else x * power(count - 1)

    return power(n)


@program
def arguments(x, y, n):
    if n < 0:
        return weighted(y=1)
    return weighted(x), weighted(x, y, 1, 2, gain=y), weighted(*[x, y], **{"x": 1, "gain": 2})


@program
def dictionaries(x, y, n):
    table = {"a": x, 1: y, **GAINS}
    if x > y:
        table["b"] = n
    table["a"] += table.get("b", 0.5)
    return table["a"], "b" in table, len(table), [it * x for it in GAINS.values()], table[n]


@program
def frozen_dataclasses(x, y, n):
    v = Vector(x) + Vector.diagonal(y)
    for _ in range(n):
        if v.size > 2:
            v = 0.5 * -v
    if n == -1:
        v.x = 0
    if n == -2:
        v + 1
    return v.x, v.size, v == Vector(x + y, y), v != Vector(1), v < Vector(1, 1)


@program
def changing_dataclasses(x, y, n):
    try:
        tank, other = Tank(x, y), Tank(0)
    except TooLow as error:
        return error.level
    (tank if n else other).history.append(tank.level)
    if n == 3:
        tank.unknown = 1
    return tank.history, other.history


@program
def classes(x, y, n):
    it = Derived(x)
    if n > 1:
        it.scale, it.extra = y, 1
    it.kept.append(n)
    return it.read(), it(y), bool(it), it.kept, hasattr(it, "extra"), it[n % 3]


@program
def records(x, y, n):
    reading = Reading(x, n).doubled() if x > y else Reading(value=y)
    first, second = Pair(reading.value)
    mode = Mode.ON if n else Mode.OFF
    return first + second, reading.count, mode is Mode.ON, mode == Mode(0), mode.value


@program
def expected_errors(x, y, n):
    try:
        with pytest.raises(ArithmeticError), np.errstate(all="ignore"):
            x = (OFFSETS / x)[n] + 1 / y
    except BaseException as error:
        return isinstance(error, IndexError), x


@program
def windows(x, y, n):
    window = deque([x], maxlen=3)
    for step in range(n):
        (window.append if y > step else window.appendleft)(step + y)
    last = window.pop() if n else window.popleft()
    return last, list(window), len(window), window.maxlen, max(window), window[n - 3]


class Countdown:
    def __init__(self, start):
        self.start = start

    def __iter__(self):
        yield from range(self.start, 0, -1)


@program
def iterables_and_copies(x, y, n):
    first = Countdown(n)
    second = copy.copy(first)
    second.start += 1
    items = [x]
    items *= n
    return list(first), list(second), next(iter(items)), max([(x, 1), (y, 2)], key=itemgetter(0))


@program
def caught_errors(x, y, n):
    with pytest.raises(TooLow) as caught:
        raise TooLow(x) if n else TooLow(y)
    with pytest.raises(ValueError, match="lo") as other:
        raise ValueError("low")
    return caught.value.level, caught.type is TooLow, str(other.value), other.value.args


@program
def messages(x, y, n):
    assert x > y, f"{x:.3f} is below {y!r} " + "by %g" % (y - x)  # noqa: UP031
    print(x, [y], str(n))
    return f"{3:02d}" if n else "other"


@pytest.mark.parametrize("function", PROGRAMS)
def test_program(function):
    compare(function, float, float, Between(-3, 4), least_covered=1)


def test_a_wrong_translation_is_noticed(monkeypatch):
    monkeypatch.setitem(scalars.ROUNDED, "/", scalars.ROUNDED["*"])
    with pytest.raises(AssertionError, match="unsat"):
        compare(bounded_while, float, float, Between(-3, 4))
