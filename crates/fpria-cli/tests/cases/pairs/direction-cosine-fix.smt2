; A component of a normalised vector is fit for acos.
; Fix: short vectors are refused.
(set-info :status unsat)
(declare-const x Float32)
(declare-const y Float32)
(declare-const z Float32)
(assert (fp.leq (fp.abs x) ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq (fp.abs y) ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq (fp.abs z) ((_ to_fp 8 24) RNE 1000.0)))
(define-fun square () Float32 (fp.add RNE (fp.add RNE (fp.mul RNE x x) (fp.mul RNE y y)) (fp.mul RNE z z)))
(assert (fp.geq square ((_ to_fp 8 24) RNE 0.000000000000000000000000000001)))
(assert (not (fp.leq (fp.abs (fp.div RNE z (fp.sqrt RNE square))) ((_ to_fp 8 24) RNE 1.0))))
(check-sat)
