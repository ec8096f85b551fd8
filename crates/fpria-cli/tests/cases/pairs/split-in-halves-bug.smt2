; The halves of Veltkamp's split add up to the number.
; Bug: the scaling overflows.
(set-info :status sat)
(declare-const x Float32)
(define-fun c () Float32 (fp.mul RNE ((_ to_fp 8 24) RNE 4097.0) x))
(define-fun high () Float32 (fp.sub RNE c (fp.sub RNE c x)))
(define-fun low () Float32 (fp.sub RNE x high))
(assert (not (or (fp.isNaN x) (fp.isInfinite x))))
(assert (not (and (not (or (fp.isNaN high) (fp.isInfinite high))) (not (or (fp.isNaN low) (fp.isInfinite low))) (= (+ (fp.to_real high) (fp.to_real low)) (fp.to_real x)))))
(check-sat)
