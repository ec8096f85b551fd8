; Square roots keep order.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(declare-const b (_ FloatingPoint 11 53))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) a b ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.gt (fp.sqrt RNE a) (fp.sqrt RNE b)))
(check-sat)
