; Squares of positive numbers keep their order.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 5 11))
(declare-const b (_ FloatingPoint 5 11))
(assert (fp.leq ((_ to_fp 5 11) RNE 0.0) a b))
(assert (fp.gt (fp.mul RNE a a) (fp.mul RNE b b)))
(check-sat)
