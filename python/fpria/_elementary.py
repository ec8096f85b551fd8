"""`exp`, `sin` and their like: on reals, correctly rounded, and as a library computes them."""

from __future__ import annotations

from dataclasses import dataclass

from ._float_operations import floating, rounded
from ._float_terms import FPRef, FPRMRef
from ._native import Error, Term
from ._scalars import REAL, ArithRef
from ._terms import apply, native, wrap

__all__ = [
    "Acos", "Acosh", "Asin", "Asinh", "Atan", "Atan2", "Atanh", "Cos", "Cosh", "Erf", "Erfc", "Exp",
    "Exp2", "Expm1", "Hypot", "Lgamma", "Log", "Log10", "Log1p", "Log2", "MathLibrary", "Pi", "Pow",
    "Sin", "Sinh", "Tan", "Tanh", "Tgamma", "fpAcos", "fpAcosh", "fpAsin", "fpAsinh", "fpAtan",
    "fpAtan2", "fpAtanh", "fpCbrt", "fpCos", "fpCosh", "fpErf", "fpErfc", "fpExp", "fpExp2",
    "fpExpm1", "fpHypot", "fpLgamma", "fpLog", "fpLog10", "fpLog1p", "fpLog2", "fpPow", "fpSin",
    "fpSinh", "fpTan", "fpTanh", "fpTgamma",
]  # fmt: skip


@dataclass(frozen=True)
class RealFunction:
    """A function of reals. Outside its domain its value is unspecified."""

    name: str

    def __call__(self, *arguments: object) -> ArithRef:
        term: ArithRef = apply(self.name, *map(REAL.cast, arguments))
        return term


@dataclass(frozen=True)
class RoundedFunction:
    """A correctly rounded function of floats, with the special cases of C's Annex F."""

    name: str

    def __call__(self, rm: FPRMRef, *arguments: object) -> FPRef:
        if not arguments:
            raise Error(f"fp{self.name.capitalize()} takes a rounding mode first")
        return rounded(f"fp.{self.name}", rm, *arguments)


@dataclass(frozen=True)
class LibraryFunction:
    """A function of floats that may be so many ulps off."""

    name: str
    ulps: float

    def __call__(self, *arguments: object) -> FPRef:
        floats = [native(it) for it in floating(*arguments)]
        term: FPRef = wrap(Term.library_call(self.name, self.ulps, floats))
        return term


class MathLibrary:
    """Any library whose functions are within so many ulps of their true values.

    A result is the nearest float, or another finite one that is near enough, has the same sign and
    is in the function's range. It is exact where C's Annex F says so, as in `exp(0) = 1`. Equal
    arguments give equal results, but a function need not be monotone.
    """

    def __init__(self, ulps: float = 1) -> None:
        if not ulps >= 0.5:
            raise Error(f"a library is at least 0.5 ulps off, not {ulps}")
        self.ulps = float(ulps)
        self.sqrt = LibraryFunction("sqrt", self.ulps)
        self.cbrt = LibraryFunction("cbrt", self.ulps)
        self.exp = LibraryFunction("exp", self.ulps)
        self.exp2 = LibraryFunction("exp2", self.ulps)
        self.expm1 = LibraryFunction("expm1", self.ulps)
        self.log = LibraryFunction("log", self.ulps)
        self.log2 = LibraryFunction("log2", self.ulps)
        self.log10 = LibraryFunction("log10", self.ulps)
        self.log1p = LibraryFunction("log1p", self.ulps)
        self.sin = LibraryFunction("sin", self.ulps)
        self.cos = LibraryFunction("cos", self.ulps)
        self.tan = LibraryFunction("tan", self.ulps)
        self.asin = LibraryFunction("asin", self.ulps)
        self.acos = LibraryFunction("acos", self.ulps)
        self.atan = LibraryFunction("atan", self.ulps)
        self.sinh = LibraryFunction("sinh", self.ulps)
        self.cosh = LibraryFunction("cosh", self.ulps)
        self.tanh = LibraryFunction("tanh", self.ulps)
        self.asinh = LibraryFunction("asinh", self.ulps)
        self.acosh = LibraryFunction("acosh", self.ulps)
        self.atanh = LibraryFunction("atanh", self.ulps)
        self.erf = LibraryFunction("erf", self.ulps)
        self.erfc = LibraryFunction("erfc", self.ulps)
        self.tgamma = LibraryFunction("tgamma", self.ulps)
        self.lgamma = LibraryFunction("lgamma", self.ulps)
        self.pow = LibraryFunction("pow", self.ulps)
        self.atan2 = LibraryFunction("atan2", self.ulps)
        self.hypot = LibraryFunction("hypot", self.ulps)

    def __repr__(self) -> str:
        return f"MathLibrary({self.ulps:g})"


Pi = RealFunction("real.pi")
Exp, fpExp = RealFunction("exp"), RoundedFunction("exp")
Exp2, fpExp2 = RealFunction("exp2"), RoundedFunction("exp2")
Expm1, fpExpm1 = RealFunction("expm1"), RoundedFunction("expm1")
Log, fpLog = RealFunction("log"), RoundedFunction("log")
Log2, fpLog2 = RealFunction("log2"), RoundedFunction("log2")
Log10, fpLog10 = RealFunction("log10"), RoundedFunction("log10")
Log1p, fpLog1p = RealFunction("log1p"), RoundedFunction("log1p")
Sin, fpSin = RealFunction("sin"), RoundedFunction("sin")
Cos, fpCos = RealFunction("cos"), RoundedFunction("cos")
Tan, fpTan = RealFunction("tan"), RoundedFunction("tan")
Asin, fpAsin = RealFunction("asin"), RoundedFunction("asin")
Acos, fpAcos = RealFunction("acos"), RoundedFunction("acos")
Atan, fpAtan = RealFunction("atan"), RoundedFunction("atan")
Sinh, fpSinh = RealFunction("sinh"), RoundedFunction("sinh")
Cosh, fpCosh = RealFunction("cosh"), RoundedFunction("cosh")
Tanh, fpTanh = RealFunction("tanh"), RoundedFunction("tanh")
Asinh, fpAsinh = RealFunction("asinh"), RoundedFunction("asinh")
Acosh, fpAcosh = RealFunction("acosh"), RoundedFunction("acosh")
Atanh, fpAtanh = RealFunction("atanh"), RoundedFunction("atanh")
Erf, fpErf = RealFunction("erf"), RoundedFunction("erf")
Erfc, fpErfc = RealFunction("erfc"), RoundedFunction("erfc")
Tgamma, fpTgamma = RealFunction("tgamma"), RoundedFunction("tgamma")
Lgamma, fpLgamma = RealFunction("lgamma"), RoundedFunction("lgamma")
Pow, fpPow = RealFunction("pow"), RoundedFunction("pow")
Atan2, fpAtan2 = RealFunction("atan2"), RoundedFunction("atan2")
Hypot, fpHypot = RealFunction("hypot"), RoundedFunction("hypot")
fpCbrt = RoundedFunction("cbrt")
