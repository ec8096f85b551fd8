; The middle of two sizes is between them.
; Bug: the sum overflows.
(set-info :status sat)
(declare-const a Float64)
(declare-const b Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) a b))
(assert (not (or (fp.isNaN b) (fp.isInfinite b))))
(define-fun m () Float64 (fp.div RNE (fp.add RNE a b) ((_ to_fp 11 53) RNE 2.0)))
(assert (not (fp.leq a m b)))
(check-sat)
