; Rounding to whole numbers keeps order.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(declare-const b (_ FloatingPoint 11 53))
(assert (fp.leq a b))
(assert (fp.gt (fp.roundToIntegral RTN a) (fp.roundToIntegral RTN b)))
(check-sat)
