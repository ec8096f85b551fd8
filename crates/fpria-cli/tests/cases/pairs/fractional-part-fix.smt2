; A fractional part is under 1.
; Fix: take the size first.
(set-info :status unsat)
(declare-const x Float64)
(assert (not (or (fp.isNaN x) (fp.isInfinite x))))
(define-fun r () Float64 (fp.sub RNE (fp.abs x) (fp.roundToIntegral RTN (fp.abs x))))
(assert (not (fp.lt (fp.abs r) ((_ to_fp 11 53) RNE 1.0))))
(check-sat)
