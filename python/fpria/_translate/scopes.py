"""Variables: which scope a name belongs to, and what it holds."""

from __future__ import annotations

import ast
import builtins
import types
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from . import objects
from .run import Run
from .source import Definition
from .values import UNBOUND, Names, Symbolic, Unsupported


def own_nodes(node: ast.AST) -> Iterator[ast.AST]:
    """What a function runs in its own scope, without the targets of comprehensions."""
    for child in ast.iter_child_nodes(node):
        if isinstance(node, ast.comprehension) and child is node.target:
            continue
        yield child
        if isinstance(child, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda)):
            yield from (it for it in own_nodes(child.args) if not isinstance(it, ast.arg))
        elif not isinstance(child, ast.ClassDef):
            yield from own_nodes(child)


@dataclass(frozen=True)
class Layout:
    own: frozenset[str]
    of_module: frozenset[str] = frozenset()
    is_generator: bool = False


@lru_cache(maxsize=1024)
def layout_of(definition: Definition) -> Layout:
    nodes, bound = list(own_nodes(definition)), set()
    for it in nodes:
        if isinstance(it, ast.Name) and not isinstance(it.ctx, ast.Load):
            bound.add(it.id)
        elif isinstance(it, ast.arg):
            bound.add(it.arg)
        elif isinstance(it, ast.alias):
            bound.add(it.asname or it.name.partition(".")[0])
        elif isinstance(name := getattr(it, "name", None) or getattr(it, "rest", None), str):
            bound.add(name)
    of_module = {name for it in nodes if isinstance(it, ast.Global) for name in it.names}
    outer = {name for it in nodes if isinstance(it, ast.Nonlocal) for name in it.names}
    is_generator = any(isinstance(it, (ast.Yield, ast.YieldFrom)) for it in nodes)
    return Layout(frozenset(bound - of_module - outer), frozenset(of_module), is_generator)


@dataclass(eq=False)
class Scope:
    """The variables of a call or a comprehension. The heap has their values."""

    layout: Layout
    outer: Any
    """A scope, or around the outermost the real function, with its cells and its module."""

    @property
    def function(self) -> Any:
        return self.outer.function if isinstance(self.outer, Scope) else self.outer

    def home_of(self, name: str) -> Scope | None:
        if name in self.layout.own:
            return self
        is_outside = name in self.layout.of_module or not isinstance(self.outer, Scope)
        return None if is_outside else self.outer.home_of(name)

    def is_global(self, name: str) -> bool:
        is_nested = isinstance(self.outer, Scope)
        return name in self.layout.of_module or is_nested and self.outer.is_global(name)

    def load(self, run: Run, name: str) -> Any:
        if (home := self.home_of(name)) is not None:
            error = UnboundLocalError if home is self else NameError
            value = run.heap.read(home).values.get(name, UNBOUND)
            return objects.where_bound(
                run, value, lambda it: run.throw(error()) if it is UNBOUND else it
            )
        function = self.function
        if name in function.__code__.co_freevars and not self.is_global(name):
            cells = dict(zip(function.__code__.co_freevars, function.__closure__ or ()))
            try:
                return cells[name].cell_contents
            except ValueError:
                run.throw(NameError())
        for names in (function.__globals__, vars(builtins)):
            if name in names:
                return names[name]
        run.throw(NameError())

    def store(self, run: Run, name: str, value: Any) -> None:
        if (home := self.home_of(name)) is None:
            raise Unsupported(f"a change to `{name}`, which outlives the call")
        run.heap.write(home, Names(run.heap.read(home).values | {name: value}))


def new_scope(
    run: Run, layout: Layout, outer: Scope | types.FunctionType, values: Mapping[str, Any]
) -> Scope:
    scope: Scope = run.heap.create(Scope(layout, outer), Names(dict(values)))
    return scope


@dataclass(eq=False)
class Closure(Symbolic):
    """A function of the user's, with its source."""

    definition: Definition
    outer: Scope | types.FunctionType
    defaults: tuple[Any, ...]
    keyword_defaults: Mapping[str, Any]
    kind: type = types.FunctionType
