; The place of x between a and b is from 0 to 1.
; Bug: a scale and an offset.
(set-info :status sat)
(declare-const a Float32)
(declare-const b Float32)
(declare-const x Float32)
(assert (fp.leq (fp.neg ((_ to_fp 8 24) RNE 1000.0)) a x b ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.geq (fp.sub RNE b a) ((_ to_fp 8 24) RNE 0.001)))
(define-fun s () Float32 (fp.div RNE ((_ to_fp 8 24) RNE 1.0) (fp.sub RNE b a)))
(define-fun t () Float32 (fp.sub RNE (fp.mul RNE x s) (fp.mul RNE a s)))
(assert (not (fp.leq ((_ to_fp 8 24) RNE 0.0) t ((_ to_fp 8 24) RNE 1.0))))
(check-sat)
