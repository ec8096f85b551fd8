; x (1/x) is never above one.
(set-info :status unsat)
(declare-const x Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.25) x ((_ to_fp 11 53) RNE 32.0)))
(assert (not (fp.leq (fp.mul RNE x (fp.div RNE ((_ to_fp 11 53) RNE 1.0) x)) ((_ to_fp 11 53) RNE 1.0))))
(check-sat)
