; An unspecified result is a function of its operands, however they are written.
(set-logic ALL)
(set-info :status sat)
(declare-fun v0 () (_ FloatingPoint 2 3))
(define-fun t!3 () (_ FloatingPoint 2 3) (fp.fma RNA (fp #b0 #b10 #b11) v0 v0))
(declare-fun v1 () RoundingMode)
(assert (fp.isNormal t!3))
(assert (bvult ((_ fp.to_ubv 3) v1 (fp.min t!3 (_ -zero 2 3))) ((_ fp.to_ubv 3) RTZ t!3)))
(check-sat)
