; A mean is between the least and the greatest sample.
; Bug: the sum over three.
(set-info :status sat)
(declare-const low Float64)
(declare-const high Float64)
(declare-const a Float64)
(declare-const b Float64)
(declare-const c Float64)
(assert (fp.leq (fp.neg ((_ to_fp 11 53) RNE 1000.0)) low a high ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq low b high))
(assert (fp.leq low c high))
(define-fun m () Float64 (fp.div RNE (fp.add RNE (fp.add RNE a b) c) ((_ to_fp 11 53) RNE 3.0)))
(assert (not (fp.leq low m high)))
(check-sat)
