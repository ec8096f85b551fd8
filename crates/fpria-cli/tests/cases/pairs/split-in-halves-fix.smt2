; The halves of Veltkamp's split add up to the number.
; Fix: huge numbers are refused.
(set-info :status unsat)
(declare-const x Float32)
(define-fun c () Float32 (fp.mul RNE ((_ to_fp 8 24) RNE 4097.0) x))
(define-fun high () Float32 (fp.sub RNE c (fp.sub RNE c x)))
(define-fun low () Float32 (fp.sub RNE x high))
(assert (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 1000000000000000000000000000000.0)))
(assert (not (and (not (or (fp.isNaN high) (fp.isInfinite high))) (not (or (fp.isNaN low) (fp.isInfinite low))) (= (+ (fp.to_real high) (fp.to_real low)) (fp.to_real x)))))
(check-sat)
