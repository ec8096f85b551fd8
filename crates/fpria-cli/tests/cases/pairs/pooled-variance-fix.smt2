; The spread of three samples is not negative.
; Fix: merge a pair and a sample, each by Welford's update.
(set-info :status unsat)
(declare-const a Float64)
(declare-const b Float64)
(declare-const c Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 1.0) a ((_ to_fp 11 53) RNE 1000000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 1.0) b ((_ to_fp 11 53) RNE 1000000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 1.0) c ((_ to_fp 11 53) RNE 1000000.0)))
(define-fun m () Float64 (fp.add RNE a (fp.mul RNE (fp.sub RNE b a) ((_ to_fp 11 53) RNE 0.5))))
(define-fun n () Float64 (fp.add RNE m (fp.div RNE (fp.sub RNE c m) ((_ to_fp 11 53) RNE 3.0))))
(define-fun v () Float64 (fp.fma RNE (fp.sub RNE c m) (fp.sub RNE c n) (fp.mul RNE (fp.sub RNE b a) (fp.sub RNE b m))))
(assert (not (fp.geq v ((_ to_fp 11 53) RNE 0.0))))
(check-sat)
