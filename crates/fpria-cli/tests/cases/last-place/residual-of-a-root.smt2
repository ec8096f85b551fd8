; The residual of a root is a float.
(set-info :status unsat)
(declare-const x Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.25) x ((_ to_fp 11 53) RNE 32.0)))
(define-fun r () Float64 (fp.sqrt RNE x))
(define-fun e () Float64 (fp.fma RNE (fp.neg r) r x))
(assert (not (= (+ (* (fp.to_real r) (fp.to_real r)) (fp.to_real e)) (fp.to_real x))))
(check-sat)
