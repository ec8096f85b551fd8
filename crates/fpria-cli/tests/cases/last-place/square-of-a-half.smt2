; The square of Veltkamp's high half is exact.
(set-info :status unsat)
(declare-const x Float32)
(assert (fp.leq ((_ to_fp 8 24) RNE 0.25) x ((_ to_fp 8 24) RNE 32.0)))
(define-fun c () Float32 (fp.mul RNE ((_ to_fp 8 24) RNE 4097.0) x))
(define-fun h () Float32 (fp.sub RNE c (fp.sub RNE c x)))
(define-fun p () Float32 (fp.mul RNE h h))
(assert (not (= (fp.to_real p) (* (fp.to_real h) (fp.to_real h)))))
(check-sat)
