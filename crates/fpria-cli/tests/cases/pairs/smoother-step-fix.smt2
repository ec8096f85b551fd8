; An easing curve stays from 0 to 1.
; Fix: mirror its first half.
(set-info :status unsat)
(declare-const t Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) t ((_ to_fp 11 53) RNE 1.0)))
(define-fun u () Float64 (ite (fp.leq t ((_ to_fp 11 53) RNE 0.5)) t (fp.sub RNE ((_ to_fp 11 53) RNE 1.0) t)))
(define-fun h () Float64 (fp.mul RNE (fp.mul RNE (fp.mul RNE u u) u) (fp.add RNE (fp.mul RNE u (fp.sub RNE (fp.mul RNE u ((_ to_fp 11 53) RNE 6.0)) ((_ to_fp 11 53) RNE 15.0))) ((_ to_fp 11 53) RNE 10.0))))
(define-fun r () Float64 (ite (fp.leq t ((_ to_fp 11 53) RNE 0.5)) h (fp.sub RNE ((_ to_fp 11 53) RNE 1.0) h)))
(assert (not (fp.leq ((_ to_fp 11 53) RNE 0.0) r ((_ to_fp 11 53) RNE 1.0))))
(check-sat)
