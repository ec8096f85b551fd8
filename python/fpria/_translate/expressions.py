"""The values of expressions."""

from __future__ import annotations

import ast
import math
from collections.abc import Callable, Sequence
from typing import Any

from .._native import Term
from . import comparisons, containers, iteration, native, objects, operators, origins, texts
from .formulas import TRUE, negation
from .lifting import bool_term, from_formula
from .record import Place
from .registry import PRELUDES
from .run import Run
from .scopes import Closure, Layout, Scope, new_scope
from .source import Definition
from .values import UNBOUND, Bool, Choice, Text, Unsupported

SYMBOLS: dict[type, str] = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%",
    ast.Pow: "**", ast.MatMult: "@", ast.LShift: "<<", ast.RShift: ">>", ast.BitAnd: "&",
    ast.BitOr: "|", ast.BitXor: "^", ast.USub: "-", ast.UAdd: "+", ast.Invert: "~", ast.Eq: "==",
    ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=",
}  # fmt: skip
CONVERSIONS: dict[int, Callable[[Any], Any]] = {ord("r"): repr, ord("s"): str, ord("a"): ascii}


class Evaluator:
    """Evaluates in one scope. A method is named after the node that it takes."""

    def __init__(self, run: Run, scope: Scope, function_scope: Scope | None = None) -> None:
        self.run, self.scope = run, scope
        self.function_scope = function_scope or scope
        self.file = scope.function.__code__.co_filename
        self.unchained: set[ast.Compare] = set()
        """Chains of comparisons that go on after one is false."""
        self.emit: Callable[[Any], object] | None = None
        """In a generator, what takes the items."""

    def locate(self, node: ast.expr | ast.stmt) -> None:
        if self.file not in PRELUDES:
            self.run.place = Place(self.file, node.lineno)

    def value(self, node: ast.expr) -> Any:
        self.locate(node)
        method = getattr(self, type(node).__name__, None)
        if method is None:
            raise Unsupported(f"the expression `{ast.unparse(node)}`")
        return origins.note(self.run, method(node))

    def values(self, parent: ast.expr, *nodes: ast.expr) -> list[Any]:
        found = [self.value(it) for it in nodes]
        self.locate(parent)
        return found

    def test(self, node: ast.expr) -> Term:
        """Whether an expression is true. Its own value, which may be a choice, is not needed."""
        if isinstance(node, ast.BoolOp):
            return self.connect(isinstance(node.op, ast.And), node.values)
        return operators.truth(self.run, self.value(node))

    def connect(self, is_and: bool, nodes: Sequence[ast.expr]) -> Term:
        first = self.test(nodes[0])
        if not nodes[1:]:
            return first
        return bool_term(
            self.run.branch(
                first if is_and else negation(first),
                lambda: from_formula(self.connect(is_and, nodes[1:])),
                lambda: not is_and,
            )
        )

    def with_spread(self, nodes: Sequence[ast.expr], work: Callable[[list[Any]], Any]) -> Any:
        """Does work on values, of which the starred ones are unpacked."""
        found: list[Any] = []
        for place, node in enumerate(nodes):
            if isinstance(node, ast.Starred):
                return self.spread_from(found, node.value, nodes[place + 1 :], work)
            found.append(self.value(node))
        return work(found)

    def spread_from(
        self, found: list[Any], node: ast.expr, rest: Sequence[ast.expr], work: Any
    ) -> Any:
        def go_on(items: tuple[Any, ...]) -> Any:
            return self.with_spread(rest, lambda others: work([*found, *items, *others]))

        return iteration.with_all(self.run, self.value(node), go_on)

    def assign(self, target: ast.expr, value: Any) -> None:
        run = self.run
        if isinstance(target, ast.Name):
            self.scope.store(run, target.id, value)
        elif isinstance(target, ast.Attribute):
            run.each(lambda it: objects.put(run, it, target.attr, value), self.value(target.value))
        elif isinstance(target, ast.Subscript):
            owner, index = self.values(target, target.value, target.slice)
            operators.set_item(run, owner, index, value)
        elif isinstance(target, (ast.Tuple, ast.List)):
            is_open = any(isinstance(it, ast.Starred) for it in target.elts)
            most = math.inf if is_open else len(target.elts)
            iteration.with_all(run, value, lambda items: self.unpack(target.elts, items), most)

    def unpack(self, targets: Sequence[ast.expr], items: tuple[Any, ...]) -> None:
        for place, target in enumerate(targets):
            if isinstance(target, ast.Starred) and len(items) >= len(targets) - 1:
                end = len(items) - (len(targets) - place - 1)
                items = (
                    *items[:place],
                    containers.new_list(self.run, items[place:end]),
                    *items[end:],
                )
        if len(items) != len(targets):
            self.run.throw(ValueError())
        for target, item in zip(targets, items):
            self.assign(target.value if isinstance(target, ast.Starred) else target, item)

    def closure(self, node: Definition) -> Closure:
        defaults = tuple(map(self.value, node.args.defaults))
        pairs = zip(node.args.kwonlyargs, node.args.kw_defaults)
        named = {it.arg: self.value(default) for it, default in pairs if default is not None}
        return Closure(node, self.scope, defaults, named)

    def Constant(self, node: ast.Constant) -> Any:
        return node.value

    def Name(self, node: ast.Name) -> Any:
        return self.scope.load(self.run, node.id)

    def NamedExpr(self, node: ast.NamedExpr) -> Any:
        self.function_scope.store(self.run, node.target.id, value := self.value(node.value))
        return value

    def Attribute(self, node: ast.Attribute) -> Any:
        return objects.get(self.run, self.values(node, node.value)[0], node.attr)

    def Subscript(self, node: ast.Subscript) -> Any:
        return operators.get_item(self.run, *self.values(node, node.value, node.slice))

    def Slice(self, node: ast.Slice) -> slice:
        return slice(*(it and self.value(it) for it in (node.lower, node.upper, node.step)))

    def Tuple(self, node: ast.Tuple) -> Any:
        return self.with_spread(node.elts, tuple)

    def List(self, node: ast.List) -> Any:
        return self.with_spread(node.elts, lambda items: containers.new_list(self.run, items))

    def Set(self, node: ast.Set) -> Any:
        return self.with_spread(node.elts, lambda items: set(map(containers.known_key, items)))

    def Dict(self, node: ast.Dict) -> Any:
        table = containers.new_dict(self.run, {})
        for key, value in zip(node.keys, node.values):
            if key is None:
                self.run.call(dict.update, table, self.run.call(dict.items, self.value(value)))
            else:
                operators.set_item(self.run, table, *self.values(node, key, value))
        return table

    def BinOp(self, node: ast.BinOp) -> Any:
        left, right = self.values(node, node.left, node.right)
        return operators.binary(self.run, SYMBOLS[type(node.op)], left, right)

    def UnaryOp(self, node: ast.UnaryOp) -> Any:
        if isinstance(node.op, ast.Not):
            return from_formula(negation(self.test(node.operand)))
        return operators.unary(self.run, SYMBOLS[type(node.op)], *self.values(node, node.operand))

    def BoolOp(self, node: ast.BoolOp, start: int = 0) -> Any:
        first = self.value(node.values[start])
        if start + 1 == len(node.values):
            return first
        return self.unless_settled(
            first, isinstance(node.op, ast.And), lambda: self.BoolOp(node, start + 1)
        )

    def unless_settled(self, first: Any, is_and: bool, rest: Callable[[], Any]) -> Any:
        is_true = operators.truth(self.run, first)
        settled = first.kind(not is_and) if isinstance(first, Bool) else first
        return self.run.branch(is_true if is_and else negation(is_true), rest, lambda: settled)

    def Compare(self, node: ast.Compare, start: int = 0, left: Any = UNBOUND) -> Any:
        left = self.value(node.left) if left is UNBOUND else left
        [right], kind = self.values(node, node.comparators[start]), type(node.ops[start])
        if kind in SYMBOLS:
            result = comparisons.compare(self.run, SYMBOLS[kind], left, right)
        else:
            test = comparisons.is_identical if kind in (ast.Is, ast.IsNot) else comparisons.contains
            result = comparisons.negated_if(
                kind in (ast.IsNot, ast.NotIn), test(self.run, left, right)
            )
        if start + 1 == len(node.ops):
            return result
        if node in self.unchained:
            rest = self.Compare(node, start + 1, right)
            return self.unless_settled(result, True, lambda: rest)
        return self.unless_settled(result, True, lambda: self.Compare(node, start + 1, right))

    def IfExp(self, node: ast.IfExp) -> Any:
        sides = (lambda: self.value(node.body), lambda: self.value(node.orelse))
        return self.run.branch(self.test(node.test), *sides)

    def Lambda(self, node: ast.Lambda) -> Any:
        return self.closure(node)

    def Call(self, node: ast.Call) -> Any:
        function = self.value(node.func)
        if function is super and not node.args:
            return self.implicit_super()
        # A lone starred argument is read after the keywords, in some versions of Python.
        parts = (it for each in node.keywords for it in ast.walk(each))
        if [type(it) for it in node.args] == [ast.Starred] and any(
            isinstance(it, ast.Call) for it in parts
        ):
            raise Unsupported("a call among the keywords after a starred argument")

        def call(arguments: list[Any]) -> Any:
            keywords: dict[str, Any] = {}
            for it in node.keywords:
                value = self.value(it.value)
                new = {it.arg: value} if it.arg else self.named_arguments(value)
                if not keywords.keys().isdisjoint(new):
                    self.run.throw(TypeError())
                keywords |= new
            self.locate(node)
            result = self.run.call(function, *arguments, **keywords)
            self.locate(node)
            return result

        return self.with_spread(node.args, call)

    def named_arguments(self, table: Any) -> dict[str, Any]:
        held = self.run.heap.read(table)
        if type(table) is not dict or isinstance(held, Choice):
            raise Unsupported("`**` of anything but a dictionary with known keys")
        return dict(table if held is None else held.values)

    def implicit_super(self) -> Any:
        scope = self.function_scope
        if isinstance(scope.outer, Scope):
            raise Unsupported("`super()` in a nested function")
        first = scope.function.__code__.co_varnames[0]
        return objects.Super(scope.load(self.run, "__class__"), scope.load(self.run, first))

    def JoinedStr(self, node: ast.JoinedStr) -> Any:
        parts = [self.value(it) for it in node.values]
        return "".join(parts) if all(map(native.is_plain, parts)) else Text()

    def FormattedValue(self, node: ast.FormattedValue) -> Any:
        value, spec = self.value(node.value), node.format_spec and self.value(node.format_spec)
        if not native.is_plain(spec):
            raise Unsupported("a format that depends on the input")
        convert = CONVERSIONS.get(node.conversion, lambda it: it)
        return texts.render(self.run, lambda it: format(convert(it), spec or ""), value)

    def comprehend(self, node: Any, item: Callable[[Evaluator], Any]) -> iteration.Stream:
        """The items of a comprehension. Its first sequence is evaluated at once."""
        run, clauses = self.run, node.generators
        first = iteration.opened(run, self.value(clauses[0].iter))
        targets = (it for clause in clauses for it in ast.walk(clause.target))
        names = frozenset(
            it.id for it in targets if isinstance(it, ast.Name) and isinstance(it.ctx, ast.Store)
        )
        inner = Evaluator(run, new_scope(run, Layout(names), self.scope, {}), self.function_scope)

        def loop(depth: int, body: iteration.Body) -> None:
            if depth == len(clauses):
                body(item(inner))
                return
            clause = clauses[depth]

            def turn(value: Any) -> None:
                inner.assign(clause.target, value)
                is_kept = inner.connect(True, clause.ifs) if clause.ifs else TRUE
                run.when(is_kept, lambda: loop(depth + 1, body))

            iteration.iterate(run, inner.value(clause.iter) if depth else first, turn)

        stream: iteration.Stream = iteration.single_use(
            run, iteration.Stream(lambda it: loop(0, it))
        )
        return stream

    def GeneratorExp(self, node: ast.GeneratorExp | ast.ListComp) -> Any:
        return self.comprehend(node, lambda inner: inner.value(node.elt))

    def ListComp(self, node: ast.ListComp) -> Any:
        return self.run.call(list, self.GeneratorExp(node))

    def DictComp(self, node: ast.DictComp) -> Any:
        pairs = self.comprehend(node, lambda inner: tuple(inner.values(node, node.key, node.value)))
        return self.run.call(dict, pairs)

    def Yield(self, node: ast.Yield) -> None:
        assert self.emit is not None
        self.emit(node.value and self.value(node.value))
