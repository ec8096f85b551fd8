from z3 import *

p, q, r = Bools("p q r")
i, j = Ints("i j")
s = Solver()
s.set(timeout=60000)
s.add(Implies(p, i > 5), Implies(q, i < 3), Implies(r, j == 1))
print(s.check(p, q, r), sorted(map(str, s.unsat_core())))
s.push()
s.add(i == 4)
print(s.check(), s.num_scopes(), len(s.assertions()))
earlier = s.model()
s.assert_and_track(i > 4, "late")
print(s.check(), s.unsat_core())
s.pop()
print(s.check(i == 9), earlier[i], earlier.eval(i + 1), s.model()[i], s.model()[Int("other")])

table = Array("table", IntSort(), Float32())
f = Function("f", Float32(), IntSort())
prove(Store(table, i, 1.5)[i] == 1.5)
prove(Implies(i == j, f(table[i]) == f(table[j])))
prove(Implies(ForAll([j], table[j] > 0), table[7] >= 0))
a, b = BitVecs("a b", 4)
prove(ForAll(a, Exists(b, a + b == 0)))
print(simplify(Store(K(IntSort(), 3), 1, 4)[2]))

t = Solver()
t.from_string(
    "(declare-const i Int) (declare-const abs2 Int) (assert (= abs2 (* 2 i) 12)) (check-sat)"
)
t.add(f(table[i]) == i, Int("select") == 3)
u = Solver()
u.from_string(t.to_smt2())
print(u.check(), u.model()[i], u.model().eval(f(table[6])))
try:
    print(i + a)
except Z3Exception:
    print("mismatch")
