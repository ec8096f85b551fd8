; An angle less its quarter turns is right to a millionth.
; Fix: two fused steps, with the constant in two parts.
(set-info :status unsat)
(declare-const x Float32)
(assert (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 100000.0)))
(define-fun quarter () Real 1.5707963267948966)
(define-fun high () Float32 ((_ to_fp 8 24) RNE quarter))
(define-fun low () Float32 ((_ to_fp 8 24) RNE (- (fp.to_real high) quarter)))
(define-fun k () Float32 (fp.roundToIntegral RNE (fp.mul RNE x ((_ to_fp 8 24) RNE 0.6366197723675814))))
(define-fun r () Float32 (fp.fma RNE k low (fp.fma RNE (fp.neg k) high x)))
(assert (not (<= (abs (- (fp.to_real r) (- (fp.to_real x) (* (fp.to_real k) quarter)))) 0.000001)))
(check-sat)
