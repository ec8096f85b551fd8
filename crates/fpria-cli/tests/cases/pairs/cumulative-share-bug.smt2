; The share of the first two weights is at most 1.
; Bug: add up the shares.
(set-info :status sat)
(declare-const a Float64)
(declare-const b Float64)
(declare-const c Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) a ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) b ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) c ((_ to_fp 11 53) RNE 1000.0)))
(define-fun total () Float64 (fp.add RNE (fp.add RNE a b) c))
(assert (fp.geq total ((_ to_fp 11 53) RNE 0.001)))
(define-fun r () Float64 (fp.add RNE (fp.div RNE a total) (fp.div RNE b total)))
(assert (not (fp.leq r ((_ to_fp 11 53) RNE 1.0))))
(check-sat)
