from collections.abc import Callable, Sequence
from typing import Any, final

Variants = list[tuple[str, list[tuple[str, Sort]]]]
Rules = Sequence[tuple[Term, Term]]

class Error(Exception):
    """A fault in a term, a script or a call."""

@final
class Sort:
    kind: str
    name: str
    widths: list[int]
    parts: list[Sort]
    constructors: Variants
    def __init__(
        self, kind: str, widths: Sequence[int] = (), parts: Sequence[Sort] = ()
    ) -> None: ...
    @staticmethod
    def declared(name: str) -> Sort: ...
    @staticmethod
    def member(place: int) -> Sort: ...
    @staticmethod
    def datatypes(family: list[tuple[str, Variants]]) -> list[Sort]: ...
    @staticmethod
    def read(declarations: str, text: str) -> Sort: ...
    def declarations(self) -> str: ...

@final
class Term:
    id: int
    sort: Sort
    is_value: bool
    is_binder: bool
    operator: str
    name: str | None
    value: Any
    @staticmethod
    def symbol(name: str, sort: Sort) -> Term: ...
    @staticmethod
    def literal(sort: Sort, above: int, below: int = 1) -> Term: ...
    @staticmethod
    def apply(
        operator: str,
        arguments: Sequence[Term],
        indices: Sequence[int] = (),
        result: Sort | None = None,
    ) -> Term: ...
    @staticmethod
    def library_call(name: str, ulps: float, arguments: Sequence[Term]) -> Term: ...
    def split(self) -> tuple[str, list[int], list[Term]]: ...
    def substitute(self, rules: Rules) -> Term: ...
    def simplify(self) -> Term: ...

@final
class Model:
    def symbols(self) -> list[Term]: ...
    def invariant(self, predicate: Term) -> str | None: ...
    def has(self, symbol: Term) -> bool: ...
    def evaluate(self, term: Term, kept: Sequence[Term]) -> Term: ...
    def table(
        self, function: Term, parameters: Sequence[Term]
    ) -> tuple[list[list[Term]], Term]: ...

@final
class Trace:
    length: int
    def rows(self) -> list[tuple[list[Any], list[tuple[str, Any]]]]: ...

@final
class Outcome:
    answer: str
    reason: str
    model: Model | None
    intervals: list[list[Term | None]]
    seconds: float
    trace: Trace | None
    tried: str

Limits = tuple[int | None, int | None, int | None]

@final
class Checker:
    def __init__(self) -> None: ...
    def check(
        self, formulas: Sequence[Term], objectives: Sequence[tuple[Term, bool]], limits: Limits
    ) -> Outcome: ...
    def core(
        self, fixed: Sequence[Term], optional: Sequence[Term], limits: Limits
    ) -> list[int]: ...
    def interrupt(self) -> None: ...

@final
class Reader:
    def __init__(self) -> None: ...
    def copy(self) -> Reader: ...
    def share_sort(self, name: str, sort: Sort) -> None: ...
    def share_symbol(self, name: str, symbol: Term) -> None: ...
    def read(self, script: str, unique: Callable[[str], str]) -> list[tuple[str, Term]]: ...

VERSION: str

def free_symbols(roots: Sequence[Term]) -> list[Term]: ...
def write(roots: Sequence[Term]) -> tuple[str, list[str]]: ...
def pool_size() -> int: ...
def decode(data: bytes) -> str: ...
def round_to_bits(above: int, below: int, sort: Sort) -> int: ...
def bound(
    text: bytes,
    name: str | None,
    real_inputs: bool,
    seconds: float | None,
    assumed: tuple[float, Sequence[str]],
    limits: Sequence[float | None],
) -> str: ...
def main(arguments: list[str]) -> None: ...
