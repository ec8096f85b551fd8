; Converting to a narrower format keeps order.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(declare-const b (_ FloatingPoint 11 53))
(assert (fp.leq a b))
(assert (fp.gt ((_ to_fp 8 24) RNE a) ((_ to_fp 8 24) RNE b)))
(check-sat)
