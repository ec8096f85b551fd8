; A fractional part is under 1.
; Bug: a tiny negative number gives 1.
(set-info :status sat)
(declare-const x Float64)
(assert (not (or (fp.isNaN x) (fp.isInfinite x))))
(define-fun r () Float64 (fp.sub RNE x (fp.roundToIntegral RTN x)))
(assert (not (fp.lt (fp.abs r) ((_ to_fp 11 53) RNE 1.0))))
(check-sat)
