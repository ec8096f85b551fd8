; An angle less its quarter turns is about an eighth of a turn at most.
; Bug: the multiple is rounded, and so is the constant.
(set-info :status sat)
(declare-const x Float32)
(assert (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 100000.0)))
(define-fun k () Float32 (fp.roundToIntegral RNE (fp.mul RNE x ((_ to_fp 8 24) RNE 0.6366197723675814))))
(define-fun r () Float32 (fp.sub RNE x (fp.mul RNE k ((_ to_fp 8 24) RNE 1.5707963267948966))))
(assert (not (fp.leq (fp.abs r) ((_ to_fp 8 24) RNE 0.795))))
(check-sat)
