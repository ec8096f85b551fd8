"""Elementary functions: on reals, correctly rounded, and as a library computes them."""

import ctypes
import ctypes.util
import itertools
import math
import pickle
import struct
from fractions import Fraction

import fpria
import pytest
from fpria import (
    FP,
    RNE,
    And,
    Error,
    Exp,
    Float16,
    Float32,
    Float64,
    FPVal,
    Log,
    MathLibrary,
    Pi,
    Real,
    Sin,
    Solver,
    Sqrt,
    bound,
    fpExp,
    fpToReal,
    sat,
    unsat,
)

NAMES = [name for name in vars(MathLibrary()) if name != "ulps"]
CORNERS = [0.0, 0.5, 1.0, 2.0, 3.0, 2.5, 5e-324, 1e300, math.inf]
CORNERS += [-it for it in CORNERS] + [math.nan]
LIBM = ctypes.CDLL(ctypes.util.find_library("m"))


def check(*formulas):
    solver = Solver()
    solver.set(timeout=60_000)
    return solver.check(*formulas)


def value(term):
    solver = Solver()
    assert solver.check() == sat
    return float(solver.model().eval(term))


def arity(name):
    return 2 if name in ("pow", "atan2", "hypot") else 1


@pytest.mark.parametrize("name", NAMES)
def test_corner_values_are_those_of_c(name):
    theirs, ours = getattr(LIBM, name), getattr(fpria, f"fp{name.capitalize()}")
    theirs.restype = ctypes.c_double
    for numbers in itertools.product(CORNERS, repeat=arity(name)):
        expected = theirs(*map(ctypes.c_double, numbers))
        found = value(ours(RNE(), *(FPVal(it, Float64()) for it in numbers)))
        if expected == 0 or not math.isfinite(expected):
            assert repr(found) == repr(expected), numbers
        else:
            assert found == pytest.approx(expected, rel=1e-14, abs=5e-324), numbers


def half(bits):
    return struct.unpack("<e", struct.pack("<H", bits))[0]


HALVES = [half(bits) for bits in range(1 << 16) if math.isfinite(half(bits))]


@pytest.mark.parametrize(
    "name, x, ulps",
    [
        ("exp", 1, 1),
        ("exp", 0.693359375, 1),
        ("exp", -17, 3),
        ("exp", 11.0859375, 150),
        ("sin", 1.5703125, 2),
        ("sin", -(2**-24), 2),
        ("log", 0.5, 0.75),
        ("log", 7, 0.5),
    ],
)
def test_a_library_gives_just_the_floats_that_are_near_enough(name, x, ulps):
    truth = getattr(math, name)(x)
    ulp = 2.0 ** max(math.frexp(truth)[1] - 11, -24)
    near = [it for it in HALVES if abs(it - truth) <= ulps * ulp and (name != "sin" or it <= 1)]
    allowed = [it for it in near if math.copysign(1, it) == math.copysign(1, truth)]
    result = getattr(MathLibrary(ulps), name)(FPVal(x, Float16()))
    assert check(*(result != FPVal(it, Float16()) for it in allowed)) == unsat
    for each in allowed[:3] + allowed[-3:]:
        assert check(result == FPVal(each, Float16())) == sat, each


def test_a_library_is_a_function_with_a_sign_a_range_and_exact_points():
    (x, y), library = fpria.FPs("x y", Float32()), MathLibrary(4)
    assert check(x == y, library.exp(x) != library.exp(y)) == unsat
    assert check(library.exp(x) < 0) == unsat
    assert check(library.sin(x) > 1) == unsat
    assert check(fpria.fpIsZero(x), library.exp(x) != 1) == unsat
    assert check(fpria.fpIsZero(y), library.pow(x, y) != 1) == unsat
    assert check(0 <= x, x < y, y <= 1, library.exp(x) > library.exp(y)) == sat
    assert check(0 <= x, x <= 1, library.exp(x) != fpExp(RNE(), x)) == sat


def test_a_library_stays_near_the_true_value():
    x = FP("x", Float64())
    error = fpToReal(MathLibrary().exp(x)) - Exp(fpToReal(x))
    assert check(0 <= x, x <= 1, error > 1e-15) == unsat
    assert check(0 <= x, x <= 1, error > 3e-16) == sat


def test_reals():
    x, y = fpria.Reals("x y")
    assert check(x > 0, Sin(x) >= x) == unsat
    assert check(x > 1, Log(x) <= 0) == unsat
    assert check(x >= 0, Sqrt(x) * Sqrt(x) != x) == unsat
    assert check(x >= 1, x <= 2, y >= 0, y <= 3, x**y > 8.5) == unsat
    assert check(Log(-1) == 7) == check(x == Sqrt(2)) == check(fpria.Cbrt(x) == 2) == sat
    assert Sqrt(x).sexpr() == "(^ x (/ 1.0 2.0))"
    solver = Solver()
    assert solver.check(y == Sin(Pi() / 7)) == sat
    assert fpria.is_true(solver.model().eval(And(0.4338 < y, y < 0.4339)))


def test_terms_print_and_keep_their_meaning_beside_symbols_of_the_same_names():
    x, own = FP("x", Float32()), fpria.Function("sin", fpria.RealSort(), fpria.RealSort())
    terms = [fpria.Asin(Real("r")) + Pi(), fpExp(RNE(), x), MathLibrary(2).pow(x, x)]
    texts = ["Asin(r) + Pi()", "fpExp(RNE(), x)", "MathLibrary(2).pow(x, x)"]
    assert [fpria.obj_to_string(it) for it in terms] == texts
    assert all(pickle.loads(pickle.dumps(it)).eq(it) for it in terms)
    assert check(terms[2] > 1) == sat
    first, second = Solver(), Solver()
    first.add(own(1) > 5, Real("y") == Sin(1), Real("y") < 1)
    second.from_string(first.to_smt2())
    assert second.check() == first.check() == sat
    assert "(real.sin 1.0)" in first.model().sexpr()


def test_bad_calls_say_why():
    x = FP("x", Float16())
    for call, message in [
        (lambda: MathLibrary(0.4), "at least 0.5"),
        (lambda: MathLibrary(math.nan), "at least 0.5"),
        (lambda: MathLibrary(1000).exp(x), "from 0.5 to 256 ulps"),
        (lambda: MathLibrary().pow(x), "two floats"),
        (lambda: fpExp(x), "rounding mode first"),
        (lambda: Sin(1, 2), "one real"),
        (lambda: bound("(FPCore (x) x)", {"y": (0, 1)}), "`y` has a range, but is no input"),
        (lambda: bound("(FPCore (x) x)", {"x": (0, math.inf)}), "finite ends"),
    ]:
        with pytest.raises(Error, match=message):
            call()


def test_bounds_in_ulps():
    x, ranges = FP("x", Float32()), {"x": (1, Fraction(3, 2))}
    assert bound(fpExp(RNE(), x), {x: (1, 2)}).ulps == 0.5
    assert bound(MathLibrary(3).exp(x), {x: (1, 2)}).ulps == 3
    program = "(FPCore (x) (exp x))"
    assert bound(program, ranges).ulps == 1
    assert bound(program, ranges, function_ulps=2, max_ulps=2).verdict == "proved"
    assert bound(program, ranges, max_ulps=2, max_error=1e-20).verdict == "exceeded"
    assert bound(program, ranges, max_ulps=0.75, timeout=0.1).verdict == "undecided"
