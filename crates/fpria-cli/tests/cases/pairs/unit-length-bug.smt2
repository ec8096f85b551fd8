; A normalised vector has length 1.
; Bug: any length above zero is taken.
(set-info :status sat)
(declare-const x Float32)
(declare-const y Float32)
(assert (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq (fp.abs y) ((_ to_fp 8 24) RNE 1000.0)))
(define-fun len () Float32 (fp.sqrt RNE (fp.add RNE (fp.mul RNE x x) (fp.mul RNE y y))))
(define-fun u () Float32 (fp.mul RNE x (fp.div RNE ((_ to_fp 8 24) RNE 1.0) len)))
(define-fun v () Float32 (fp.mul RNE y (fp.div RNE ((_ to_fp 8 24) RNE 1.0) len)))
(assert (fp.gt len ((_ to_fp 8 24) RNE 0.0)))
(assert (not (fp.leq (fp.abs (fp.sub RNE (fp.add RNE (fp.mul RNE u u) (fp.mul RNE v v)) ((_ to_fp 8 24) RNE 1.0))) ((_ to_fp 8 24) RNE 0.000002))))
(check-sat)
