; A part divided by a larger whole is at most one.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(declare-const b (_ FloatingPoint 11 53))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.001) a b ((_ to_fp 11 53) RNE 1000000.0)))
(assert (fp.gt (fp.div RNE a b) ((_ to_fp 11 53) RNE 1.0)))
(check-sat)
