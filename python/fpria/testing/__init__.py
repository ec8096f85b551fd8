"""Hypothesis's tests, settled for every input.

A test passes only if it is proved. It fails on a real call, or is skipped with the reason.
"""

from .._inputs.strategies import InvalidArgument
from . import strategies
from ._decorators import Unsatisfiable, Unsettled, assume, example, given, reject
from ._inert import HealthCheck, Phase, Verbosity, event, note, seed, target
from ._settings import settings
from .strategies import *

__all__ = [
    "HealthCheck", "InvalidArgument", "Phase", "Unsatisfiable", "Unsettled", "Verbosity", "assume",
    "event", "example", "given", "note", "reject", "seed", "settings", "strategies", "target",
]  # fmt: skip
__all__ += strategies.__all__
