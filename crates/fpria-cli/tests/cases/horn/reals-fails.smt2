; A filter over the reals.
(set-logic HORN)
(set-info :status unsat)
(declare-fun filter (Real Real) Bool)
(assert (filter 0.0 0.0))
(assert (forall ((x Real) (y Real) (u Real))
  (=> (and (filter x y) (<= (- 1.0) u 1.0)) (filter (+ (* 1.4 x) (* (- 0.7) y) u) x))))
(assert (forall ((x Real) (y Real)) (=> (filter x y) (< x 7.5))))
(check-sat)
