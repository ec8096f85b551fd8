; Rounding to nearest is symmetric.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(declare-const b (_ FloatingPoint 11 53))
(assert (fp.lt (fp.mul RNE (fp.neg a) b) (fp.neg (fp.mul RNE a b))))
(check-sat)
