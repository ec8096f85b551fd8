"""Floats and rounding modes."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

from . import _native
from ._bit_vectors import BitVecRef, BitVecSort, word
from ._core import ArithRef, BoolRef, Const, Consts, Method, Not, exact, formula, known, method
from ._native import Error
from ._terms import BOOL, MODE, REAL, ExprRef, SortRef, constant

__all__ = [
    "FP",
    "FPRMRef",
    "FPRef",
    "FPSort",
    "FPVal",
    "FPs",
    "Float128",
    "Float16",
    "Float32",
    "Float64",
    "FloatDouble",
    "FloatHalf",
    "FloatQuadruple",
    "FloatSingle",
    "RNA",
    "RNE",
    "RTN",
    "RTP",
    "RTZ",
    "RoundNearestTiesToAway",
    "RoundNearestTiesToEven",
    "RoundTowardNegative",
    "RoundTowardPositive",
    "RoundTowardZero",
    "fpAbs",
    "fpAdd",
    "fpBVToFP",
    "fpDiv",
    "fpEQ",
    "fpFMA",
    "fpFP",
    "fpFPToFP",
    "fpGEQ",
    "fpGT",
    "fpInfinity",
    "fpIsInf",
    "fpIsNaN",
    "fpIsNegative",
    "fpIsNormal",
    "fpIsPositive",
    "fpIsSubnormal",
    "fpIsZero",
    "fpLEQ",
    "fpLT",
    "fpMax",
    "fpMin",
    "fpMinusInfinity",
    "fpMinusZero",
    "fpMul",
    "fpNEQ",
    "fpNaN",
    "fpNeg",
    "fpPlusInfinity",
    "fpPlusZero",
    "fpRealToFP",
    "fpRem",
    "fpRoundToIntegral",
    "fpSignedToFP",
    "fpSqrt",
    "fpSub",
    "fpToFP",
    "fpToFPUnsigned",
    "fpToIEEEBV",
    "fpToReal",
    "fpToSBV",
    "fpToUBV",
    "fpUnsignedToFP",
    "fpZero",
    "get_default_fp_sort",
    "get_default_rounding_mode",
    "is_fp",
    "is_fp_value",
    "set_default_fp_sort",
    "set_default_rounding_mode",
]

SPECIAL = {"NaN": math.nan, "oo": math.inf, "+oo": math.inf, "-oo": -math.inf}


def arithmetic(head: str, is_reflected: bool = False) -> Method:
    return lambda x, y: rounded(head, Defaults.mode, *([y, x] if is_reflected else [x, y]))


def from_bits(bits: int, sort: SortRef) -> Any:
    """A literal, whose value is its three fields."""
    ebits, stored = sort.ebits(), sort.sbits() - 1
    sign, exponent, rest = (
        bits >> (ebits + stored),
        bits >> stored & (2**ebits - 1),
        bits % 2**stored,
    )
    return constant(
        f"(fp #b{sign} #b{exponent:0{ebits}b} #b{rest:0{stored}b})", sort, (sign, exponent, rest)
    )


class FPRMRef(ExprRef):
    """A rounding mode."""

    __slots__ = ()


class FPRef(ExprRef):
    """A float. `==` is identity, as SMT-LIB's `=`; `fpEQ` is IEEE 754's equality."""

    __slots__ = ()
    __add__, __radd__ = arithmetic("fp.add"), arithmetic("fp.add", True)
    __sub__, __rsub__ = arithmetic("fp.sub"), arithmetic("fp.sub", True)
    __mul__, __rmul__ = arithmetic("fp.mul"), arithmetic("fp.mul", True)
    __truediv__, __rtruediv__ = arithmetic("fp.div"), arithmetic("fp.div", True)
    __mod__, __rmod__ = method("fp.rem"), method("fp.rem", None, True)
    __lt__, __le__ = method("fp.lt", BOOL), method("fp.leq", BOOL)
    __gt__, __ge__ = method("fp.gt", BOOL), method("fp.geq", BOOL)

    @classmethod
    def literal(cls, value: object, sort: SortRef) -> Any:
        value = SPECIAL.get(value, value) if isinstance(value, str) else value
        ebits, stored = sort.ebits(), sort.sbits() - 1
        is_negative = (
            value < 0 if isinstance(value, (int, Fraction)) else str(value).startswith("-")
        )
        if isinstance(value, float) and not math.isfinite(value):
            bits = (2**ebits - 1) << stored | math.isnan(value)
        else:
            number = abs(exact(value))
            bits = _native.round_to_bits(number.numerator, number.denominator, ebits, stored + 1)
        return from_bits(is_negative << (ebits + stored) | bits, sort)

    def __neg__(self) -> FPRef:
        return fpNeg(self)

    def __pos__(self) -> FPRef:
        return self

    def __abs__(self) -> FPRef:
        return fpAbs(self)

    def __float__(self) -> float:
        """The same value. It is an error if Python's float cannot hold it."""
        if self.isNaN():
            return math.nan
        size = math.inf if self.isInf() else float(abs(self.as_fraction()))
        if not self.isInf() and size != abs(self.as_fraction()):
            raise ValueError("this value is not a Python float; use as_fraction()")
        return -size if self.sign() else size

    def __repr__(self) -> str:
        try:
            return super().__repr__() if self.value is None else self.as_string()
        except (OverflowError, ValueError):
            return self.sexpr()

    def as_string(self) -> str:
        """The value as a decimal that gives it back, or `NaN`, `+oo` or `-oo`."""
        text = repr(float(self))
        return {"nan": "NaN", "inf": "+oo", "-inf": "-oo"}.get(text, text)

    def as_fraction(self) -> Fraction:
        """The exact value of a finite float."""
        if self.isNaN() or self.isInf():
            raise Error(f"{self} is not finite")
        sign, exponent, rest = known(self)
        whole: int = rest + (bool(exponent) << (self.sbits() - 1))
        power: int = max(exponent, 1) - 2 ** (self.ebits() - 1) + 2 - self.sbits()
        return (-whole if sign else whole) * Fraction(2) ** power

    def ebits(self) -> int:
        """The exponent bits."""
        return self.sort().ebits()

    def sbits(self) -> int:
        """The significand bits, the hidden one included."""
        return self.sort().sbits()

    def sign(self) -> bool:
        """Whether the value's sign bit is set."""
        return bool(known(self)[0])

    def exponent_as_long(self, biased: bool = True) -> int:
        """The value's exponent."""
        field = int(known(self)[1])
        return field if biased else max(field, 1) + 1 - (1 << (self.ebits() - 1))

    def significand_as_long(self) -> int:
        """The value's stored significand."""
        return int(known(self)[2])

    def isNaN(self) -> bool:
        """Whether the value is NaN."""
        return self.exponent_as_long() + 1 == 1 << self.ebits() and self.significand_as_long() > 0

    def isInf(self) -> bool:
        """Whether the value is an infinity."""
        return self.exponent_as_long() + 1 == 1 << self.ebits() and not self.isNaN()

    def isZero(self) -> bool:
        """Whether the value is a zero."""
        return self.exponent_as_long() == self.significand_as_long() == 0

    def isNormal(self) -> bool:
        """Whether the value is normal."""
        return 0 < self.exponent_as_long() < (1 << self.ebits()) - 1

    def isSubnormal(self) -> bool:
        """Whether the value is subnormal."""
        return self.exponent_as_long() == 0 and not self.isZero()

    def isNegative(self) -> bool:
        """Whether the value is negative or -0."""
        return self.sign() and not self.isNaN()

    def isPositive(self) -> bool:
        """Whether the value is positive or +0."""
        return not self.sign() and not self.isNaN()


ExprRef.classes.update(FloatingPoint=FPRef, RoundingMode=FPRMRef)


def FPSort(ebits: int, sbits: int) -> SortRef:
    """The sort of floats with these widths. The hidden bit counts."""
    _native.round_to_bits(0, 1, ebits, sbits)  # Refuses widths beyond the limits.
    return SortRef("FloatingPoint", (ebits, sbits))


def Float16() -> SortRef:
    """The sort binary16."""
    return FPSort(5, 11)


def FloatHalf() -> SortRef:
    """Another name of `Float16`."""
    return Float16()


def Float32() -> SortRef:
    """The sort binary32."""
    return FPSort(8, 24)


def FloatSingle() -> SortRef:
    """Another name of `Float32`."""
    return Float32()


def Float64() -> SortRef:
    """The sort binary64."""
    return FPSort(11, 53)


def FloatDouble() -> SortRef:
    """Another name of `Float64`."""
    return Float64()


def Float128() -> SortRef:
    """The sort binary128."""
    return FPSort(15, 113)


def FloatQuadruple() -> SortRef:
    """Another name of `Float128`."""
    return Float128()


def RNE() -> FPRMRef:
    """To nearest, ties to even."""
    return FPRMRef("RNE", MODE, (), "RNE()")


def RoundNearestTiesToEven() -> FPRMRef:
    """Another name of `RNE`."""
    return RNE()


def RNA() -> FPRMRef:
    """To nearest, ties away from zero."""
    return FPRMRef("RNA", MODE, (), "RNA()")


def RoundNearestTiesToAway() -> FPRMRef:
    """Another name of `RNA`."""
    return RNA()


def RTP() -> FPRMRef:
    """Upward."""
    return FPRMRef("RTP", MODE, (), "RTP()")


def RoundTowardPositive() -> FPRMRef:
    """Another name of `RTP`."""
    return RTP()


def RTN() -> FPRMRef:
    """Downward."""
    return FPRMRef("RTN", MODE, (), "RTN()")


def RoundTowardNegative() -> FPRMRef:
    """Another name of `RTN`."""
    return RTN()


def RTZ() -> FPRMRef:
    """Toward zero."""
    return FPRMRef("RTZ", MODE, (), "RTZ()")


def RoundTowardZero() -> FPRMRef:
    """Another name of `RTZ`."""
    return RTZ()


def get_default_rounding_mode() -> FPRMRef:
    """The mode of Python's operators."""
    return Defaults.mode


def set_default_rounding_mode(mode: FPRMRef) -> None:
    """Sets the mode of Python's operators."""
    Defaults.mode = MODE.cast(mode)


def get_default_fp_sort() -> SortRef:
    """The sort of a float that is given none."""
    return Defaults.sort


def set_default_fp_sort(ebits: int, sbits: int) -> None:
    """Sets the sort of a float that is given none."""
    Defaults.sort = FPSort(ebits, sbits)


def FP(name: str, sort: SortRef) -> FPRef:
    """A named float."""
    term: FPRef = Const(name, FPSort(sort.ebits(), sort.sbits()))
    return term


def FPs(names: str | list[str], sort: SortRef) -> list[FPRef]:
    """One float for each of the names."""
    return Consts(names, FPSort(sort.ebits(), sort.sbits()))


def FPVal(value: object, exp: int | SortRef | None = None, fps: SortRef | None = None) -> FPRef:
    """The float nearest to a number or its text, times 2 ** `exp`. The sort may come second."""
    if isinstance(exp, SortRef):
        exp, fps = None, exp
    term: FPRef = (fps or Defaults.sort).cast(exact(value) * Fraction(2) ** exp if exp else value)
    return term


def fpNaN(sort: SortRef) -> FPRef:
    """Not a number."""
    return FPVal(math.nan, sort)


def fpInfinity(sort: SortRef, negative: bool) -> FPRef:
    """An infinity."""
    return FPVal(-math.inf if negative else math.inf, sort)


def fpZero(sort: SortRef, negative: bool) -> FPRef:
    """A zero."""
    return FPVal(-0.0 if negative else 0.0, sort)


def fpPlusInfinity(sort: SortRef) -> FPRef:
    """Plus infinity."""
    return fpInfinity(sort, False)


def fpMinusInfinity(sort: SortRef) -> FPRef:
    """Minus infinity."""
    return fpInfinity(sort, True)


def fpPlusZero(sort: SortRef) -> FPRef:
    """Plus zero."""
    return fpZero(sort, False)


def fpMinusZero(sort: SortRef) -> FPRef:
    """Minus zero."""
    return fpZero(sort, True)


def floating(*values: object) -> list[FPRef]:
    """Floats of one sort, from floats and Python numbers."""
    sort = next((it.sort() for it in values if isinstance(it, FPRef)), Defaults.sort)
    return [sort.cast(it) for it in values]


def rounded(head: str, mode: object, *values: object) -> FPRef:
    """An operation on floats. Its mode is `None` if it takes none."""
    terms = floating(*values)
    return FPRef(head, terms[0].sort(), (*([] if mode is None else [MODE.cast(mode)]), *terms))


def fpAdd(rm: FPRMRef, x: object, y: object) -> FPRef:
    """The rounded sum."""
    return rounded("fp.add", rm, x, y)


def fpSub(rm: FPRMRef, x: object, y: object) -> FPRef:
    """The rounded difference."""
    return rounded("fp.sub", rm, x, y)


def fpMul(rm: FPRMRef, x: object, y: object) -> FPRef:
    """The rounded product."""
    return rounded("fp.mul", rm, x, y)


def fpDiv(rm: FPRMRef, x: object, y: object) -> FPRef:
    """The rounded quotient."""
    return rounded("fp.div", rm, x, y)


def fpFMA(rm: FPRMRef, x: object, y: object, z: object) -> FPRef:
    """`x * y + z`, rounded once."""
    return rounded("fp.fma", rm, x, y, z)


def fpSqrt(rm: FPRMRef, x: object) -> FPRef:
    """The rounded square root."""
    return rounded("fp.sqrt", rm, x)


def fpRoundToIntegral(rm: FPRMRef, x: object) -> FPRef:
    """The float rounded to a whole number."""
    return rounded("fp.roundToIntegral", rm, x)


def fpRem(x: object, y: object) -> FPRef:
    """IEEE 754's remainder."""
    return rounded("fp.rem", None, x, y)


def fpMin(x: object, y: object) -> FPRef:
    """The smaller, or the one that is not NaN."""
    return rounded("fp.min", None, x, y)


def fpMax(x: object, y: object) -> FPRef:
    """The larger, or the one that is not NaN."""
    return rounded("fp.max", None, x, y)


def fpAbs(x: object) -> FPRef:
    """Without its sign."""
    return rounded("fp.abs", None, x)


def fpNeg(x: object) -> FPRef:
    """With the other sign."""
    return rounded("fp.neg", None, x)


def fpLT(x: object, y: object) -> BoolRef:
    """Below. False of NaN."""
    return formula("fp.lt", *floating(x, y))


def fpLEQ(x: object, y: object) -> BoolRef:
    """At most. False of NaN."""
    return formula("fp.leq", *floating(x, y))


def fpGT(x: object, y: object) -> BoolRef:
    """Above. False of NaN."""
    return formula("fp.gt", *floating(x, y))


def fpGEQ(x: object, y: object) -> BoolRef:
    """At least. False of NaN."""
    return formula("fp.geq", *floating(x, y))


def fpEQ(x: object, y: object) -> BoolRef:
    """IEEE 754's equality: true of the two zeros, and false of NaN."""
    return formula("fp.eq", *floating(x, y))


def fpNEQ(x: object, y: object) -> BoolRef:
    """The negation of `fpEQ`."""
    return Not(fpEQ(x, y))


def fpIsNaN(x: object) -> BoolRef:
    """It is NaN."""
    return formula("fp.isNaN", *floating(x))


def fpIsInf(x: object) -> BoolRef:
    """It is an infinity."""
    return formula("fp.isInfinite", *floating(x))


def fpIsZero(x: object) -> BoolRef:
    """It is a zero."""
    return formula("fp.isZero", *floating(x))


def fpIsNormal(x: object) -> BoolRef:
    """It is normal."""
    return formula("fp.isNormal", *floating(x))


def fpIsSubnormal(x: object) -> BoolRef:
    """It is subnormal."""
    return formula("fp.isSubnormal", *floating(x))


def fpIsNegative(x: object) -> BoolRef:
    """It is negative or -0."""
    return formula("fp.isNegative", *floating(x))


def fpIsPositive(x: object) -> BoolRef:
    """It is positive or +0."""
    return formula("fp.isPositive", *floating(x))


def fpFP(sign: BitVecRef, exponent: BitVecRef, significand: BitVecRef) -> FPRef:
    """The float with these fields."""
    return FPRef(
        "fp", FPSort(exponent.size(), significand.size() + 1), (sign, exponent, significand)
    )


def fpToFP(*arguments: Any) -> FPRef:
    """Converts bits, or a mode and a float, real or signed bit-vector. The sort comes last."""
    *operands, sort = arguments
    if not all(isinstance(it, ExprRef) for it in operands):
        raise Error("fpToFP takes terms, and then a sort")
    return FPRef(f"(_ to_fp {sort.ebits()} {sort.sbits()})", sort, tuple(operands))


def fpBVToFP(bits: BitVecRef, sort: SortRef) -> FPRef:
    """The float with this bit pattern."""
    return fpToFP(BitVecSort(sort.ebits() + sort.sbits()).cast(bits), sort)


def fpFPToFP(rm: FPRMRef, x: FPRef, sort: SortRef) -> FPRef:
    """A float, rounded to another sort."""
    return fpToFP(rm, *floating(x), sort)


def fpRealToFP(rm: FPRMRef, x: object, sort: SortRef) -> FPRef:
    """A real, rounded."""
    return fpToFP(rm, REAL.cast(x), sort)


def fpSignedToFP(rm: FPRMRef, x: BitVecRef, sort: SortRef) -> FPRef:
    """A signed bit-vector, rounded."""
    return fpToFP(rm, x, sort)


def fpUnsignedToFP(rm: FPRMRef, x: BitVecRef, sort: SortRef) -> FPRef:
    """An unsigned bit-vector, rounded."""
    return FPRef(f"(_ to_fp_unsigned {sort.ebits()} {sort.sbits()})", sort, (MODE.cast(rm), x))


def fpToFPUnsigned(rm: FPRMRef, x: BitVecRef, sort: SortRef) -> FPRef:
    """Another name of `fpUnsignedToFP`."""
    return fpUnsignedToFP(rm, x, sort)


def fpToSBV(rm: FPRMRef, x: object, sort: SortRef) -> BitVecRef:
    """The float, rounded to a signed bit-vector."""
    return word(f"(_ fp.to_sbv {sort.size()})", sort.size(), MODE.cast(rm), *floating(x))


def fpToUBV(rm: FPRMRef, x: object, sort: SortRef) -> BitVecRef:
    """The float, rounded to an unsigned bit-vector."""
    return word(f"(_ fp.to_ubv {sort.size()})", sort.size(), MODE.cast(rm), *floating(x))


def fpToReal(x: object) -> ArithRef:
    """The float as a real."""
    return ArithRef("fp.to_real", REAL, tuple(floating(x)))


def fpToIEEEBV(x: FPRef) -> BitVecRef:
    """The bit pattern."""
    return word("fp.to_ieee_bv", x.ebits() + x.sbits(), x)


def is_fp(x: object) -> bool:
    """Whether it is a float."""
    return isinstance(x, FPRef)


def is_fp_value(x: object) -> bool:
    """Whether it is a literal float."""
    return isinstance(x, FPRef) and x.value is not None


class Defaults:
    """What Python's operators and numbers use."""

    mode: FPRMRef = RNE()
    sort: SortRef = Float64()
