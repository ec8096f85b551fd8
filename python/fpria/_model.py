"""Models, which outlive the check that gave them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any

from ._read import items
from ._rewrite import simplify, substitute
from ._session import Session
from ._terms import ExprRef, FuncDeclRef, lacking, symbols


class ModelRef:
    """A value for each symbol of a solver."""

    def __init__(self, session: Session, is_current: Callable[[], bool]) -> None:
        self._session, self._is_current = session, is_current
        self._declared = dict(session.declared)
        [self._text] = session.run("(get-model)")

    def _evaluate(self, term: ExprRef) -> Any:
        if not self._is_current():
            self._session, self._is_current = Session(), lambda: True
            self._session.declared.update(self._declared)
            self._session.run("".join(items(self._text)) + "(check-sat)")
        return self._session.values([term])[0]

    def eval(self, term: ExprRef, model_completion: bool = False) -> Any:
        """A term's value. Constants that the model lacks stay, unless they are to be completed."""
        used = symbols([term])
        if model_completion or all(it.label in self._declared for it in used):
            return self._evaluate(term)
        constants = [it() for it in used if it.label in self._declared and not it.parameters]
        return simplify(substitute(term, [(it, self._evaluate(it)) for it in constants]))

    evaluate = eval

    def decls(self) -> list[FuncDeclRef]:
        """The symbols."""
        return list(self._declared.values())

    def sexpr(self) -> str:
        """The definitions in SMT-LIB."""
        return self._text

    def __getitem__(self, key: ExprRef | FuncDeclRef | int) -> Any:
        """A constant's value or `None`, or the symbol at a place."""
        if isinstance(key, int):
            return self.decls()[key]
        symbol = key.decl() if isinstance(key, ExprRef) else key
        if symbol.parameters:
            raise lacking("tables of functions; evaluate an application, or see sexpr()")
        return self._evaluate(symbol()) if self._declared.get(symbol.label) == symbol else None

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __len__(self) -> int:
        return len(self._declared)

    def __repr__(self) -> str:
        rows = (f"{it} = {'...' if it.parameters else self[it]}" for it in self)
        return f"[{', '.join(rows)}]"
