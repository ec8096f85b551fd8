"""Hypothesis's names that only steer or report its sampling, so that they have no effect here."""

from __future__ import annotations

import enum
from collections.abc import Callable
from typing import Any, TypeVar

Test = TypeVar("Test", bound=Callable[..., Any])

HealthCheck = enum.Enum(
    "HealthCheck",
    "data_too_large filter_too_much too_slow large_base_example function_scoped_fixture "
    "differing_executors nested_given",
)
Phase = enum.Enum("Phase", "explicit reuse generate target shrink explain")
Verbosity = enum.Enum("Verbosity", "quiet normal verbose debug")


def note(value: object) -> None:
    """Has no effect."""


def event(value: object, payload: object = "") -> None:
    """Has no effect."""


def target(observation: float, *, label: str = "") -> float:
    """Gives the observation."""
    return observation


def seed(seed: object) -> Callable[[Test], Test]:
    """A decorator without effect."""
    return lambda test: test
