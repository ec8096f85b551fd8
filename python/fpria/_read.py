"""Reads the sorts and values in the solver's replies."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

from . import _native
from ._core import ArraySort, K, Store
from ._floats import FPVal, from_bits
from ._terms import SortRef, apply, constant

MODES = {
    "roundNearestTiesToEven": "RNE",
    "roundNearestTiesToAway": "RNA",
    "roundTowardPositive": "RTP",
    "roundTowardNegative": "RTN",
    "roundTowardZero": "RTZ",
}
FLOAT_NAMES = {"Float16": (5, 11), "Float32": (8, 24), "Float64": (11, 53), "Float128": (15, 113)}
FLOAT_WORDS = {"+zero": 0.0, "-zero": -0.0}


def items(text: str) -> list[str]:
    """The items of one list, each as text. An atom has none."""
    return _native.parse(text)[0]


def read_sort(text: str) -> SortRef | None:
    """The sort, or `None` if it has no terms in Python."""
    parts = items(text)
    if text in FLOAT_NAMES:
        return SortRef("FloatingPoint", FLOAT_NAMES[text])
    if parts[:1] == ["_"]:
        return SortRef(parts[1], tuple(map(int, parts[2:])))
    if parts[:1] == ["Array"]:
        index, element = map(read_sort, parts[1:3])
        return ArraySort(index, element) if index and element else None
    return SortRef(text) if text in ("Bool", "Int", "Real", "RoundingMode") else None


def read_bits(text: str) -> int:
    return int("0" + text[1:], 0)


def read_number(text: str) -> Fraction:
    numbers = [read_number(it) for it in items(text)[1:]]
    if not numbers:
        return Fraction(text)
    return -numbers[0] if len(numbers) == 1 else numbers[0] / numbers[1]


def read_value(text: str, sort: SortRef) -> Any:
    """A value of the sort."""
    parts = items(text)
    if sort.head == "Array":
        stores = []
        while parts[:1] == ["store"]:
            stores.append(parts[2:])
            parts = items(parts[1])
        if not parts[0].startswith("(as const"):
            return apply(text, sort)
        array = K(sort.domain(), read_value(parts[1], sort.range()))
        for index, element in reversed(stores):
            array = Store(
                array, read_value(index, sort.domain()), read_value(element, sort.range())
            )
        return array
    if sort.head == "FloatingPoint" and parts[0] == "fp":
        sign, exponent, rest = map(read_bits, parts[1:])
        return from_bits((sign << sort.ebits() | exponent) << (sort.sbits() - 1) | rest, sort)
    if sort.head == "FloatingPoint":
        return FPVal(FLOAT_WORDS.get(parts[1], parts[1]), sort)
    if sort.head == "RoundingMode":
        name = MODES.get(text, text)
        return constant(name, sort, f"{name}()")
    if sort.head == "BitVec":
        return sort.cast(read_bits(text))
    return sort.cast(text == "true" if sort.head == "Bool" else read_number(text))
