from z3 import *

a, b = BitVecs("a b", 8)
prove((a & b) + (a | b) == a + b)
solve(a * 3 == 1)
solve(ULT(a, 3), a < 0)
v = BitVecVal(-7, 8)
print(
    [
        simplify(it)
        for it in [
            v / 2,
            v % 3,
            v >> 1,
            LShR(v, 1),
            UDiv(v, 2),
            SRem(v, 3),
            ~v,
            1 - v,
            RotateLeft(v, 3),
            RotateRight(v, 11),
        ]
    ]
)
print(
    simplify(Concat(Extract(3, 0, v), SignExt(2, v))),
    simplify(BV2Int(v, True)),
    simplify(Int2BV(IntVal(300), 8)),
)

i, j = Ints("i j")
r = Real("r")
solve(And(0 < i, i < 9, i * i == 49))
solve(r == i / 2 + 0.25, i == 7, i < 0)
print(
    simplify(IntVal(-7) / 2),
    simplify(IntVal(-7) % 2),
    simplify(RealVal(1) / 3 + 1),
    simplify(ToInt(RealVal("2.5"))),
)
print(
    simplify(Sum([IntVal(2), 3, 4])),
    simplify(If(IntVal(1) > 2, 5, 6)),
    simplify(And(Bool("p"), True)),
)

o = Optimize()
o.add(0 <= i, i <= 10, 0 <= j, i + 2 * j <= 15, ULT(a, 200))
goals = [o.maximize(i), o.maximize(j), o.maximize(a)]
print(o.check(), [it.value() for it in goals], o.model()[j].as_long())
