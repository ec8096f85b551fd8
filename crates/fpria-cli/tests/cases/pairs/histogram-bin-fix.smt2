; A sample below the width falls in one of 100 bins.
; Fix: divide first.
(set-info :status unsat)
(declare-const x Float32)
(declare-const width Float32)
(assert (fp.leq ((_ to_fp 8 24) RNE 1.0) width ((_ to_fp 8 24) RNE 1000.0)))
(assert (and (fp.leq ((_ to_fp 8 24) RNE 0.0) x) (fp.lt x width)))
(define-fun r () Float32 (fp.roundToIntegral RTN (fp.mul RNE (fp.div RNE x width) ((_ to_fp 8 24) RNE 100.0))))
(assert (not (fp.lt r ((_ to_fp 8 24) RNE 100.0))))
(check-sat)
