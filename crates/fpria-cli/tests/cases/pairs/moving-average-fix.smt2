; A moving average keeps the bounds of its input.
; Fix: move toward the input.
(set-info :status unsat)
(declare-const m Float32)
(declare-const x Float32)
(declare-const top Float32)
(declare-const k Float32)
(assert (fp.leq ((_ to_fp 8 24) RNE 0.0) m top ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 8 24) RNE 0.0) x top))
(assert (fp.leq ((_ to_fp 8 24) RNE 0.0) k ((_ to_fp 8 24) RNE 0.9)))
(define-fun r () Float32 (fp.add RNE m (fp.mul RNE k (fp.sub RNE x m))))
(assert (not (fp.leq ((_ to_fp 8 24) RNE 0.0) r top)))
(check-sat)
