"""Sorts and terms, and their SMT-LIB text. Operators are added by the theories' subclasses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from ._native import Error


def lacking(what: str) -> NotImplementedError:
    return NotImplementedError(f"fpria does not have {what}")


@dataclass(frozen=True)
class SortRef:
    """A sort: its SMT-LIB name, and its widths or parts."""

    head: str
    parts: tuple[Any, ...] = ()

    def sexpr(self) -> str:
        """The sort in SMT-LIB."""
        if self.head == "Array":
            return f"(Array {self.domain().sexpr()} {self.range().sexpr()})"
        return f"(_ {self.head} {' '.join(map(str, self.parts))})" if self.parts else self.head

    def __repr__(self) -> str:
        name = "FPSort" if self.head == "FloatingPoint" else self.head
        return f"{name}({', '.join(map(str, self.parts))})" if self.parts else name

    def _part(self, head: str, place: int) -> Any:
        if self.head != head:
            raise Error(f"expected a sort of the kind {head}, found {self}")
        return self.parts[place]

    def size(self) -> int:
        """The width of a bit-vector sort."""
        return int(self._part("BitVec", 0))

    def ebits(self) -> int:
        """The exponent bits of a float sort."""
        return int(self._part("FloatingPoint", 0))

    def sbits(self) -> int:
        """The significand bits of a float sort, the hidden one included."""
        return int(self._part("FloatingPoint", 1))

    def domain(self) -> SortRef:
        """The index sort of an array sort."""
        sort: SortRef = self._part("Array", 0)
        return sort

    def range(self) -> SortRef:
        """The element sort of an array sort."""
        sort: SortRef = self._part("Array", 1)
        return sort

    def cast(self, value: object) -> Any:
        """A term of this sort, from one or from a Python number."""
        if not isinstance(value, ExprRef):
            return ExprRef.classes[self.head].literal(value, self)
        if value.sort() == INT and self == REAL:
            return apply("to_real", REAL, value)
        if value.sort() == BOOL and self in (INT, REAL):
            return apply("ite", self, value, self.cast(1), self.cast(0))
        if value.sort() != self:
            raise Error(f"sort mismatch: expected {self}, found {value.sort()}")
        return value


BOOL, INT, REAL, MODE = map(SortRef, ["Bool", "Int", "Real", "RoundingMode"])


@dataclass(frozen=True)
class FuncDeclRef:
    """A declared constant or function."""

    label: str
    parameters: tuple[SortRef, ...]
    result: SortRef

    def __post_init__(self) -> None:
        if not isinstance(self.label, str) or "|" in self.label or "\\" in self.label:
            raise Error(f"a name is a string without | or \\, unlike {self.label!r}")
        if not all(isinstance(sort, SortRef) for sort in (*self.parameters, self.result)):
            raise Error(f"the sorts of {self.label} must be sorts")

    def __repr__(self) -> str:
        return self.label

    def __call__(self, *arguments: object) -> Any:
        if len(arguments) != self.arity():
            raise Error(f"{self.label} takes {self.arity()} arguments, not {len(arguments)}")
        terms = [sort.cast(it) for sort, it in zip(self.parameters, arguments)]
        return apply(self, self.result, *terms)

    def name(self) -> str:
        """Its name."""
        return self.label

    def arity(self) -> int:
        """How many arguments it takes."""
        return len(self.parameters)

    def range(self) -> SortRef:
        """The sort of its result."""
        return self.result

    def symbol(self) -> str:
        """Its name in SMT-LIB. One that a theory has too gets a space, so that it hides nothing."""
        is_taken = self.label.rstrip(" ") in THEORY_NAMES or self.label.startswith(("fp.", "bv"))
        return f"|{self.label} |" if is_taken else f"|{self.label}|"

    def sexpr(self) -> str:
        """Its declaration."""
        parameters = " ".join(sort.sexpr() for sort in self.parameters)
        return f"(declare-fun {self.symbol()} ({parameters}) {self.result.sexpr()})"


THEORY_NAMES = frozenset(
    "true false not and or xor => = distinct ite + - * / div mod abs < <= > >= to_real to_int "
    "is_int select store concat fp RNE RNA RTP RTN RTZ".split()
)


@dataclass(frozen=True)
class Binder:
    """The head of a quantifier."""

    keyword: str
    variables: tuple[FuncDeclRef, ...]


class ExprRef:
    """A term. `==` and `!=` build terms; `eq` compares two."""

    __slots__ = ("_hash", "_sort", "arguments", "head", "value")
    classes: ClassVar[dict[str, type[ExprRef]]] = {}

    def __init__(
        self,
        head: str | FuncDeclRef | Binder,
        sort: SortRef,
        arguments: tuple[ExprRef, ...] = (),
        value: Any = None,
    ) -> None:
        self.head, self._sort, self.arguments, self.value = head, sort, arguments, value
        self._hash: int = hash((head, *(it._hash for it in arguments)))

    @classmethod
    def literal(cls, value: object, sort: SortRef) -> Any:
        raise Error(f"{value!r} is no value of the sort {sort}")

    def sort(self) -> SortRef:
        """The term's sort."""
        return self._sort

    def decl(self) -> FuncDeclRef:
        """The declared constant or function at the top."""
        if not isinstance(self.head, FuncDeclRef):
            raise lacking("declarations of built-in operators")
        return self.head

    def children(self) -> list[Any]:
        """The arguments."""
        return list(self.arguments)

    def num_args(self) -> int:
        """How many arguments there are."""
        return len(self.arguments)

    def arg(self, place: int) -> Any:
        """One argument."""
        return self.arguments[place]

    def eq(self, other: ExprRef) -> bool:
        """Whether the two are the same term."""
        pending, seen = [(self, other)], set()
        while pending:
            x, y = pending.pop()
            if x is not y and (id(x), id(y)) not in seen:
                if (x._hash, x.head, x._sort) != (y._hash, y.head, y._sort):
                    return False
                seen.add((id(x), id(y)))
                pending.extend(zip(x.arguments, y.arguments))
        return True

    def sexpr(self) -> str:
        """The term in SMT-LIB, with shared parts bound by `let`."""
        order = list(walk([self], enter_binders=False))
        uses = Counter(id(it) for term in order for it in term.arguments)
        texts: dict[int, str] = {}
        lets: list[str] = []
        for term in order:
            text = term._text(texts)
            # Naming long texts too keeps the copying linear.
            if term.arguments and term is not self and (uses[id(term)] > 1 or len(text) > 2000):
                lets.append(f"(let ((|let {len(lets)}| {text})) ")
                text = f"|let {len(lets) - 1}|"
            texts[id(term)] = text
        return "".join(lets) + texts[id(self)] + ")" * len(lets)

    def _text(self, texts: dict[int, str]) -> str:
        if isinstance(self.head, Binder):
            rows = " ".join(f"({it.symbol()} {it.result.sexpr()})" for it in self.head.variables)
            return f"({self.head.keyword} ({rows}) {self.arguments[0].sexpr()})"
        head = self.head if isinstance(self.head, str) else self.head.symbol()
        arguments = " ".join(texts[id(it)] for it in self.arguments)
        return f"({head} {arguments})" if arguments else head

    def __repr__(self) -> str:
        if isinstance(self.head, FuncDeclRef) and not self.arguments:
            return self.head.label
        return self.sexpr() if self.value is None else str(self.value)

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> Any:
        return False if other is None else apply("=", BOOL, *unify([self, other]))

    def __ne__(self, other: object) -> Any:
        return True if other is None else apply("distinct", BOOL, *unify([self, other]))

    def __bool__(self) -> bool:
        if self.head == "=":
            return self.arguments[0].eq(self.arguments[1])
        if isinstance(self.value, bool):
            return self.value
        raise Error("a symbolic term has no Python truth value; use And, Or, Not or If")


def apply(head: str | FuncDeclRef | Binder, sort: SortRef, *arguments: ExprRef) -> Any:
    return ExprRef.classes[sort.head](head, sort, arguments)


def constant(text: str, sort: SortRef, value: object) -> Any:
    return ExprRef.classes[sort.head](text, sort, (), value)


def unify(values: Sequence[object]) -> list[Any]:
    """Terms of one sort, from terms and Python values."""
    sorts = [it.sort() for it in values if isinstance(it, ExprRef)]
    if all(sort in (BOOL, INT, REAL) for sort in sorts):
        plain = [it for it in values if not isinstance(it, ExprRef)]
        sorts += [{bool: BOOL, int: INT}.get(type(it), REAL) for it in plain]
        sorts.sort(key=[REAL, INT, BOOL].index)
    else:
        sorts = [sort for sort in sorts if sort not in (BOOL, INT, REAL)]
    return [sorts[0].cast(it) for it in values]


def flatten(values: Iterable[Any]) -> list[Any]:
    """The arguments of a call that takes several, or one collection of them."""
    return [it for value in values for it in (value if isinstance(value, Iterable) else [value])]


def walk(roots: Iterable[ExprRef], enter_binders: bool = True) -> Iterator[ExprRef]:
    """Each term below the roots once, after its arguments, and without recursion."""
    pending, seen = [(root, False) for root in roots], set()
    while pending:
        term, is_ready = pending.pop()
        if is_ready:
            yield term
        elif id(term) not in seen:
            seen.add(id(term))
            pending.append((term, True))
            if enter_binders or not isinstance(term.head, Binder):
                pending.extend((it, False) for it in reversed(term.arguments))


def symbols(roots: Iterable[ExprRef]) -> list[FuncDeclRef]:
    """The declared symbols that occur free."""
    found: dict[FuncDeclRef, None] = {}
    for term in walk(roots, enter_binders=False):
        if isinstance(term.head, FuncDeclRef):
            found[term.head] = None
        elif isinstance(term.head, Binder):
            found.update(
                {it: None for it in symbols(term.arguments) if it not in term.head.variables}
            )
    return list(found)
