"""What statements do."""

from __future__ import annotations
import __future__

import abc
import ast
import importlib
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from . import iteration, objects, operators, origins, source
from .contexts import Context
from .expressions import SYMBOLS, Evaluator
from .formulas import negation
from .run import Handler, Meeting, Run
from .scopes import Scope
from .values import UNBOUND, Unsupported, type_name

LAZY_HINTS = __future__.annotations.compiler_flag
HINT_PARTS = (
    ast.Name, ast.Attribute, ast.Constant, ast.Subscript, ast.Tuple, ast.List, ast.BinOp,
    ast.BitOr, ast.Load,
)  # fmt: skip


class Within(NamedTuple):
    """What is around a statement, in its function."""

    loop: tuple[Meeting, ...] = ()
    """Where `break` and `continue` go."""
    error: BaseException | None = None
    """The exception that is being handled."""


class Executor(Evaluator):
    """Runs the body of one call. A method is named after the node that it takes."""

    def __init__(self, run: Run, scope: Scope, end: Meeting) -> None:
        super().__init__(run, scope)
        self.end = end

    def block(self, nodes: Sequence[ast.stmt], within: Within) -> None:
        for node in nodes:
            self.locate(node)
            method = getattr(self, type(node).__name__, None)
            if method is None:
                raise Unsupported(f"the statement `{ast.unparse(node).split()[0]}`")
            method(node, within)

    def Pass(self, node: ast.stmt, within: Within) -> None:
        pass

    Global = Nonlocal = Pass

    def Expr(self, node: ast.Expr, within: Within) -> None:
        if isinstance(node.value, ast.YieldFrom) and self.emit is not None:
            iteration.iterate(self.run, self.value(node.value.value), self.emit)
        else:
            self.value(node.value)

    def Assign(self, node: ast.Assign, within: Within) -> None:
        value = self.value(node.value)
        for target in node.targets:
            self.assign(target, value)

    def AnnAssign(self, node: ast.AnnAssign, within: Within) -> None:
        if node.value is not None:
            self.assign(node.target, self.value(node.value))

    def AugAssign(self, node: ast.AugAssign, within: Within) -> None:
        run, target = self.run, node.target

        def updated(old: Any) -> Any:
            [operand] = self.values(target, node.value)
            return origins.note(run, operators.in_place(run, SYMBOLS[type(node.op)], old, operand))

        if isinstance(target, ast.Name):
            self.scope.store(run, target.id, updated(self.scope.load(run, target.id)))
        elif isinstance(target, ast.Attribute):
            owner = self.value(target.value)
            new = updated(objects.get(run, owner, target.attr))
            run.each(lambda it: objects.put(run, it, target.attr, new), owner)
        else:
            owner, index = self.values(target, target.value, target.slice)
            operators.set_item(run, owner, index, updated(operators.get_item(run, owner, index)))

    def Delete(self, node: ast.Delete, within: Within) -> None:
        for target in node.targets:
            if isinstance(target, ast.Name):
                self.scope.load(self.run, target.id)
                self.scope.store(self.run, target.id, UNBOUND)
            elif isinstance(target, ast.Subscript):
                self.run.each(self.delete_item, *self.values(target, target.value, target.slice))
            else:
                raise Unsupported(f"`del {ast.unparse(target)}`")

    def delete_item(self, owner: Any, index: Any) -> None:
        if type(owner) is list and isinstance(index, slice):
            operators.splice(self.run, owner, index, None)
        elif type(owner) in (list, dict):
            self.run.call(type(owner).pop, owner, index)
        else:
            raise Unsupported(f"`del` of an item of {type_name(owner)}")

    def If(self, node: ast.If, within: Within) -> None:
        sides = (lambda: self.block(node.body, within), lambda: self.block(node.orelse, within))
        self.run.branch(self.test(node.test), *sides)

    def loop(
        self, node: ast.For | ast.While, within: Within, turns: Callable[[Any], object]
    ) -> None:
        def whole(end: Meeting) -> None:
            def turn() -> None:
                self.run.gather(
                    lambda rest: self.block(node.body, within._replace(loop=(end, rest)))
                )

            turns(turn)
            self.block(node.orelse, within)

        self.run.gather(whole)

    def For(self, node: ast.For, within: Within) -> None:
        items = self.value(node.iter)

        def turns(turn: Callable[[], None]) -> None:
            iteration.iterate(self.run, items, lambda it: (self.assign(node.target, it), turn()))  # type: ignore[func-returns-value]

        self.loop(node, within, turns)

    def While(self, node: ast.While, within: Within) -> None:
        def turns(turn: Callable[[], None], end: Meeting) -> None:
            count = iteration.Turns(self.run)
            while True:
                self.run.when(negation(self.test(node.test)), lambda: self.run.leave(end))
                self.locate(node)
                count.take()
                turn()

        self.loop(node, within, lambda turn: self.run.gather(lambda end: turns(turn, end)))

    def Break(self, node: ast.Break, within: Within) -> None:
        self.run.leave(within.loop[0])

    def Continue(self, node: ast.Continue, within: Within) -> None:
        self.run.leave(within.loop[1])

    def Return(self, node: ast.Return, within: Within) -> None:
        self.run.leave(self.end, node.value and self.value(node.value))

    def FunctionDef(self, node: ast.FunctionDef, within: Within) -> None:
        decorators = [self.value(it) for it in node.decorator_list]
        function = self.closure(node)
        if sys.version_info < (3, 14) and not self.scope.function.__code__.co_flags & LAZY_HINTS:
            hints = [
                node.returns,
                *(it.annotation for it in ast.walk(node.args) if isinstance(it, ast.arg)),
            ]
            for part in (it for hint in hints if hint for it in ast.walk(hint)):
                if not isinstance(part, HINT_PARTS):
                    raise Unsupported("this annotation")
                if isinstance(part, (ast.Name, ast.Attribute)):
                    self.value(part)
        for it in reversed(decorators):
            function = self.run.call(it, function)
        self.scope.store(self.run, node.name, function)

    def Import(self, node: ast.Import, within: Within) -> None:
        for it in node.names:
            module, top = imported(it.name, None), it.name.partition(".")[0]
            self.scope.store(
                self.run, it.asname or top, module if it.asname else imported(top, None)
            )

    def ImportFrom(self, node: ast.ImportFrom, within: Within) -> None:
        package = self.scope.function.__globals__.get("__package__")
        module = imported("." * node.level + (node.module or ""), package)
        for it in node.names:
            found = getattr(module, it.name, UNBOUND)
            found = imported(f"{module.__name__}.{it.name}", None) if found is UNBOUND else found
            self.scope.store(self.run, it.asname or it.name, found)

    def Assert(self, node: ast.Assert, within: Within) -> None:
        def fail() -> None:
            self.locate(node)
            # The message matters only to a handler, which might not catch what it raises.
            message = [self.value(node.msg)] if node.msg and self.run.guards else []
            self.run.throw(self.run.call(AssertionError, *message))

        if source.is_rewritten_by_pytest(self.scope.function):
            self.unchained.update(source.unchained(node.test))
        self.run.when(negation(self.test(node.test)), fail)

    def Raise(self, node: ast.Raise, within: Within) -> None:
        def throw(error: Any) -> None:
            error = self.run.call(error) if isinstance(error, type) else error
            self.locate(node)
            self.run.throw(error if isinstance(error, BaseException) else TypeError())

        if node.exc is None and within.error is None:
            raise Unsupported("`raise` outside `except`")
        error = within.error if node.exc is None else self.value(node.exc)
        cause = node.cause and self.value(node.cause)
        if cause is not None and not isinstance(cause, BaseException):
            raise Unsupported("this cause of an exception")
        self.run.each(throw, error)

    def Try(self, node: ast.Try, within: Within) -> None:
        if not node.finalbody:
            self.try_except(node, within)
            return
        with self.run.guarded(lambda: self.block(node.finalbody, within._replace(error=None))):
            self.try_except(node, within)
        self.block(node.finalbody, within)

    def try_except(self, node: ast.Try, within: Within) -> None:
        def clause_for(error: BaseException) -> ast.ExceptHandler | None:
            kinds = (
                (it, self.value(it.type) if it.type else BaseException) for it in node.handlers
            )
            return next((it for it, kind in kinds if isinstance(error, known_classes(kind))), None)

        def handle(error: BaseException) -> None:
            clause = clause_for(error)
            assert clause is not None
            if (name := clause.name) is None:
                self.block(clause.body, within._replace(error=error))
                return
            self.scope.store(self.run, name, error)
            unbind = partial(self.scope.store, self.run, name, UNBOUND)
            with self.run.guarded(unbind):
                self.block(clause.body, within._replace(error=error))
            unbind()

        # They are evaluated more than once.
        parts = (it for each in node.handlers if each.type for it in ast.walk(each.type))
        if not all(isinstance(it, (ast.Name, ast.Attribute, ast.Tuple, ast.Load)) for it in parts):
            raise Unsupported("`except` with classes that are computed")

        self.protect(
            lambda: self.block(node.body, within),
            lambda error: clause_for(error) is not None,
            handle,
            lambda: self.block(node.orelse, within),
        )

    def protect(
        self,
        body: Callable[[], object],
        catches: Callable[[BaseException], bool],
        handle: Callable[[BaseException], object],
        otherwise: Callable[[], object],
        on_jump: Callable[[], object] | None = None,
    ) -> None:
        run = self.run

        def whole(end: Meeting) -> None:
            caught = run.open()

            def normally() -> None:
                with run.guarded(Handler(catches, caught, on_jump)):
                    body()
                otherwise()

            run.attempt(end, normally)
            run.each(lambda error: (handle(error), None)[1], run.join(caught))

        run.gather(whole)

    def With(self, node: ast.With, within: Within, start: int = 0) -> None:
        if start == len(node.items):
            self.block(node.body, within)
            return
        item = node.items[start]
        context = self.value(item.context_expr)
        if not isinstance(context, Context):
            raise Unsupported(f"`with` on {type_name(context)}")
        if item.optional_vars is not None:
            self.assign(item.optional_vars, context)

        def body() -> None:
            with self.run.guarded(context.exit):
                self.With(node, within, start + 1)
            context.exit()

        self.protect(body, context.catches, context.handle, context.otherwise, context.otherwise)


def known_classes(kinds: Any) -> Any:
    for it in kinds if isinstance(kinds, tuple) else [kinds]:
        if not (type(it) in (type, abc.ABCMeta) and issubclass(it, BaseException)):
            raise Unsupported(f"`except` with {type_name(it)}")
    return kinds


def imported(name: str, package: str | None) -> Any:
    try:
        return importlib.import_module(name, package)
    except ImportError:
        raise Unsupported(f"the module `{name}`, which cannot be imported") from None
