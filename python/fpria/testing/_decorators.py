"""`given`, `example` and `assume`, and what a verdict means to the test's runner."""

from __future__ import annotations

import functools
import inspect
import linecache
import sys
import unittest
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NoReturn, TypeVar

from .._inputs.sources import Rejected
from .._inputs.strategies import InvalidArgument, SearchStrategy, checked
from .._native import Error
from .._translate import operators
from .._translate.formulas import negation
from .._translate.registry import model
from .._translate.run import Run
from . import _display, _outcomes
from ._settings import options_of
from ._settle import Open, Proved, Refuted, settle
from ._trials import Claim, failures

Test = TypeVar("Test", bound=Callable[..., Any])
NAMED = (inspect.Parameter.POSITIONAL_OR_KEYWORD, inspect.Parameter.KEYWORD_ONLY)


class Unsettled(Error):
    """Under `strict`: a test was neither proved nor refuted."""


class Unsatisfiable(Error):
    """No input meets a test's assumptions."""


def assume(condition: object) -> bool:
    """Leaves out the inputs of which the condition is false."""
    if not condition:
        raise Rejected
    return True


def reject() -> None:
    """Leaves out this input."""
    assume(False)


@model(assume, splits=False)
def assume_in_run(run: Run, condition: Any) -> bool:
    run.reject_if(negation(operators.truth(run, condition)))
    return True


class example:
    """A decorator with an input that is always tried, whether or not the strategies have it."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        if bool(args) == bool(kwargs):
            raise InvalidArgument("an example has its values either in order or by name")
        self._args, self._kwargs = args, kwargs
        self._expected: Any = None

    def __call__(self, test: Test) -> Test:
        vars(test)["_fpria_examples"] = [self, *vars(test).get("_fpria_examples", [])]
        return test

    def via(self, whence: str, /) -> example:
        """The same example. Where it came from is only for the reader."""
        return self

    def xfail(
        self, condition: bool = True, *, reason: str = "", raises: Any = BaseException
    ) -> example:
        """The same example, which has to raise."""
        other = example(*self._args, **self._kwargs)
        other._expected = raises if condition else None
        return other

    def _try(self, claim: Claim) -> None:
        __tracebackhide__ = True
        inputs = by_name(claim.function, self._args, self._kwargs, "example")
        if inputs.keys() != claim.strategies.keys():
            raise InvalidArgument(
                f"an example has {', '.join(inputs)}, but given has {', '.join(claim.strategies)}"
            )
        note = _display.failing_case(claim.function.__name__, inputs)
        try:
            claim.function(*claim.arguments, **claim.keywords, **inputs)
            if self._expected is None:
                return
        except (Rejected, unittest.SkipTest) as error:
            if isinstance(error, Rejected):
                return
            raise
        except failures() as error:
            if self._expected is None or not isinstance(error, self._expected):
                fail(error, note)
            return
        fail(AssertionError("an example that has to raise did not"), note)


def by_name(
    test: Callable[..., Any], args: Sequence[Any], kwargs: Mapping[str, Any], what: str
) -> dict[str, Any]:
    """Values in order belong to the last parameters, so that `self` and fixtures come first."""
    parameters = inspect.signature(test).parameters.values()
    names = [it.name for it in parameters if it.kind in NAMED]
    takes_any = any(it.kind is it.VAR_KEYWORD for it in parameters)
    if len(args) > len(names):
        raise InvalidArgument(
            f"{what} has {len(args)} arguments, but {test.__name__} takes {len(names)}"
        )
    if unknown := [it for it in kwargs if it not in names and not takes_any]:
        raise InvalidArgument(f"{what} has `{unknown[0]}`, which {test.__name__} does not take")
    return dict(zip(names[len(names) - len(args) :], args)) | dict(kwargs)


def given(
    *args: SearchStrategy[Any], **kwargs: SearchStrategy[Any]
) -> Callable[[Callable[..., Any]], Callable[..., None]]:
    """Makes a function a test that it returns for every input of the strategies."""

    def decorate(function: Callable[..., Any]) -> Callable[..., None]:
        if bool(args) == bool(kwargs):
            raise InvalidArgument("given takes strategies either in order or by name")
        if inspect.iscoroutinefunction(function) or inspect.isgeneratorfunction(function):
            raise InvalidArgument(f"{function.__name__} would not be run by a call")
        strategies = {
            key: checked(it, f"`{key}`")
            for key, it in by_name(function, args, kwargs, "given").items()
        }
        # The file may be edited while the tests run.
        if code := getattr(function, "__code__", None):
            linecache.checkcache(code.co_filename)
            linecache.getlines(code.co_filename)

        @functools.wraps(function)
        def test(*arguments: Any, **keywords: Any) -> None:
            __tracebackhide__ = True
            conclude(test, Claim(function, strategies, arguments, keywords))

        own = inspect.signature(function)
        rest = [it for it in own.parameters.values() if it.name not in strategies]
        vars(test)["__signature__"] = own.replace(parameters=rest)
        return test

    return decorate


def conclude(test: Callable[..., Any], claim: Claim) -> None:
    __tracebackhide__ = True
    options = options_of(test)
    try:
        for it in vars(test).get("_fpria_examples", []):
            it._try(claim)
    except failures():
        _outcomes.note("refuted")
        raise
    verdict = settle(claim, options)
    if isinstance(verdict, Proved):
        _outcomes.note("proved", _display.in_words(verdict.assumptions))
    elif isinstance(verdict, Refuted):
        _outcomes.note("refuted")
        fail(verdict.error, _display.failing_case(test.__name__, verdict.inputs))
    elif isinstance(verdict, Open):
        _outcomes.note("not settled", verdict.reason)
        if options.strict:
            raise Unsettled(verdict.reason)
        if pytest := sys.modules.get("pytest"):
            pytest.skip(verdict.reason)
        raise unittest.SkipTest(verdict.reason)
    else:
        raise Unsatisfiable(f"no input meets the assumptions of {test.__name__}")


def fail(error: BaseException, note: str) -> NoReturn:
    __tracebackhide__ = True
    # This is what `add_note` does, which Python 3.10 lacks.
    vars(error).setdefault("__notes__", []).append(note)
    raise error
