"""The table of the functions, methods and attributes that the translation supplies itself."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

Function = TypeVar("Function", bound=Callable[..., Any])


class Entry(NamedTuple):
    original: Any
    """Held, so that no other object gets its identity."""
    function: Callable[..., Any]
    signature: inspect.Signature
    splits: bool
    """It is called for each alternative of its arguments."""
    is_first: bool
    """It is used even if all the arguments are known."""


MODELS: dict[int, Entry] = {}
# The files of the functions that are written out. What happens there is ascribed to the caller.
PRELUDES: set[str] = set()


def model(
    *originals: Any, splits: bool = True, is_first: bool = False
) -> Callable[[Function], Function]:
    """Has a function, which takes the run first, stand for others. `None` is passed over."""

    def register(function: Function) -> Function:
        for it in originals:
            if it is not None:
                MODELS[id(it)] = Entry(it, function, inspect.signature(function), splits, is_first)
        return function

    return register


def written_out(*originals: Any) -> Callable[[Function], Function]:
    """Has a function in plain Python, which is interpreted, stand for others."""

    def register(function: Function) -> Function:
        PRELUDES.add(function.__code__.co_filename)

        def call(run: Any, /, *arguments: Any, **keywords: Any) -> Any:
            return run.call(function, *arguments, **keywords)

        own = inspect.signature(function)
        run = inspect.Parameter("run", inspect.Parameter.POSITIONAL_ONLY)
        signature = own.replace(parameters=[run, *own.parameters.values()])
        MODELS.update(
            {id(it): Entry(it, call, signature, False, False) for it in originals if it is not None}
        )
        return function

    return register
