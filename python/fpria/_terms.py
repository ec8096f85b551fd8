"""Sorts, declarations and terms: handles into the native pool, which checks every sort.

The theories' modules add the subclasses, with their operators.
"""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, ClassVar

from . import _native
from ._errors import NotAValue, lacking
from ._names import is_unique, label, variable_index
from ._native import Error, Sort, Term
from ._notation import Printing, infix
from ._operators import BINDERS, NAMES, OPERATORS, SORT_KINDS

__all__ = ["AstRef", "AstVector", "Context", "ExprRef", "FuncDeclRef", "SortRef", "main_ctx"]

# The classes of each kind of sort. Those of terms also go by whether the term is a value.
SORT_CLASSES: dict[str, type[SortRef]] = {}
TERM_CLASSES: dict[tuple[str, bool], type[ExprRef]] = {}
BINDER_CLASSES: dict[str, type[ExprRef]] = {}
SORTS: dict[Sort, SortRef] = {}

# z3py's truth value of `==` is structural, which would silently turn a loop into another.
IS_TRACING = ContextVar("IS_TRACING", default=False)


class Context:
    """Accepted wherever z3py takes one. All contexts share one pool, and their terms mix."""

    def __init__(self, *pairs: object, **options: object) -> None:
        pass

    def ref(self) -> Context:
        """Itself, for `Z3_get_ast_id`."""
        return self

    def interrupt(self) -> None:
        """Not available: a solver has this method."""
        raise lacking("Context.interrupt; use Solver.interrupt")


def main_ctx() -> Context:
    """The context of every term."""
    return AstRef.ctx


class AstRef:
    """A sort, a declaration or a term. None of them ever changes."""

    __slots__ = ()
    ctx: ClassVar[Context] = Context()

    def eq(self, other: object) -> bool:
        """Whether the two are the same."""
        return self == other

    def get_id(self) -> int:
        """A number that tells it from the others of its class."""
        return hash(self)

    def as_ast(self) -> AstRef:
        """Itself, for `Z3_get_ast_id`."""
        return self

    def ctx_ref(self) -> Context:
        """Its context."""
        return self.ctx

    def hash(self) -> int:
        """Its hash."""
        return hash(self)

    def translate(self, target: object = None) -> Any:
        """Itself."""
        return self

    __copy__ = __deepcopy__ = translate


class SortRef(AstRef):
    """A sort. Equal sorts are one object."""

    def __init__(self, sort: Sort) -> None:
        self._sort, self._kind = sort, sort.kind
        self._classes = [TERM_CLASSES.get((self._kind, it), ExprRef) for it in (False, True)]

    def _add_members(self) -> None:
        """Runs once the sort is known, so that its members may refer to it."""

    def _literal(self, value: object) -> Term:
        raise Error(f"{value!r} is no value of the sort {self}")

    def _convert(self, term: ExprRef) -> Any:
        raise Error(f"sort mismatch: expected {self}, found {term.sort()}")

    def _describe(self, value: Any) -> tuple[str, str]:
        """The name of a value's declaration, and its text."""
        text = f"{self}!val!{value}" if self._kind == "Declared" else repr(value)
        return text, text

    def cast(self, value: object) -> Any:
        """A term of this sort, from one or from a Python value."""
        if isinstance(value, ExprRef):
            return value if value._sort is self else self._convert(value)
        return self._classes[True](self._literal(value), self)

    def kind(self) -> int:
        """A constant such as `Z3_BV_SORT`."""
        return SORT_KINDS[self._kind][1]

    def name(self) -> str:
        """Its name, without widths or parts."""
        return self._sort.name

    def subsort(self, other: SortRef) -> bool:
        """Whether its terms convert to the other sort by themselves."""
        return self in NUMERIC and other in NUMERIC[: NUMERIC.index(self)]

    def sexpr(self) -> str:
        """The sort in SMT-LIB."""
        return str(self._sort)

    def __repr__(self) -> str:
        parts = [*self._sort.widths, *map(sort_ref, self._sort.parts)]
        name = "FPSort" if self._kind == "FloatingPoint" else self._sort.name
        return f"{name}({', '.join(map(str, parts))})" if parts else name

    def __reduce__(self) -> tuple[Any, ...]:
        return sort_ref, (self._sort,)


# Reals, integers and Booleans, once their module has made them. Each converts to those before it.
NUMERIC: list[SortRef] = []


@dataclass(frozen=True, repr=False)
class FuncDeclRef(AstRef):
    """A declared constant or function, or an operator on certain sorts."""

    label: str
    parameters: tuple[SortRef, ...]
    result: SortRef
    _operator: str
    _indices: tuple[int, ...] = ()
    _leaf: Term | None = None
    """The symbol or the value."""

    def __call__(self, *arguments: object) -> Any:
        given, due = flatten(arguments), self.parameters
        if self._operator in ("and", "or", "+", "*", "distinct") and due:
            due = due[:1] * len(given)
        if len(given) != len(due):
            raise Error(f"{self.label} takes {len(due)} arguments, not {len(given)}")
        terms = [sort.cast(it)._term for sort, it in zip(due, given)]
        if self._leaf is not None and not terms:
            return wrap(self._leaf)
        terms = terms if self._leaf is None else [self._leaf, *terms]
        return wrap(Term.apply(self._operator, terms, self._indices, self.result._sort))

    def name(self) -> str:
        """Its name."""
        return self.label

    def arity(self) -> int:
        """How many arguments it takes."""
        return len(self.parameters)

    def domain(self, place: int) -> Any:
        """The sort of one argument."""
        return self.parameters[place]

    def range(self) -> Any:
        """The sort of its result."""
        return self.result

    def kind(self) -> int:
        """A constant such as `Z3_OP_ADD` or `Z3_OP_UNINTERPRETED`."""
        key = self.label if self._operator == "value" else self._operator
        return OPERATORS.get(key, OPERATORS["internal"]).kind

    def params(self) -> list[Any]:
        """The operator's indices, such as the two of `Extract`."""
        return [] if self._operator in ("construct", "field") else list(self._indices)

    def sexpr(self) -> str:
        """Its declaration in SMT-LIB."""
        name = self.label if self._leaf is None else _native.write([self._leaf])[1][0]
        parameters = " ".join(sort.sexpr() for sort in self.parameters)
        return f"(declare-fun {name} ({parameters}) {self.result.sexpr()})"

    def __repr__(self) -> str:
        if self._operator == "is":
            return f"is({self.parameters[0]._sort.constructors[self._indices[0]][0]})"
        is_own = self._operator in ("symbol", "apply", "construct", "field")
        known = None if is_own else OPERATORS.get(self.label, OPERATORS.get(self._operator))
        return self.label if known is None else known.text


class ExprRef(AstRef):
    """A term. `==` and `!=` build terms; `eq` compares two."""

    __slots__ = ("_term", "_sort", "__dict__", "__weakref__")

    def __init__(self, term: Term, sort: SortRef) -> None:
        self._term, self._sort = term, sort

    def _operands(self) -> list[Term]:
        operator, _, arguments = self._term.split()
        return arguments[1:] if operator == "apply" else arguments

    def sort(self) -> Any:
        """The term's sort."""
        return self._sort

    def sort_kind(self) -> int:
        """The kind of its sort."""
        return SortRef.kind(self._sort)

    def decl(self) -> FuncDeclRef:
        """What is applied at the top."""
        term, sort = self._term, self._sort
        operator, indices, arguments = term.split()
        if operator in BINDERS or variable_index(term) is not None:
            raise Error(f"{self} is no application")
        if operator in ("symbol", "apply"):
            return declaration(arguments[0] if arguments else term)
        if operator == "value":
            return FuncDeclRef(sort._describe(term.value)[0], (), sort, operator, (), term)
        name, sorts = NAMES.get(operator, operator), tuple(sort_ref(it.sort) for it in arguments)
        if operator == "construct":
            name = sort._sort.constructors[indices[0]][0]
        elif operator == "field":
            name = arguments[0].sort.constructors[indices[0]][1][indices[1]][0]
        elif operator in ("and", "or", "+", "*"):
            sorts = (sort, sort)
        return FuncDeclRef(name, sorts, sort, operator, tuple(indices))

    def kind(self) -> int:
        """The kind of its declaration."""
        return self.decl().kind()

    def params(self) -> list[Any]:
        """The indices of its operator."""
        return self.decl().params()

    def children(self) -> list[Any]:
        """The arguments."""
        return [wrap(it) for it in self._operands()]

    def num_args(self) -> int:
        """How many arguments there are."""
        return len(self._operands())

    def arg(self, place: int) -> Any:
        """One argument."""
        return wrap(self._operands()[place])

    def update(self, *arguments: object) -> Any:
        """The same operator on other arguments."""
        return self.decl()(*arguments)

    def eq(self, other: object) -> bool:
        """Whether the two are the same term."""
        return isinstance(other, ExprRef) and self._term == other._term

    def get_id(self) -> int:
        """A number that no other term has, and that stays as long as the term is in use."""
        return self._term.id

    def py_value(self) -> Any:
        """A value as Python's. Any other term gives `None`."""
        return None

    def sexpr(self) -> str:
        """The term in SMT-LIB, with shared parts bound by `let`."""
        return _native.write([self._term])[1][0]

    def serialize(self) -> str:
        """A script from which `deserialize` makes an equal term."""
        if any(map(is_unique, _native.free_symbols([self._term]))):
            raise lacking("`serialize` for recursive functions; use `pickle`")
        declarations, [text] = _native.write([self._term])
        return f"{declarations}(assert (= {text} {text}))\n"

    def __repr__(self) -> str:
        is_plain = self._term.operator in ("symbol", "value", "construct")
        return as_infix(self._term) if is_plain or Printing.infix else self.sexpr()

    def __hash__(self) -> int:
        return self._term.id

    def __eq__(self, other: object) -> Any:
        return False if other is None else apply("=", *unify([self, other]))

    def __ne__(self, other: object) -> Any:
        return True if other is None else apply("distinct", *unify([self, other]))

    def __bool__(self) -> bool:
        if self._term.operator == "=" and len(sides := self._operands()) == 2:
            if IS_TRACING.get() and sides[0] != sides[1] and not all(it.is_value for it in sides):
                raise Error("Python cannot branch on a term of the loop; use And, Or, Not or If")
            return sides[0] == sides[1]
        if isinstance(truth := self._term.value, bool):
            return truth
        raise Error("a symbolic term has no Python truth value; use And, Or, Not or If")

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and hasattr(self._sort._classes[True], name):
            raise NotAValue(f"only a value has `{name}`; ask a model for one")
        raise AttributeError(f"fpria does not have {type(self).__name__}.{name}")

    def __reduce__(self) -> tuple[Any, ...]:
        return wrap, (self._term,)


class AstVector(list[Any]):
    """A list of terms."""

    def __init__(self, v: Iterable[Any] | None = None, ctx: object = None) -> None:
        super().__init__(v or ())

    def push(self, term: object) -> None:
        """Appends a term."""
        self.append(term)

    def translate(self, target: object) -> AstVector:
        """A copy."""
        return AstVector(self)

    def sexpr(self) -> str:
        """The terms in SMT-LIB."""
        return "(ast-vector" + "".join(f"\n  {it.sexpr()}" for it in self) + ")"


def sort_ref(sort: Sort) -> Any:
    if (known := SORTS.get(sort)) is None:
        known = SORTS.setdefault(sort, SORT_CLASSES.get(sort.kind, SortRef)(sort))
        known._add_members()
    return known


def native_sort(sort: object) -> Sort:
    if not isinstance(sort, SortRef):
        raise Error(f"expected a sort, found {sort!r}")
    return sort._sort


def native(term: object) -> Term:
    if not isinstance(term, ExprRef):
        raise Error(f"expected a term, found {term!r}")
    return term._term


def wrap(term: Term) -> Any:
    sort = sort_ref(term.sort)
    if term.is_binder:
        return BINDER_CLASSES[sort._kind](term, sort)
    return sort._classes[term.is_value](term, sort)


def declaration(symbol: Term) -> FuncDeclRef:
    is_function = symbol.sort.kind == "Function"
    *parameters, result = map(sort_ref, symbol.sort.parts if is_function else [symbol.sort])
    operator = "apply" if is_function else "symbol"
    return FuncDeclRef(label(symbol), tuple(parameters), result, operator, (), symbol)


def apply(operator: str, *arguments: object, indices: Sequence[int] = ()) -> Any:
    return wrap(Term.apply(operator, [native(it) for it in arguments], indices))


def as_infix(root: Term) -> str:
    def leaf(term: Term) -> str:
        return sort_ref(term.sort)._describe(term.value)[1] if term.name is None else label(term)

    return infix(root, leaf, lambda array: repr(sort_ref(array.sort.parts[0])))


def plain_sort(value: object) -> SortRef:
    """The sort that a Python value has if no term beside it says otherwise."""
    real, integer, boolean = NUMERIC
    if type(value).__name__ in ("bool", "bool_"):
        return boolean
    is_whole = isinstance(value, str) and value.lstrip("+-").isdigit()
    return integer if is_whole or isinstance(value, (int, numbers.Integral)) else real


def unify(values: Sequence[object]) -> list[Any]:
    """Terms of one sort, from terms and Python values."""
    sorts = [it._sort for it in values if isinstance(it, ExprRef) and it._sort not in NUMERIC]
    if not sorts:
        sorts = [it._sort if isinstance(it, ExprRef) else plain_sort(it) for it in values]
        sorts.sort(key=NUMERIC.index)
    return [sorts[0].cast(it) for it in values]


def flatten(values: Iterable[Any]) -> list[Any]:
    """The arguments of a call that takes several, or collections of them, without any context."""
    found = []
    for value in values:
        if isinstance(value, (ExprRef, str)) or not isinstance(value, (Iterable, Context)):
            found.append(value)
        elif not isinstance(value, Context):
            found.extend(flatten(value))
    return found


def method(operator: str, is_reflected: bool = False) -> Callable[[Any, Any], Any]:
    """A binary operator, whose other operand may be a Python value."""
    return lambda own, other: apply(
        operator, *unify([other, own] if is_reflected else [own, other])
    )
