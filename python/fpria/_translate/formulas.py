"""Terms of the native pool, with Boolean constants folded as they are built."""

from __future__ import annotations

import math
import struct
from collections.abc import Iterable
from fractions import Fraction

from .._native import Sort, Term

BOOL, INT, REAL, MODE = Sort("Bool"), Sort("Int"), Sort("Real"), Sort("RoundingMode")
TRUE, FALSE = Term.literal(BOOL, 1), Term.literal(BOOL, 0)
NEAREST, AWAY, UP, DOWN, TO_ZERO = (Term.literal(MODE, it) for it in range(5))


class Format:
    """One of binary16, binary32 and binary64."""

    def __init__(self, exponent_bits: int, precision: int, code: str) -> None:
        self.width, self.precision, self.code = exponent_bits + precision, precision, code
        self.sort = Sort("FloatingPoint", [exponent_bits, precision])
        top = 2 ** (exponent_bits - 1)
        self.unit = 2.0**-precision
        self.largest = math.ldexp(1 - self.unit, top)
        self.least_normal = math.ldexp(1, 2 - top)
        self.least = math.ldexp(1, 3 - top - precision)

    def bits(self, number: float) -> int:
        """The pattern of the nearest float."""
        try:
            return int.from_bytes(struct.pack(self.code, number), "little")
        except OverflowError:
            return self.bits(math.copysign(math.inf, number))

    def from_bits(self, bits: int) -> float:
        return float(struct.unpack(self.code, bits.to_bytes(self.width // 8, "little"))[0])

    def nearest(self, number: float) -> float:
        return self.from_bits(self.bits(number))

    def rank(self, number: float) -> int:
        """The place in the order of all floats, where 0.0 has 0 and -0.0 has -1."""
        bits, sign = self.bits(number), 1 << (self.width - 1)
        return bits if bits < sign else sign - 1 - bits

    def from_rank(self, rank: int) -> float:
        return self.from_bits(rank if rank >= 0 else (1 << (self.width - 1)) - 1 - rank)

    def constant(self, number: float) -> Term:
        return Term.literal(self.sort, self.bits(number))


HALF, SINGLE, DOUBLE = Format(5, 11, "<e"), Format(8, 24, "<f"), Format(11, 53, "<d")
FORMATS = {it.sort: it for it in (HALF, SINGLE, DOUBLE)}
WIDTHS = {it.width: it for it in FORMATS.values()}


def apply(operator: str, *arguments: Term) -> Term:
    return Term.apply(operator, arguments)


def integer(number: int) -> Term:
    return Term.literal(INT, number)


def real(number: Fraction | float) -> Term:
    return Term.literal(REAL, *number.as_integer_ratio())


def boolean(truth: object) -> Term:
    return TRUE if truth else FALSE


def negation(formula: Term) -> Term:
    if formula.is_value:
        return boolean(formula == FALSE)
    return formula.split()[2][0] if formula.operator == "not" else apply("not", formula)


def connect(operator: str, neutral: Term, formulas: Iterable[Term]) -> Term:
    parts = [it for it in dict.fromkeys(formulas) if it != neutral]
    if any(it.is_value for it in parts) or len(parts) == 2 and parts[0] == negation(parts[1]):
        return negation(neutral)
    return apply(operator, *parts) if parts[1:] else parts[0] if parts else neutral


def every(*formulas: Term) -> Term:
    return connect("and", TRUE, formulas)


def some(*formulas: Term) -> Term:
    return connect("or", FALSE, formulas)


def implies(premise: Term, conclusion: Term) -> Term:
    return some(negation(premise), conclusion)


def differ(left: Term, right: Term) -> Term:
    """Exactly one of two formulas holds."""
    return ite(left, negation(right), right)


def ite(condition: Term, then: Term, otherwise: Term) -> Term:
    if condition.is_value or then == otherwise:
        return otherwise if condition == FALSE else then
    if then.sort == BOOL and then.is_value:
        return some(condition, otherwise) if then == TRUE else every(negation(condition), otherwise)
    if then.sort == BOOL and otherwise.is_value:
        return implies(condition, then) if otherwise == TRUE else every(condition, then)
    if condition.operator == "not":
        return apply("ite", negation(condition), otherwise, then)
    return apply("ite", condition, then, otherwise)
