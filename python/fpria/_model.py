"""Models. Each is a value of its own, which no later use of its solver changes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from . import _native
from ._errors import lacking
from ._logic import And, If
from ._native import Error, Term
from ._operators import FUNCTIONS, LITERALS
from ._recursion import recursive_functions, unfold
from ._symbols import Const, Var
from ._terms import AstVector, ExprRef, FuncDeclRef, SortRef, as_infix, declaration, native, wrap
from ._walk import walk

__all__ = ["FuncEntry", "FuncInterp", "ModelRef"]


@dataclass(frozen=True, eq=False, repr=False)
class FuncEntry:
    """A function's result for certain arguments."""

    _terms: list[Any]

    def num_args(self) -> int:
        """How many arguments there are."""
        return len(self._terms) - 1

    def arg_value(self, place: int) -> Any:
        """One argument."""
        return self._terms[:-1][place]

    def value(self) -> Any:
        """The result."""
        return self._terms[-1]

    def as_list(self) -> list[Any]:
        """The arguments, and then the result."""
        return list(self._terms)

    def __repr__(self) -> str:
        return repr(self._terms)


@dataclass(frozen=True, eq=False, repr=False)
class FuncInterp:
    """A function in a model: some entries, and a term for all other arguments."""

    _arity: int
    _entries: list[list[Any]]
    _otherwise: Any

    def arity(self) -> int:
        """How many arguments it takes."""
        return self._arity

    def num_entries(self) -> int:
        """How many entries there are."""
        return len(self._entries)

    def entry(self, place: int) -> FuncEntry:
        """One entry."""
        return FuncEntry(self._entries[place])

    def else_value(self) -> Any:
        """The result without an entry. `Var(0)` in it is the first argument."""
        return self._otherwise

    def as_list(self) -> list[Any]:
        """The entries, and then `else_value`."""
        return [*map(list, self._entries), self._otherwise]

    def __repr__(self) -> str:
        keys = [it[0] if self._arity == 1 else tuple(it[:-1]) for it in self._entries]
        rows = [f"{key} -> {it[-1]}" for key, it in zip(keys, self._entries)]
        return f"[{', '.join([*rows, f'else -> {as_infix(self._otherwise._term)}'])}]"


def open_results(root: Term, has: Callable[[Term], bool]) -> Iterator[Term]:
    """The operations on values in a term, and the calls on values of functions that a model has."""
    values = set[Term]()
    for term in walk(root):
        operator, _, arguments = term.split()
        if operator == "symbol":
            if term.sort.kind == "Function" and has(term):
                values.add(term)
        elif operator != "pattern" and values >= {*arguments}:
            if operator in LITERALS:
                values.add(term)
            else:
                yield term


class ModelRef:
    """A value for each symbol of the formulas that were checked."""

    def __init__(self, model: _native.Model, declared: Iterable[Term] = ()) -> None:
        self._model = model
        # The symbols that no formula has, but that a script declared.
        self._others = dict.fromkeys(it for it in declared if not model.has(it))

    @cached_property
    def _symbols(self) -> list[FuncDeclRef]:
        found = map(declaration, [*self._model.symbols(), *self._others])
        return sorted(found, key=lambda it: bool(it.parameters))

    @cached_property
    def _namesakes(self) -> list[Term]:
        """The symbols that hide an elementary function."""
        return [it for it in self._model.symbols() if it.name in FUNCTIONS]

    def _has(self, symbol: Term) -> bool:
        return symbol in self._others or self._model.has(symbol)

    def _evaluate(self, term: Term, kept: list[Term]) -> Term:
        """What is left beside the `kept` symbols may have parts such as `1 / 0`, which only the
        model has a value for. One that is irrational, such as `Sqrt(2)`, stays."""
        term, asked = self._model.evaluate(term, kept), set[Term]()
        while kept and (parts := [it for it in open_results(term, self._has) if it not in asked]):
            asked.update(parts)
            rules = []
            for part in parts:
                with suppress(Error):
                    value = self._model.evaluate(part, [])
                    rules += [(part, value)] if value.is_value or part.sort.kind != "Real" else []
            term = term.substitute(rules).simplify()
        return term

    def eval(self, term: ExprRef, model_completion: bool = False) -> Any:
        """A term's value. Symbols that the model lacks stay, unless they are to be completed."""
        root = native(term)
        functions = recursive_functions([root])
        functions = {it: functions[it] for it in functions if not self._model.has(it)}

        def evaluate(term: Term) -> Term:
            if model_completion and not functions:
                return self._model.evaluate(term, [])
            lacked = [it for it in _native.free_symbols([term]) if not self._has(it)]
            kept = [it for it in lacked if it in functions] if model_completion else lacked
            return self._evaluate(term, kept)

        return wrap(unfold(root, functions, evaluate))

    evaluate = eval

    def decls(self) -> list[FuncDeclRef]:
        """The constants, and then the functions."""
        return list(self._symbols)

    def _table(self, function: FuncDeclRef, symbol: Term, parameters: list[Any]) -> FuncInterp:
        entries, otherwise = self._model.table(symbol, [it._term for it in parameters])
        return FuncInterp(function.arity(), [[*map(wrap, it)] for it in entries], wrap(otherwise))

    def get_interp(self, key: ExprRef | FuncDeclRef) -> Any:
        """A constant's value, a function's `FuncInterp`, or `None` if the model lacks it."""
        if isinstance(key, ExprRef) and key._term.name is not None:
            return wrap(self._model.evaluate(key._term, [])) if self._has(key._term) else None
        if not isinstance(key, (ExprRef, FuncDeclRef)):
            raise Error(f"expected a constant or a function, found {key!r}")
        if isinstance(key, ExprRef) and key.num_args():
            raise Error(f"a model is indexed by constants and functions; use `eval` for {key}")
        function = key.decl() if isinstance(key, ExprRef) else key
        if function._leaf is None or function._leaf.name is None or not self._has(function._leaf):
            return None
        if not function.parameters:
            return self.get_interp(function())
        parameters = [Var(place, sort) for place, sort in enumerate(function.parameters)]
        return self._table(function, function._leaf, parameters)

    def _universes(self) -> dict[SortRef, list[Any]]:
        terms: list[ExprRef] = []
        for value in map(self.get_interp, self):
            if isinstance(value, FuncInterp):
                terms += [*(it for entry in value._entries for it in entry), value._otherwise]
            else:
                terms.append(value)
        parts = {it for root in terms for it in walk(root._term)}
        elements = [it for it in parts if it.is_value and it.sort.kind == "Declared"]
        found: dict[SortRef, list[Any]] = {}
        for element in map(wrap, sorted(elements, key=lambda it: (it.sort.name, it.value))):
            found.setdefault(element.sort(), []).append(element)
        return found

    def sorts(self) -> list[SortRef]:
        """The declared sorts of which the model has elements."""
        return list(self._universes())

    def num_sorts(self) -> int:
        """How many of `sorts` there are."""
        return len(self.sorts())

    def get_sort(self, place: int) -> SortRef:
        """One of `sorts`."""
        return self.sorts()[place]

    def get_universe(self, sort: SortRef) -> AstVector | None:
        """The elements of a declared sort that occur in the symbols' values."""
        elements = self._universes().get(sort)
        return None if elements is None else AstVector(elements)

    def _definition(self, symbol: FuncDeclRef) -> str:
        parameters = [Const(f"x!{place}", sort) for place, sort in enumerate(symbol.parameters)]
        if parameters and symbol._leaf is not None:
            table = self._table(symbol, symbol._leaf, parameters)
            body = table._otherwise
            for *key, result in reversed(table._entries):
                tests = [x == y for x, y in zip(parameters, key)]
                body = If(And(tests) if tests[1:] else tests[0], result, body)
        else:
            body = self.get_interp(symbol)
        rows = " ".join(f"({it} {it.sort().sexpr()})" for it in parameters)
        name = _native.write([symbol._leaf])[1][0] if symbol._leaf is not None else symbol.label
        text = _native.write([body._term, *self._namesakes])[1][0]
        return f"  (define-fun {name} ({rows}) {symbol.result._sort} {text})\n"

    def sexpr(self) -> str:
        """The definitions in SMT-LIB."""
        return f"(\n{''.join(map(self._definition, self))})"

    def update_value(self, symbol: object, value: object) -> None:
        """Not available: a model never changes."""
        raise lacking("models that change; use `substitute`")

    def translate(self, target: object = None) -> ModelRef:
        """Itself."""
        return self

    __copy__ = __deepcopy__ = translate

    def __getitem__(self, key: ExprRef | FuncDeclRef | SortRef | int) -> Any:
        """A symbol's meaning or `None`, a sort's elements, or the symbol at a place."""
        if isinstance(key, int):
            return self._symbols[key]
        return self.get_universe(key) if isinstance(key, SortRef) else self.get_interp(key)

    def __contains__(self, key: object) -> bool:
        symbol = key._term if isinstance(key, ExprRef) else getattr(key, "_leaf", None)
        return symbol is not None and self._has(symbol)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self._symbols)

    def __len__(self) -> int:
        return len(self._symbols)

    def __repr__(self) -> str:
        return f"[{', '.join(f'{it} = {self[it]}' for it in self)}]"
