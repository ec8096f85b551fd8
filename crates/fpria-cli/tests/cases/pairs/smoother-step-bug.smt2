; An easing curve stays from 0 to 1.
; Bug: the polynomial passes 1.
(set-info :status sat)
(declare-const t Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) t ((_ to_fp 11 53) RNE 1.0)))
(define-fun r () Float64 (fp.mul RNE (fp.mul RNE (fp.mul RNE t t) t) (fp.add RNE (fp.mul RNE t (fp.sub RNE (fp.mul RNE t ((_ to_fp 11 53) RNE 6.0)) ((_ to_fp 11 53) RNE 15.0))) ((_ to_fp 11 53) RNE 10.0))))
(assert (not (fp.leq ((_ to_fp 11 53) RNE 0.0) r ((_ to_fp 11 53) RNE 1.0))))
(check-sat)
