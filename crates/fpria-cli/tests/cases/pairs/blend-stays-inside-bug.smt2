; A blend of a and b stays between them.
; Bug: a + t(b - a) can pass b.
(set-info :status sat)
(declare-const a Float32)
(declare-const b Float32)
(declare-const t Float32)
(assert (fp.leq (fp.neg ((_ to_fp 8 24) RNE 1000.0)) a b ((_ to_fp 8 24) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 8 24) RNE 0.0) t ((_ to_fp 8 24) RNE 1.0)))
(define-fun r () Float32 (fp.add RNE a (fp.mul RNE t (fp.sub RNE b a))))
(assert (not (fp.leq a r b)))
(check-sat)
