; Means of readings, and of earlier means.
(set-logic HORN)
(set-info :status unsat)
(declare-fun mean (Float32) Bool)
(assert (forall ((reading Float32)) (=> (fp.leq ((_ to_fp 8 24) RNE 1.0) reading ((_ to_fp 8 24) RNE 3.0)) (mean reading))))
(assert (forall ((x Float32) (y Float32))
  (=> (and (mean x) (mean y)) (mean (fp.add RNE (fp.mul RNE ((_ to_fp 8 24) RNE 0.5) (fp.add RNE x y)) ((_ to_fp 8 24) RNE 0.25))))))
(assert (forall ((x Float32)) (=> (mean x) (fp.leq ((_ to_fp 8 24) RNE 1.0) x ((_ to_fp 8 24) RNE 4.0)))))
(check-sat)
