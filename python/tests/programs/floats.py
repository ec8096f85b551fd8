from z3 import *

x, y = FPs("x y", Float32())
s = Solver()
s.add(x + 1 == x, x > 0, x <= 16777216)
print(s.check(), s.model().eval(fpToIEEEBV(x)).as_long())

prove(Implies(x == y, Or(fpEQ(x, y), fpIsNaN(x))))
print(Solver().check(x == fpNaN(Float32()), x == x), Solver().check(fpEQ(x, y), x != y, x > 0))
print(
    is_true(simplify(FPVal(-0.0, Float32()) == 0)),
    is_true(simplify(fpEQ(FPVal(-0.0, Float32()), 0))),
)

third = FPVal(1, Float16()) / 3
for term in [
    third,
    2 - third,
    0.1 * third,
    -third,
    third % 0.25,
    fpSqrt(RTP(), third),
    fpFMA(RTZ(), third, third, third),
    fpRoundToIntegral(RNA(), FPVal(2.5, Float16())),
    fpMin(third, 0.3),
    fpAbs(FPVal("-1.5", Float16())),
    fpToFP(RTN(), FPVal(0.1), Float16()),
    fpRealToFP(RNE(), Q(1, 7), Float16()),
    fpPlusInfinity(Float16()),
    fpSignedToFP(RNE(), BitVecVal(-3, 8), Float16()),
    fpUnsignedToFP(RNE(), BitVecVal(-3, 8), Float16()),
    fpFP(BitVecVal(1, 1), BitVecVal(3, 5), BitVecVal(5, 10)),
    fpBVToFP(BitVecVal(77, 16), Float16()),
]:
    value = simplify(term)
    print(simplify(fpToIEEEBV(value)), value.isNegative(), value.isSubnormal(), value.sbits())
print(
    simplify(fpToSBV(RTZ(), FPVal(-7.9), BitVecSort(8))).as_signed_long(), simplify(fpToReal(third))
)
print(simplify(substitute(x * y > 5, (x, FPVal(2, Float32())), (y, FPVal(3, Float32())))))
