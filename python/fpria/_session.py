"""A solver in this process, which is spoken to in SMT-LIB."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from . import _native
from ._read import items, read_value
from ._terms import ExprRef, FuncDeclRef, symbols


class Session:
    """Declares each symbol when it is first used. Declarations outlive `pop`, as Python's do."""

    def __init__(self) -> None:
        self.run = _native.Session().run
        self.run("(set-option :global-declarations true)")
        self.declared: dict[str, FuncDeclRef] = {}

    def declare(self, declarations: Iterable[FuncDeclRef]) -> None:
        for it in declarations:
            if it.label not in self.declared:
                self.run(it.sexpr())
                self.declared[it.label] = it
            elif self.declared[it.label] != it:
                raise _native.Error(f"the name {it.label} is used with two different sorts")

    def text(self, term: ExprRef) -> str:
        self.declare(symbols([term]))
        return term.sexpr()

    def values(self, terms: Sequence[ExprRef]) -> list[Any]:
        """The terms' values in the model of the latest check."""
        [reply] = self.run(f"(get-value ({' '.join(map(self.text, terms))}))")
        return [read_value(items(pair)[1], term.sort()) for pair, term in zip(items(reply), terms)]
