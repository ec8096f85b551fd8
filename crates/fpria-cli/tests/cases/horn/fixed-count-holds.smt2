; Newton's iteration for the root of two, which is exact to the last place after six turns.
(set-logic HORN)
(set-info :status sat)
(declare-fun root (Float32 Int) Bool)
(assert (root ((_ to_fp 8 24) RNE 10.0) 0))
(assert (forall ((x Float32) (turn Int))
  (=> (and (root x turn) (< turn 20)) (root (fp.mul RNE ((_ to_fp 8 24) RNE 0.5) (fp.add RNE x (fp.div RNE ((_ to_fp 8 24) RNE 2.0) x))) (+ turn 1)))))
(assert (forall ((x Float32) (turn Int)) (=> (and (root x turn) (>= turn 7)) (fp.eq x ((_ to_fp 8 24) RNE 1.4142135)))))
(check-sat)
