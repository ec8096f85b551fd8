; A filter in any rounding mode.
(set-logic HORN)
(set-info :status sat)
(declare-fun filter (Float16 Float16) Bool)
(assert (filter ((_ to_fp 5 11) RNE 0.0) ((_ to_fp 5 11) RNE 0.0)))
(assert (forall ((x Float16) (y Float16) (u Float16) (mode RoundingMode))
  (=> (and (filter x y) (fp.leq (fp.neg ((_ to_fp 5 11) RNE 1.0)) u ((_ to_fp 5 11) RNE 1.0))) (filter (fp.add mode (fp.fma mode ((_ to_fp 5 11) RNE 1.1) x u) (fp.mul mode (fp.neg ((_ to_fp 5 11) RNE 0.5)) y)) x))))
(assert (forall ((x Float16) (y Float16)) (=> (filter x y) (fp.leq (fp.abs x) ((_ to_fp 5 11) RNE 4.6)))))
(check-sat)
