"""Bit-vectors."""

from __future__ import annotations

from typing import Any

from ._core import BoolRef, Const, Consts, If, exact, formula, known, method
from ._native import Error
from ._terms import BOOL, INT, ExprRef, SortRef, apply, constant, flatten, unify

__all__ = [
    "BV2Int",
    "BitVec",
    "BitVecRef",
    "BitVecSort",
    "BitVecVal",
    "BitVecs",
    "Concat",
    "Extract",
    "Int2BV",
    "LShR",
    "RepeatBitVec",
    "RotateLeft",
    "RotateRight",
    "SRem",
    "SignExt",
    "UDiv",
    "UGE",
    "UGT",
    "ULE",
    "ULT",
    "URem",
    "ZeroExt",
    "is_bv",
    "is_bv_value",
]

MAX_WIDTH = 1 << 20


class BitVecRef(ExprRef):
    """A bit-vector. As in z3py, comparisons, `/`, `%` and `>>` are the signed ones."""

    __slots__ = ()
    __add__, __radd__ = method("bvadd"), method("bvadd", None, True)
    __sub__, __rsub__ = method("bvsub"), method("bvsub", None, True)
    __mul__, __rmul__ = method("bvmul"), method("bvmul", None, True)
    __truediv__, __rtruediv__ = method("bvsdiv"), method("bvsdiv", None, True)
    __mod__, __rmod__ = method("bvsmod"), method("bvsmod", None, True)
    __and__, __rand__ = method("bvand"), method("bvand", None, True)
    __or__, __ror__ = method("bvor"), method("bvor", None, True)
    __xor__, __rxor__ = method("bvxor"), method("bvxor", None, True)
    __lshift__, __rlshift__ = method("bvshl"), method("bvshl", None, True)
    __rshift__, __rrshift__ = method("bvashr"), method("bvashr", None, True)
    __lt__, __le__ = method("bvslt", BOOL), method("bvsle", BOOL)
    __gt__, __ge__ = method("bvsgt", BOOL), method("bvsge", BOOL)

    @classmethod
    def literal(cls, value: object, sort: SortRef) -> Any:
        number, width = int(exact(value)) % (1 << sort.size()), sort.size()
        return constant(f"#b{number:0{width}b}", sort, number)

    def __neg__(self) -> BitVecRef:
        return word("bvneg", self.size(), self)

    def __pos__(self) -> BitVecRef:
        return self

    def __invert__(self) -> BitVecRef:
        return word("bvnot", self.size(), self)

    def size(self) -> int:
        """The width."""
        return self.sort().size()

    def as_long(self) -> int:
        """The value, without sign."""
        return int(known(self))

    def as_signed_long(self) -> int:
        """The value in two's complement."""
        return self.as_long() - (self.as_long() >> (self.size() - 1) << self.size())

    def as_string(self) -> str:
        """The value in decimal."""
        return str(self.as_long())


ExprRef.classes["BitVec"] = BitVecRef


def BitVecSort(width: int) -> SortRef:
    """The sort of bit-vectors of a width."""
    if not isinstance(width, int) or not 0 < width <= MAX_WIDTH:
        raise Error(f"a bit-vector has 1 to {MAX_WIDTH} bits, not {width}")
    return SortRef("BitVec", (width,))


def sized(width: int | SortRef) -> SortRef:
    """The sort, given as itself or by its width."""
    return BitVecSort(width.size() if isinstance(width, SortRef) else width)


def BitVec(name: str, width: int | SortRef) -> BitVecRef:
    """A named bit-vector."""
    term: BitVecRef = Const(name, sized(width))
    return term


def BitVecs(names: str | list[str], width: int | SortRef) -> list[BitVecRef]:
    """One bit-vector for each of the names."""
    return Consts(names, sized(width))


def BitVecVal(value: int | str, width: int | SortRef) -> BitVecRef:
    """An integer, modulo two to the width."""
    term: BitVecRef = sized(width).cast(value)
    return term


def word(head: str, width: int, *arguments: ExprRef) -> BitVecRef:
    """An application whose result is a bit-vector."""
    return BitVecRef(head, BitVecSort(width), arguments)


def Concat(*parts: Any) -> BitVecRef:
    """The parts side by side, the first highest."""
    terms = flatten(parts)
    return word("concat", sum(it.size() for it in terms), *terms)


def Extract(high: int, low: int, x: BitVecRef) -> BitVecRef:
    """The bits from `high` down to `low`."""
    if not 0 <= low <= high < x.size():
        raise Error(f"there are no bits {high} to {low} among {x.size()}")
    return word(f"(_ extract {high:d} {low:d})", high - low + 1, x)


def ZeroExt(count: int, x: BitVecRef) -> BitVecRef:
    """With more zeros on top."""
    return word(f"(_ zero_extend {count:d})", x.size() + count, x)


def SignExt(count: int, x: BitVecRef) -> BitVecRef:
    """With more copies of the sign on top."""
    return word(f"(_ sign_extend {count:d})", x.size() + count, x)


def RepeatBitVec(count: int, x: BitVecRef) -> BitVecRef:
    """So many copies."""
    return word(f"(_ repeat {count:d})", x.size() * count, x)


def RotateLeft(x: BitVecRef, places: object) -> Any:
    """Rotated toward the high bits."""
    turn = URem(x.sort().cast(places), x.size())
    return (x << turn) | LShR(x, x.size() - turn)


def RotateRight(x: BitVecRef, places: object) -> Any:
    """Rotated toward the low bits."""
    return RotateLeft(x, x.size() - URem(x.sort().cast(places), x.size()))


def BV2Int(x: BitVecRef, is_signed: bool = False) -> Any:
    """The bit-vector as an integer."""
    natural = apply("bv2nat", INT, x)
    return If(x < 0, natural - 2 ** x.size(), natural) if is_signed else natural


def Int2BV(x: object, width: int) -> BitVecRef:
    """An integer term, modulo two to the width."""
    return word(f"(_ int2bv {width:d})", width, INT.cast(x))


def is_bv(x: object) -> bool:
    """Whether it is a bit-vector."""
    return isinstance(x, BitVecRef)


def is_bv_value(x: object) -> bool:
    """Whether it is a literal bit-vector."""
    return isinstance(x, BitVecRef) and x.value is not None


def ULT(x: object, y: object) -> BoolRef:
    """Below, without sign."""
    return formula("bvult", *unify([x, y]))


def ULE(x: object, y: object) -> BoolRef:
    """At most, without sign."""
    return formula("bvule", *unify([x, y]))


def UGT(x: object, y: object) -> BoolRef:
    """Above, without sign."""
    return formula("bvugt", *unify([x, y]))


def UGE(x: object, y: object) -> BoolRef:
    """At least, without sign."""
    return formula("bvuge", *unify([x, y]))


def UDiv(x: object, y: object) -> Any:
    """The quotient, without sign."""
    return method("bvudiv")(x, y)


def URem(x: object, y: object) -> Any:
    """The remainder, without sign."""
    return method("bvurem")(x, y)


def SRem(x: object, y: object) -> Any:
    """The remainder with the dividend's sign."""
    return method("bvsrem")(x, y)


def LShR(x: object, y: object) -> Any:
    """Shifted right, with zeros coming in."""
    return method("bvlshr")(x, y)
