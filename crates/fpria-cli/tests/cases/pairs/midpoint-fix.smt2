; The middle of two sizes is between them.
; Fix: add half the distance.
(set-info :status unsat)
(declare-const a Float64)
(declare-const b Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) a b))
(assert (not (or (fp.isNaN b) (fp.isInfinite b))))
(define-fun m () Float64 (fp.add RNE a (fp.div RNE (fp.sub RNE b a) ((_ to_fp 11 53) RNE 2.0))))
(assert (not (fp.leq a m b)))
(check-sat)
