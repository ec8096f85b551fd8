"""pytest's plugin: two options, and a summary of what was proved."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator
from typing import Any

import pytest

from .._inputs.strategies import InvalidArgument
from . import _outcomes
from ._settings import DEFAULTS, settings

VERDICTS = ("proved", "refuted", "not settled")
NOTED = pytest.StashKey[list[list[str]]]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("fpria")
    timeout, strict = (
        "the seconds for settling each test; 10 by default",
        "fail a test that is not settled",
    )
    group.addoption("--fpria-timeout", type=float, metavar="SECONDS", help=timeout)
    group.addoption("--fpria-strict", action="store_true", default=None, help=strict)


def pytest_configure(config: pytest.Config) -> None:
    try:
        given = settings(timeout=config.option.fpria_timeout, strict=config.option.fpria_strict)
    except InvalidArgument as error:
        raise pytest.UsageError(f"--fpria-{error}") from None
    outer = dict(DEFAULTS)
    DEFAULTS.update(given._given)
    config.add_cleanup(lambda: (DEFAULTS.clear(), DEFAULTS.update(outer))[0])  # type: ignore[func-returns-value]


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, Any, None]:
    noted = item.stash[NOTED] = []
    _outcomes.LISTENERS.append(lambda *it: noted.append([*it]))
    yield
    _outcomes.LISTENERS.pop()


@pytest.hookimpl(hookwrapper=True)
def pytest_runtest_makereport(item: pytest.Item, call: Any) -> Generator[None, Any, None]:
    report = (yield).get_result()
    # A report's attributes reach the main process of a distributed run.
    if call.when == "call":
        report.fpria = item.stash.get(NOTED, [])


def pytest_terminal_summary(terminalreporter: Any) -> None:
    reports = [it for each in terminalreporter.stats.values() for it in each]
    rows = [(it.nodeid, *row) for it in reports for row in getattr(it, "fpria", [])]
    if not rows:
        return
    terminalreporter.section("fpria")
    for name, verdict, detail in rows:
        if detail:
            text = f"proved, assuming {detail}" if verdict == "proved" else f"{verdict}: {detail}"
            terminalreporter.line(f"{name}: {text}")
    counts = Counter(it[1] for it in rows)
    terminalreporter.line(
        ", ".join(f"{counts[it]} {it}" for it in VERDICTS if counts[it] or it == "proved")
    )
