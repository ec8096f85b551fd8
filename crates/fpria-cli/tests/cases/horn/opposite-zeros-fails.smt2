; Whichever zero fp.max gives at the start, the sum grows without end.
(set-logic HORN)
(set-info :status unsat)
(declare-fun sum (Float32) Bool)
(assert (sum ((_ to_fp 8 24) RNE 0.0)))
(assert (forall ((x Float32)) (=> (sum x) (sum (fp.add RNE (fp.max ((_ to_fp 8 24) RNE 0.0) (fp.neg x)) (fp.add RNE x ((_ to_fp 8 24) RNE 1.0)))))))
(assert (forall ((x Float32)) (=> (sum x) (fp.leq x ((_ to_fp 8 24) RNE 100.0)))))
(check-sat)
