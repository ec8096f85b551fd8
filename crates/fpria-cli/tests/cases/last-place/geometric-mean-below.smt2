; A geometric mean is about the arithmetic one at most.
(set-info :status unsat)
(declare-const a Float64)
(declare-const b Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.25) a ((_ to_fp 11 53) RNE 32.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.25) b ((_ to_fp 11 53) RNE 32.0)))
(assert (not (fp.leq (fp.sqrt RNE (fp.mul RNE a b)) (fp.mul RNE (fp.add RNE a b) ((_ to_fp 11 53) RNE 0.5000001)))))
(check-sat)
