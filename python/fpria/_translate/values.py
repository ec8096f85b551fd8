"""What stands for a Python value that depends on the input. Any other value is itself.

A list, a dictionary or an object that the code makes is a real one too, but only lends its identity
and its type: what it holds is in the heap of the run.
"""

from __future__ import annotations

import sys
import types
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from .._native import Term
from .formulas import DOUBLE, HALF, SINGLE, Format

# Every integer up to this size is a Float64.
EXACT = 2**53


class Unsupported(Exception):
    """The code uses something that is not translated. The message names it."""


class Symbolic:
    """A stand-in. Its `kind` is the type of the real value."""

    kind: type


@dataclass(eq=False)
class Bool(Symbolic):
    term: Term
    kind: type = bool


@dataclass(eq=False)
class Float(Symbolic):
    term: Term
    kind: type = float


@dataclass(eq=False)
class Int(Symbolic):
    """An integer between two ends, which may be infinite."""

    term: Term
    low: int | float
    high: int | float
    whole: Term | None = None
    """The same number as a Float64. Only if it `is_rounded` may that be -0.0."""
    is_rounded: bool = False
    """It comes from a float, so `whole` is the simpler term."""
    kind: type = int


@dataclass(eq=False)
class Choice(Symbolic):
    """One of two values that no single term can stand for, such as a float and `None`."""

    condition: Term
    then: Any
    otherwise: Any
    number: Term | None = None
    """If all alternatives are Python's floats or small integers, the value as a Float64."""


@dataclass(eq=False)
class Buffer:
    """The memory of an array. The heap has its elements."""

    is_writable: bool = True


@dataclass(eq=False)
class Array(Symbolic):
    """A NumPy array: a real array of `places` in a buffer, which gives it NumPy's own indexing."""

    buffer: Buffer
    places: Any
    dtype: Any

    def __post_init__(self) -> None:
        self.kind = sys.modules["numpy"].ndarray


@dataclass(eq=False)
class Method(Symbolic):
    function: Any
    owner: Any
    kind: type = types.MethodType


@dataclass(eq=False)
class Model(Symbolic):
    """A callable that the translation supplies. Its function takes the run first."""

    function: Callable[..., Any]
    kind: type = types.BuiltinFunctionType


class Opaque(Symbolic):
    """A stand-in for an object of a library's, which is good for its one purpose."""

    name = "object"

    def attribute(self, name: str) -> Any:
        raise Unsupported(f"the attribute `{name}` of `{self.name}`")


class Text(Symbolic):
    """A string that is not known, which can only be passed on, as a message is."""

    kind = str


@dataclass(eq=False)
class Names:
    """The variables of a call, or the attributes of an object. It never changes."""

    values: dict[str, Any] = field(default_factory=dict)


@dataclass(eq=False)
class Entries:
    """What a dictionary holds. It never changes."""

    values: dict[Any, Any]
    version: object = field(default_factory=object)
    """It stays the same until a key is added or removed."""


# In place of a name's value, where it has none.
UNBOUND = object()

TUPLE_METHODS = [
    f"__{it}__"
    for it in "init iter len getitem contains reversed getattribute eq ne lt le gt ge".split()
]
NUMPY_FORMATS = {"float16": HALF, "float32": SINGLE, "float64": DOUBLE}


def type_of(value: Any) -> type:
    if isinstance(value, Choice):
        raise Unsupported("a value whose type depends on the input, in this place")
    if isinstance(value, Opaque):
        raise Unsupported(f"this use of `{value.name}`")
    return value.kind if isinstance(value, Symbolic) else type(value)


def type_name(value: Any) -> str:
    return f"`{type_of(value).__name__}`"


def is_numpy(kind: type) -> bool:
    """It is NumPy's array or one of its scalars."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and (kind is numpy.ndarray or issubclass(kind, numpy.generic))


def family(kind: type) -> type | None:
    """Which of `bool`, `int` and `float` a type of numbers is like. A subclass is like none."""
    if kind in (float, int, bool):
        return kind
    if kind.__module__ != "numpy":
        return None
    numpy = sys.modules["numpy"]
    if issubclass(kind, numpy.integer):
        return None if kind is numpy.timedelta64 else int
    return bool if kind is numpy.bool_ else float if kind.__name__ in NUMPY_FORMATS else None


def is_number(value: Any) -> bool:
    return not isinstance(value, (Choice, Opaque)) and family(type_of(value)) is not None


def float_format(kind: type) -> Format:
    return DOUBLE if kind is float else NUMPY_FORMATS[kind.__name__]


def is_record(kind: type) -> bool:
    """It is a named tuple that is made, read and compared as any tuple is."""
    if kind is tuple or not issubclass(kind, tuple) or not hasattr(kind, "_fields"):
        return False
    maker = getattr(kind.__new__, "__globals__", {}).get("__name__", "")
    is_usual = all(getattr(kind, it, None) is getattr(tuple, it, None) for it in TUPLE_METHODS)
    return is_usual and bool(maker.startswith("namedtuple_"))
