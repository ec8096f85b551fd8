"""What tests take from pytest: `approx`, `raises` and `fail`."""

from __future__ import annotations

import math
import re
from typing import Any

import pytest

from .. import texts
from ..comparisons import Comparable
from ..contexts import Context
from ..registry import PRELUDES, model
from ..run import Run
from ..statements import known_classes
from ..values import Model, Unsupported
from .intrinsics import lacking

PRELUDES.add(__file__)


def is_near(actual: Any, expected: Any, relative: Any, absolute: Any) -> Any:
    """`actual == approx(expected)`. It is interpreted."""
    if type(expected).__name__ == "ndarray":
        if type(actual).__name__ != "ndarray" or actual.shape != expected.shape:
            lacking("`approx` of an array beside something of another shape")
        return is_near(actual.ravel().tolist(), expected.ravel().tolist(), relative, absolute)
    if isinstance(expected, (list, tuple)):
        if not isinstance(actual, (list, tuple)) and type(actual).__name__ != "ndarray":
            lacking("`approx` of a sequence beside something else")
        if any(isinstance(it, (list, tuple)) for it in expected):
            lacking("`approx` of nested sequences")
        pairs = zip(actual, expected)
        return len(actual) == len(expected) and all(
            is_near(*it, relative, absolute) for it in pairs
        )
    if type(actual).__name__ == "ndarray":
        return all(is_near(it, expected, relative, absolute) for it in actual.ravel())
    if not (is_real(actual) and is_real(expected)):
        lacking("`approx` of something else than integers and floats")
    if actual == expected or not math.isfinite(expected):
        return actual == expected
    tolerance = 1e-12 if absolute is None else absolute
    scaled = (1e-6 if relative is None else relative) * abs(expected)
    if not (tolerance >= 0 and scaled >= 0):
        lacking("`approx` with a negative tolerance")
    if relative is not None or absolute is None:
        tolerance = max(scaled, tolerance)
    return abs(expected - actual) <= tolerance


def is_real(value: Any) -> bool:
    return type(value).__name__ in ("float", "int", "float64", "float32", "float16", "int64")


@model(pytest.approx, splits=False)
def approx(run: Run, expected: Any, rel: Any = None, abs: Any = None) -> Comparable:
    return Comparable(Model(lambda run, actual: run.call(is_near, actual, expected, rel, abs)))


class Raises(Context):
    name = "pytest.raises"

    def __init__(self, run: Run, kinds: Any, pattern: Any) -> None:
        self.run, self.kinds, self.pattern = run, known_classes(kinds), pattern
        run.heap.create(self, ())

    def catches(self, error: BaseException) -> bool:
        return isinstance(error, self.kinds)

    def handle(self, error: BaseException) -> None:
        self.run.heap.write(self, (error,))
        if self.pattern is not None:
            if (message := texts.message(self.run, error)) is None:
                raise Unsupported("`match` of a message that is not known")
            if not re.search(self.pattern, message):
                self.run.throw(AssertionError())

    def attribute(self, name: str) -> Any:
        caught = self.run.heap.read(self)
        if name not in ("value", "type") or type(caught) is not tuple or not caught:
            return super().attribute(name)
        return caught[0] if name == "value" else self.run.each(type, caught[0])

    def otherwise(self) -> None:
        fail(self.run)


@model(pytest.raises)
def raises(run: Run, expected_exception: Any, *, match: Any = None) -> Raises:
    if match is not None and type(match) is not str:
        raise Unsupported("this `match`")
    return Raises(run, expected_exception, match)


@model(pytest.fail, splits=False)
def fail(run: Run, reason: Any = "") -> None:
    run.throw(pytest.fail.Exception())
