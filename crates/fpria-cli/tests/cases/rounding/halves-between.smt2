; Half of a sum, by multiplication, lies between the addends.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 8 24))
(declare-const b (_ FloatingPoint 8 24))
(assert (fp.leq ((_ to_fp 8 24) RNE 0.001) a b ((_ to_fp 8 24) RNE 1000000.0)))
(assert (not (fp.leq a (fp.mul RTZ ((_ to_fp 8 24) RNE 0.5) (fp.add RTZ a b)) b)))
(check-sat)
