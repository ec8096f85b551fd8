; A blend never goes backwards.
; Fix: one fused step from a.
(set-info :status unsat)
(declare-const a Float64)
(declare-const b Float64)
(declare-const s Float64)
(declare-const t Float64)
(assert (fp.leq (fp.neg ((_ to_fp 11 53) RNE 1000.0)) a b ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) s t ((_ to_fp 11 53) RNE 1.0)))
(define-fun early () Float64 (fp.fma RNE s (fp.sub RNE b a) a))
(define-fun late () Float64 (fp.fma RNE t (fp.sub RNE b a) a))
(assert (not (fp.leq early late)))
(check-sat)
