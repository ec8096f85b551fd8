; A blend of a and b stays between them.
; Fix: t = 1 is a case of its own.
(set-info :status unsat)
(declare-const a Float32)
(declare-const b Float32)
(declare-const t Float32)
(assert (fp.leq (fp.neg ((_ to_fp 8 24) RNE 1000.0)) a b ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 8 24) RNE 0.0) t ((_ to_fp 8 24) RNE 1.0)))
(define-fun r () Float32 (ite (fp.eq t ((_ to_fp 8 24) RNE 1.0)) b (fp.add RNE a (fp.mul RNE t (fp.sub RNE b a)))))
(assert (not (fp.leq a r b)))
(check-sat)
