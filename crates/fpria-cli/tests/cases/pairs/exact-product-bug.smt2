; A product and its correction lose nothing.
; Bug: the product is rounded again.
(set-info :status sat)
(declare-const x Float64)
(declare-const y Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.001) x ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.001) (fp.abs y) ((_ to_fp 11 53) RNE 1000.0)))
(define-fun p () Float64 (fp.mul RNE x y))
(define-fun e () Float64 (fp.sub RNE (fp.mul RNE x y) p))
(assert (not (= (+ (fp.to_real p) (fp.to_real e)) (* (fp.to_real x) (fp.to_real y)))))
(check-sat)
