; Adding a half and cutting off rounds to nearest.
; Fix: add the float below a half.
(set-info :status unsat)
(declare-const x Float32)
(assert (fp.leq ((_ to_fp 8 24) RNE 0.0) x ((_ to_fp 8 24) RNE 4000000.0)))
(define-fun r () Float32 (fp.roundToIntegral RTN (fp.add RNE x ((_ to_fp 8 24) RNE 0.49999997))))
(assert (not (fp.eq r (fp.roundToIntegral RNA x))))
(check-sat)
