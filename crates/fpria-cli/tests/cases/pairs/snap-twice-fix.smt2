; Snapping to a grid twice changes nothing.
; Fix: snap to the nearest.
(set-info :status unsat)
(declare-const x Float64)
(declare-const step Float64)
(assert (fp.leq (fp.abs x) ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.01) step ((_ to_fp 11 53) RNE 10.0)))
(define-fun once () Float64 (fp.mul RNE (fp.roundToIntegral RNE (fp.div RNE x step)) step))
(define-fun twice () Float64 (fp.mul RNE (fp.roundToIntegral RNE (fp.div RNE once step)) step))
(assert (not (fp.eq twice once)))
(check-sat)
