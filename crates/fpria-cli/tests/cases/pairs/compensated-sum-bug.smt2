; A sum and its correction lose nothing.
; Bug: Kahan's correction needs the sum to be the larger.
(set-info :status sat)
(declare-const s Float64)
(declare-const x Float64)
(assert (fp.leq (fp.abs s) ((_ to_fp 11 53) RNE 1000000000.0)))
(assert (fp.leq (fp.abs x) ((_ to_fp 11 53) RNE 1000000000.0)))
(define-fun t () Float64 (fp.add RNE s x))
(define-fun c () Float64 (fp.add RNE (fp.sub RNE s t) x))
(assert (not (= (+ (fp.to_real t) (fp.to_real c)) (+ (fp.to_real s) (fp.to_real x)))))
(check-sat)
