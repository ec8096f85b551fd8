; A component of a normalised vector is fit for acos.
; Bug: the squares may underflow.
(set-info :status sat)
(declare-const x Float32)
(declare-const y Float32)
(declare-const z Float32)
(assert (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq (fp.abs y) ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq (fp.abs z) ((_ to_fp 8 24) RNE 1000.0)))
(define-fun square () Float32 (fp.add RNE (fp.add RNE (fp.mul RNE x x) (fp.mul RNE y y)) (fp.mul RNE z z)))
(assert (fp.gt square ((_ to_fp 8 24) RNE 0.0)))
(assert (not (fp.leq (fp.abs (fp.div RNE z (fp.sqrt RNE square))) ((_ to_fp 8 24) RNE 1.0))))
(check-sat)
