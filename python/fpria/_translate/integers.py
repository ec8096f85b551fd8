"""Exact arithmetic on integers, which keeps their ends and their twins in Float64."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import replace

from .._native import Term
from . import floats
from .formulas import DOUBLE, DOWN, FALSE, TRUE, apply, integer, ite, negation, some
from .lifting import as_int, is_small, nearest_double
from .run import Run
from .values import Int, Unsupported

End = int | float
ZERO, ONE = as_int(0), as_int(1)
MOST_BITS = 4096


def size(value: Int) -> End:
    return max(-value.low, value.high)


def end(meaning: Callable[[End, End], End], x: End, y: End) -> End:
    """An operation on ends. A huge integer beside an infinity would overflow Python's float."""
    if isinstance(x, int) and isinstance(y, int):
        return meaning(x, y)
    if meaning is operator.mul and 0 in (x, y):
        return 0
    return meaning(*(it if isinstance(it, float) else (it > 0) - (it < 0) for it in (x, y)))


def result(term: Term, ends: list[End], twin: Callable[..., Term], *operands: Int) -> Int:
    value = Int(term, min(ends), max(ends))
    if value.low == value.high:
        return as_int(value.low)
    wholes = [it.whole for it in operands]
    if is_small(value) and None not in wholes:
        value.whole, value.is_rounded = twin(*wholes), any(it.is_rounded for it in operands)
    return value


def without_minus_zero(value: Int) -> Int:
    if value.whole is None or value.is_rounded:
        return value
    return replace(value, whole=floats.add(value.whole, 0.0))


def add(x: Int, y: Int) -> Int:
    ends = [end(operator.add, x.low, y.low), end(operator.add, x.high, y.high)]
    return result(apply("+", x.term, y.term), ends, floats.add, x, y)


def subtract(x: Int, y: Int) -> Int:
    ends = [end(operator.sub, x.low, y.high), end(operator.sub, x.high, y.low)]
    return result(apply("-", x.term, y.term), ends, floats.subtract, x, y)


def multiply(x: Int, y: Int) -> Int:
    ends = [end(operator.mul, a, b) for a in (x.low, x.high) for b in (y.low, y.high)]
    product = result(apply("*", x.term, y.term), ends, floats.multiply, x, y)
    return product if min(x.low, y.low) >= 0 else without_minus_zero(product)


def negative(x: Int) -> Int:
    return subtract(ZERO, x)


def choose(condition: Term, x: Int, y: Int) -> Int:
    if condition.is_value:
        return x if condition == TRUE else y
    ends = [x.low, x.high, y.low, y.high]
    return result(ite(condition, x.term, y.term), ends, lambda *it: ite(condition, *it), x, y)


def within(value: Int, low: End, high: End) -> Int:
    """The same integer, of which more is known on this path."""
    return replace(value, low=max(value.low, low), high=min(value.high, high))


def magnitude(x: Int) -> Int:
    return within(choose(compare("<", x, ZERO), negative(x), x), 0, size(x))


def floor_divide(x: Int, y: Int) -> Int:
    """The divisor is not zero."""
    term = apply("div", x.term, y.term)
    if y.low < 0:
        flipped = apply("div", negative(x).term, negative(y).term)
        term = ite(compare("<", y, ZERO), flipped, term)
    ends = [0 if min(x.low, y.low) >= 0 else -size(x), size(x)]
    if y.low == y.high != 0 and size(x) != math.inf:
        ends = [x.low // y.low, x.high // y.low]
    if not (x.is_rounded or y.is_rounded) or max(size(x), size(y)) > 2**51:
        return Int(term, min(ends), max(ends))
    # The quotient is too far from the next integer for rounding to reach it.
    return result(term, ends, lambda a, b: floats.to_whole(floats.divide(a, b), DOWN), x, y)


def modulo(x: Int, y: Int) -> Int:
    """The divisor is not zero."""
    rest = subtract(x, multiply(floor_divide(x, y), y))
    if y.low >= 0:
        rest = replace(rest, term=apply("mod", x.term, y.term))
    return within(rest, min(0, y.low + 1), max(0, y.high - 1))


def power(x: Int, exponent: int) -> Int:
    if exponent > 64:
        raise Unsupported(f"an integer to the power of {exponent}")
    if exponent < 2:
        return x if exponent else ONE
    half = power(x, exponent // 2)
    square = within(multiply(half, half), 0, math.inf)
    return multiply(square, x) if exponent % 2 else square


def compare(symbol: str, x: Int, y: Int) -> Term:
    if symbol in (">", ">="):
        return compare(symbol.replace(">", "<"), y, x)
    if symbol in ("!=", "<="):
        return negation(compare("==", x, y) if symbol == "!=" else compare("<", y, x))
    if symbol == "<" and (x.high < y.low or x.low >= y.high):
        return TRUE if x.high < y.low else FALSE
    if symbol == "==" and (x.high < y.low or y.high < x.low):
        return FALSE
    if symbol == "==" and x.low == x.high == y.low == y.high:
        return TRUE
    if x.whole is not None and y.whole is not None and (x.is_rounded or y.is_rounded):
        return floats.compare(symbol, x.whole, y.whole)
    return apply("=" if symbol == "==" else "<", x.term, y.term)


def is_outside(x: Int, low: int, high: int) -> Term:
    return some(compare("<", x, as_int(low)), compare(">", x, as_int(high)))


def compare_with_float(symbol: str, x: Int, y: Term) -> Term:
    """Exactly, with a Float64."""
    if x.whole is not None or is_small(x):
        return floats.compare(symbol, x.whole or nearest_double(x), y)
    reals = apply("to_real", x.term), apply("fp.to_real", y)
    exact = apply({"==": "=", "!=": "distinct"}.get(symbol, symbol), *reals)
    return ite(floats.is_finite(y), exact, floats.compare(symbol, DOUBLE.constant(0), y))


def from_whole(run: Run, whole: Term) -> Int:
    """The integer of a finite float that has no fraction."""
    whole = floats.convert(whole, DOUBLE)
    # Arithmetic can stay in floats only as far as ends are known.
    limit = int(DOUBLE.largest)
    for bits in (16, 32, 51):
        if run.is_impossible(floats.less(2.0**bits, floats.magnitude(whole)), 0.05):
            limit = 2**bits
            break
    return Int(apply("to_int", apply("fp.to_real", whole)), -limit, limit, whole, True)


def wrap(x: Int, low: int, high: int) -> Int:
    """As a machine's integer with these ends does."""
    if low <= x.low and x.high <= high:
        return x
    return add(modulo(subtract(x, as_int(low)), as_int(high - low + 1)), as_int(low))


def bitwise(symbol: str, x: Int, y: Int) -> Int:
    for value, mask in ((x, y), (y, x)):
        is_known = symbol == "&" and mask.low == mask.high >= 0
        if is_known and int(mask.low) & (int(mask.low) + 1) == 0:
            return modulo(value, add(mask, ONE))
    if max(size(x), size(y)) > 2**MOST_BITS:
        raise Unsupported(f"`{symbol}` of integers without bounds")
    width = int(max(size(x), size(y))).bit_length()
    is_signed = min(x.low, y.low) < 0
    words = [Term.apply("int2bv", [it.term], [max(1, width + is_signed)]) for it in (x, y)]
    term = apply("bv2nat", apply({"&": "bvand", "|": "bvor", "^": "bvxor"}[symbol], *words))
    if not is_signed:
        return Int(term, 0, 2**width - 1)
    is_minus = apply("<=", integer(2**width), term)
    signed = ite(is_minus, apply("-", term, integer(2 ** (width + 1))), term)
    return Int(signed, -(2**width), 2**width - 1)
