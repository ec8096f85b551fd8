; A factor of at most one never enlarges.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(declare-const t (_ FloatingPoint 11 53))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) a ((_ to_fp 11 53) RNE 1000000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) t ((_ to_fp 11 53) RNE 1.0)))
(assert (fp.gt (fp.mul RNE a t) a))
(check-sat)
