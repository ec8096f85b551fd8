; The spread of three samples is not negative.
; Bug: the squares less the squared sum.
(set-info :status sat)
(declare-const a Float64)
(declare-const b Float64)
(declare-const c Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 1.0) a ((_ to_fp 11 53) RNE 1000000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 1.0) b ((_ to_fp 11 53) RNE 1000000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 1.0) c ((_ to_fp 11 53) RNE 1000000.0)))
(define-fun s () Float64 (fp.add RNE (fp.add RNE a b) c))
(define-fun v () Float64 (fp.sub RNE (fp.add RNE (fp.add RNE (fp.mul RNE a a) (fp.mul RNE b b)) (fp.mul RNE c c)) (fp.div RNE (fp.mul RNE s s) ((_ to_fp 11 53) RNE 3.0))))
(assert (not (fp.geq v ((_ to_fp 11 53) RNE 0.0))))
(check-sat)
