; A clamp of any reading at all. Comparisons let NaN through, and fp.min does not.
(set-logic HORN)
(set-info :status unsat)
(declare-fun smooth (Float32) Bool)
(assert (smooth ((_ to_fp 8 24) RNE 0.0)))
(assert (forall ((last Float32) (reading Float32))
  (=> (smooth last) (smooth (fp.add RNE (fp.mul RNE ((_ to_fp 8 24) RNE 0.9) last) (fp.mul RNE ((_ to_fp 8 24) RNE 0.1) (ite (fp.gt reading ((_ to_fp 8 24) RNE 1.0)) ((_ to_fp 8 24) RNE 1.0) (ite (fp.lt reading (fp.neg ((_ to_fp 8 24) RNE 1.0))) (fp.neg ((_ to_fp 8 24) RNE 1.0)) reading))))))))
(assert (forall ((last Float32)) (=> (smooth last) (fp.leq (fp.neg ((_ to_fp 8 24) RNE 1.0)) last ((_ to_fp 8 24) RNE 1.0)))))
(check-sat)
