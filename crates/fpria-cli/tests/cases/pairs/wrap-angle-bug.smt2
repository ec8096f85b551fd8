; A wrapped angle is from 0 to under a turn.
; Bug: the rest can fall outside.
(set-info :status sat)
(declare-const x Float64)
(assert (fp.leq (fp.abs x) ((_ to_fp 11 53) RNE 1000000.0)))
(define-fun turn () Float64 ((_ to_fp 11 53) RNE 6.283185307179586))
(define-fun w () Float64 (fp.sub RNE x (fp.mul RNE (fp.roundToIntegral RTN (fp.div RNE x turn)) turn)))
(define-fun r () Float64 w)
(assert (not (and (fp.leq ((_ to_fp 11 53) RNE 0.0) r) (fp.lt r turn))))
(check-sat)
