; A blend never goes backwards.
; Bug: (1 - t)a + tb does.
(set-info :status sat)
(declare-const a Float64)
(declare-const b Float64)
(declare-const s Float64)
(declare-const t Float64)
(assert (fp.leq (fp.neg ((_ to_fp 11 53) RNE 1000.0)) a b ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) s t ((_ to_fp 11 53) RNE 1.0)))
(define-fun early () Float64 (fp.add RNE (fp.mul RNE (fp.sub RNE ((_ to_fp 11 53) RNE 1.0) s) a) (fp.mul RNE s b)))
(define-fun late () Float64 (fp.add RNE (fp.mul RNE (fp.sub RNE ((_ to_fp 11 53) RNE 1.0) t) a) (fp.mul RNE t b)))
(assert (not (fp.leq early late)))
(check-sat)
