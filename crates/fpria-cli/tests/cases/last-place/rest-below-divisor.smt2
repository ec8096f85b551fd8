; The rest of a division is below the divisor.
(set-info :status unsat)
(declare-const x Float64)
(declare-const y Float64)
(assert (fp.leq ((_ to_fp 11 53) RNE 0.0) x ((_ to_fp 11 53) RNE 1000.0)))
(assert (fp.leq ((_ to_fp 11 53) RNE 0.5) y ((_ to_fp 11 53) RNE 10.0)))
(define-fun q () Float64 (fp.roundToIntegral RTN (fp.div RNE x y)))
(assert (not (fp.lt (fp.fma RNE (fp.neg q) y x) y)))
(check-sat)
