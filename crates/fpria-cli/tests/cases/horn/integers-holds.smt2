; Two counters, one twice as fast.
(set-logic HORN)
(set-info :status sat)
(declare-fun counts (Int Int) Bool)
(assert (counts 0 0))
(assert (forall ((i Int) (j Int)) (=> (and (counts i j) (< i 5000)) (counts (+ i 1) (+ j 2)))))
(assert (forall ((i Int) (j Int)) (=> (and (counts i j) (>= i 5000)) (= j 10000))))
(check-sat)
