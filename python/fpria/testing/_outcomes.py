"""Passes each verdict to whoever keeps count, as pytest's plugin does."""

from __future__ import annotations

from collections.abc import Callable

LISTENERS: list[Callable[[str, str], None]] = []


def note(verdict: str, detail: str = "") -> None:
    for listener in LISTENERS:
        listener(verdict, detail)
