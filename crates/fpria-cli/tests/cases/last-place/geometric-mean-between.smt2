; A geometric mean is between its two numbers.
(set-info :status unsat)
(declare-const a Float64)
(declare-const b Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.25) a ((_ to_fp 11 53) RNE 32.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.25) b ((_ to_fp 11 53) RNE 32.0)))
(assert (fp.leq a b))
(assert (not (fp.leq a (fp.sqrt RNE (fp.mul RNE a b)) b)))
(check-sat)
