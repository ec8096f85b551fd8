"""Booleans, integers, reals, arrays, functions and quantifiers."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import reduce
from typing import Any

from ._native import Error
from ._terms import (
    BOOL,
    INT,
    REAL,
    Binder,
    ExprRef,
    FuncDeclRef,
    SortRef,
    apply,
    constant,
    flatten,
    lacking,
    unify,
)

__all__ = [
    "Abs",
    "And",
    "ArithRef",
    "Array",
    "ArrayRef",
    "ArraySort",
    "Bool",
    "BoolRef",
    "BoolSort",
    "BoolVal",
    "Bools",
    "Const",
    "Consts",
    "Distinct",
    "Exists",
    "ForAll",
    "FreshConst",
    "Function",
    "If",
    "Implies",
    "Int",
    "IntSort",
    "IntVal",
    "Ints",
    "IsInt",
    "K",
    "Not",
    "Or",
    "Product",
    "Q",
    "RatVal",
    "Real",
    "RealSort",
    "RealVal",
    "Reals",
    "Select",
    "Store",
    "Sum",
    "ToInt",
    "ToReal",
    "Update",
    "Xor",
    "eq",
    "is_bool",
    "is_expr",
    "is_false",
    "is_true",
]

Method = Callable[[Any, Any], Any]


def method(head: str, result: SortRef | None = None, is_reflected: bool = False) -> Method:
    """A binary operator, whose other operand may be a Python value."""

    def build(own: ExprRef, other: object) -> Any:
        terms = unify([other, own] if is_reflected else [own, other])
        return apply(head, result or terms[0].sort(), *terms)

    return build


def exact(value: Any) -> Fraction:
    """A Python number or its text. As in z3py, a float stands for the decimal that it prints as."""
    try:
        return Fraction(repr(value) if isinstance(value, float) else value)
    except (ArithmeticError, TypeError, ValueError):
        raise Error(f"{value!r} is not a finite number") from None


def known(term: ExprRef) -> Any:
    if term.value is None:
        raise Error(f"{term} is not a value; ask a model for one")
    return term.value


class BoolRef(ExprRef):
    """A formula."""

    __slots__ = ()
    __and__, __or__, __xor__ = method("and"), method("or"), method("xor")

    @classmethod
    def literal(cls, value: object, sort: SortRef) -> Any:
        if not isinstance(value, bool):
            return super().literal(value, sort)
        return constant(str(value).lower(), BOOL, value)

    def __invert__(self) -> BoolRef:
        return Not(self)


class ArithRef(ExprRef):
    """An integer or a real."""

    __slots__ = ()
    __add__, __radd__ = method("+"), method("+", None, True)
    __sub__, __rsub__ = method("-"), method("-", None, True)
    __mul__, __rmul__ = method("*"), method("*", None, True)
    __mod__, __rmod__ = method("mod"), method("mod", None, True)
    __lt__, __le__ = method("<", BOOL), method("<=", BOOL)
    __gt__, __ge__ = method(">", BOOL), method(">=", BOOL)

    @classmethod
    def literal(cls, value: object, sort: SortRef) -> Any:
        number = exact(value) if sort == REAL else Fraction(int(exact(value)))
        above, below = abs(number.numerator), number.denominator
        text = (
            str(above)
            if sort == INT
            else f"{above}.0"
            if below == 1
            else f"(/ {above}.0 {below}.0)"
        )
        return constant(f"(- {text})" if number < 0 else text, sort, number)

    def __truediv__(self, other: object) -> Any:
        x, y = unify([self, other])
        return apply("div" if x.sort() == INT else "/", x.sort(), x, y)

    def __rtruediv__(self, other: object) -> Any:
        return unify([other, self])[0] / self

    def __pow__(self, power: object) -> Any:
        if not isinstance(power, int) or not 0 < power <= 1000:
            raise lacking("powers other than the integers from 1 to 1000")
        return reduce(operator.mul, [self] * power)

    def __neg__(self) -> Any:
        return apply("-", self.sort(), self)

    def __pos__(self) -> Any:
        return self

    def __abs__(self) -> Any:
        return Abs(self)

    def __float__(self) -> float:
        return float(self.as_fraction())

    def as_fraction(self) -> Fraction:
        """The value."""
        return Fraction(known(self))

    def as_long(self) -> int:
        """The value, which must be an integer."""
        if self.denominator_as_long() != 1:
            raise Error(f"{self} is not an integer")
        return self.numerator_as_long()

    def numerator_as_long(self) -> int:
        """The value's numerator."""
        return self.as_fraction().numerator

    def denominator_as_long(self) -> int:
        """The value's denominator."""
        return self.as_fraction().denominator

    def as_string(self) -> str:
        """The value as an integer or a fraction."""
        return str(self.as_fraction())


class ArrayRef(ExprRef):
    """An array."""

    __slots__ = ()

    def __getitem__(self, index: object) -> Any:
        return Select(self, index)


ExprRef.classes.update(Bool=BoolRef, Int=ArithRef, Real=ArithRef, Array=ArrayRef)
FRESH = itertools.count()


def Const(name: str, sort: SortRef) -> Any:
    """A constant of any sort."""
    return FuncDeclRef(name, (), sort)()


def Consts(names: str | list[str], sort: SortRef) -> list[Any]:
    """A constant for each of the names."""
    return [Const(name, sort) for name in (names.split() if isinstance(names, str) else names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    """A constant with a new name."""
    return Const(f"{prefix}!{next(FRESH)}", sort)


def Function(name: str, *sorts: SortRef) -> FuncDeclRef:
    """An uninterpreted function. The last sort is that of its result."""
    *parameters, result = flatten(sorts)
    return FuncDeclRef(name, tuple(parameters), result)


def BoolSort() -> SortRef:
    """The sort of Booleans."""
    return BOOL


def Bool(name: str) -> BoolRef:
    """A named Boolean."""
    term: BoolRef = Const(name, BOOL)
    return term


def Bools(names: str | list[str]) -> list[BoolRef]:
    """One Boolean for each of the names."""
    return Consts(names, BOOL)


def BoolVal(value: object) -> BoolRef:
    """A Python value as a term of the sort Bool."""
    term: BoolRef = BOOL.cast(bool(value))
    return term


def IntSort() -> SortRef:
    """The sort of integers."""
    return INT


def Int(name: str) -> ArithRef:
    """A named integer."""
    term: ArithRef = Const(name, INT)
    return term


def Ints(names: str | list[str]) -> list[ArithRef]:
    """One integer for each of the names."""
    return Consts(names, INT)


def IntVal(value: object) -> ArithRef:
    """A Python value as a term of the sort Int."""
    term: ArithRef = INT.cast(value)
    return term


def RealSort() -> SortRef:
    """The sort of reals."""
    return REAL


def Real(name: str) -> ArithRef:
    """A named real."""
    term: ArithRef = Const(name, REAL)
    return term


def Reals(names: str | list[str]) -> list[ArithRef]:
    """One real for each of the names."""
    return Consts(names, REAL)


def RealVal(value: object) -> ArithRef:
    """A Python value as a term of the sort Real."""
    term: ArithRef = REAL.cast(value)
    return term


def RatVal(above: int, below: int) -> ArithRef:
    """A fraction."""
    return RealVal(f"{above}/{below}")


def Q(above: int, below: int) -> ArithRef:
    """Another name of `RatVal`."""
    return RatVal(above, below)


def formula(head: str | Binder, *arguments: ExprRef) -> BoolRef:
    """An application whose sort is Bool."""
    return BoolRef(head, BOOL, arguments)


def And(*formulas: object) -> BoolRef:
    """All of them hold."""
    return formula("and", *map(BOOL.cast, flatten(formulas) or [True]))


def Or(*formulas: object) -> BoolRef:
    """One of them holds."""
    return formula("or", *map(BOOL.cast, flatten(formulas) or [False]))


def Not(x: object) -> BoolRef:
    """It does not hold."""
    return formula("not", BOOL.cast(x))


def Xor(x: object, y: object) -> BoolRef:
    """Exactly one holds."""
    return formula("xor", BOOL.cast(x), BOOL.cast(y))


def Implies(x: object, y: object) -> BoolRef:
    """The second holds if the first does."""
    return formula("=>", BOOL.cast(x), BOOL.cast(y))


def Distinct(*terms: object) -> BoolRef:
    """No two are the same."""
    operands = flatten(terms)
    return formula("distinct", *unify(operands)) if len(operands) > 1 else BoolVal(True)


def If(test: object, then: object, otherwise: object) -> Any:
    """One of two terms."""
    x, y = unify([then, otherwise])
    return apply("ite", x.sort(), BOOL.cast(test), x, y)


def Abs(x: Any) -> Any:
    """The absolute value, by a comparison with zero."""
    return If(x > 0, x, -x)


def Sum(*terms: object) -> Any:
    """The sum."""
    operands = flatten(terms)
    is_count = any(is_bool(it) for it in operands)
    return reduce(operator.add, unify([*operands, 0]) if is_count else operands or [0])


def Product(*terms: object) -> Any:
    """The product."""
    return reduce(operator.mul, flatten(terms) or [1])


def ToReal(x: object) -> ArithRef:
    """An integer as a real."""
    return ArithRef("to_real", REAL, (INT.cast(x),))


def ToInt(x: object) -> ArithRef:
    """The floor of a real."""
    return ArithRef("to_int", INT, (REAL.cast(x),))


def IsInt(x: object) -> BoolRef:
    """The real is a whole number."""
    return formula("is_int", REAL.cast(x))


def ArraySort(index: SortRef, element: SortRef) -> SortRef:
    """The sort of arrays."""
    return SortRef("Array", (index, element))


def Array(name: str, index: SortRef, element: SortRef) -> ArrayRef:
    """A named array."""
    term: ArrayRef = Const(name, ArraySort(index, element))
    return term


def K(index: SortRef, value: object) -> ArrayRef:
    """The array that has one value everywhere."""
    [element] = unify([value])
    sort = ArraySort(index, element.sort())
    return ArrayRef(f"(as const {sort.sexpr()})", sort, (element,))


def Select(array: ExprRef, index: object) -> Any:
    """An element."""
    return apply("select", array.sort().range(), array, array.sort().domain().cast(index))


def Store(array: ExprRef, index: object, value: object) -> ArrayRef:
    """The array with one element changed."""
    sort = array.sort()
    return ArrayRef("store", sort, (array, sort.domain().cast(index), sort.range().cast(value)))


def Update(array: ExprRef, index: object, value: object) -> ArrayRef:
    """Another name of `Store`."""
    return Store(array, index, value)


def quantify(keyword: str, variables: object, body: object) -> BoolRef:
    """A quantifier over named constants."""
    terms = flatten([variables])
    if not terms or not all(
        is_expr(it) and isinstance(it.head, FuncDeclRef) and not it.arguments for it in terms
    ):
        raise Error("a quantifier binds one or more named constants")
    return formula(Binder(keyword, tuple(it.decl() for it in terms)), BOOL.cast(body))


def ForAll(variables: object, body: object, **hints: object) -> BoolRef:
    """It holds for all values. Hints such as `patterns` are ignored."""
    return quantify("forall", variables, body)


def Exists(variables: object, body: object, **hints: object) -> BoolRef:
    """It holds for some values. Hints such as `patterns` are ignored."""
    return quantify("exists", variables, body)


def eq(x: ExprRef, y: ExprRef) -> bool:
    """Whether the two are the same term."""
    return x.eq(y)


def is_expr(x: object) -> bool:
    """Whether it is a term."""
    return isinstance(x, ExprRef)


def is_bool(x: object) -> bool:
    """Whether it is a formula."""
    return isinstance(x, BoolRef)


def is_true(x: object) -> bool:
    """Whether it is the term `true`."""
    return isinstance(x, BoolRef) and x.value is True


def is_false(x: object) -> bool:
    """Whether it is the term `false`."""
    return isinstance(x, BoolRef) and x.value is False
