"""How long a test may take, and what it may assume."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeVar

from .._inputs.strategies import InvalidArgument

Test = TypeVar("Test", bound=Callable[..., Any])
# Hypothesis's own, which say how it samples.
IGNORED = {
    "backend", "database", "deadline", "derandomize", "max_examples", "phases", "print_blob",
    "report_multiple_bugs", "stateful_step_count", "suppress_health_check", "verbosity",
}  # fmt: skip


@dataclass
class Options:
    timeout: float = 10
    strict: bool = False
    function_ulps: float | None = None


# What pytest's options say. A test's own settings come first.
DEFAULTS: dict[str, Any] = {}


class settings:
    """A decorator with a test's options. Those of Hypothesis are accepted, and have no effect.

    - `timeout`: the seconds for settling the test; 10 by default.
    - `strict`: a test that is not settled fails, and is not skipped.
    - `function_ulps`: how far off `exp`, `sin` and their like are taken to be at most.
    """

    _profiles: ClassVar[dict[str, settings]] = {}
    _loaded: ClassVar[dict[str, Any]] = {}

    def __init__(
        self,
        parent: settings | None = None,
        *,
        timeout: float | None = None,
        strict: bool | None = None,
        function_ulps: float | None = None,
        **others: object,
    ) -> None:
        if unknown := sorted(others.keys() - IGNORED):
            raise InvalidArgument(f"there is no setting `{unknown[0]}`")
        if timeout is not None and not (isinstance(timeout, (int, float)) and timeout > 0):
            raise InvalidArgument(f"timeout={timeout!r} is no positive number of seconds")
        if function_ulps is not None and not (
            isinstance(function_ulps, (int, float)) and 1 <= function_ulps <= 1e6
        ):
            raise InvalidArgument(f"function_ulps={function_ulps!r} is not between 1 and a million")
        own = {"timeout": timeout, "strict": strict, "function_ulps": function_ulps}
        inherited = parent._given if parent else {}
        self._given: dict[str, Any] = inherited | {
            key: it for key, it in own.items() if it is not None
        }

    def __call__(self, test: Test) -> Test:
        vars(test)["_fpria_settings"] = self._given
        return test

    @classmethod
    def register_profile(cls, name: str, parent: settings | None = None, **options: Any) -> None:
        """Gives settings a name."""
        cls._profiles[name] = cls(parent, **options)

    @classmethod
    def load_profile(cls, name: str) -> None:
        """Makes the settings of a name the defaults."""
        if name != "default" and name not in cls._profiles:
            raise InvalidArgument(f"no profile is called {name!r}")
        cls._loaded = cls._profiles.get(name, cls())._given


def options_of(test: Callable[..., Any]) -> Options:
    return replace(Options(), **settings._loaded | DEFAULTS | vars(test).get("_fpria_settings", {}))
