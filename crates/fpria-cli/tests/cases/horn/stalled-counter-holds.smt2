; A float that counts until adding one changes nothing, beside a flag that it once did.
(set-logic HORN)
(set-info :status sat)
(declare-fun count (Float16 Bool) Bool)
(assert (count ((_ to_fp 5 11) RNE 0.0) false))
(assert (forall ((n Float16) (stalled Bool))
  (=> (count n stalled) (count (fp.add RNE n ((_ to_fp 5 11) RNE 1.0)) (or stalled (fp.eq n (fp.add RNE n ((_ to_fp 5 11) RNE 1.0))))))))
(assert (forall ((n Float16)) (=> (count n true) (fp.geq n ((_ to_fp 5 11) RNE 2048.0)))))
(check-sat)
