; A second-order filter in Float32, whose input stays within ±1. Does its output stay within ±8?
(set-logic HORN)
(set-info :status sat)
(define-fun num ((r Real)) Float32 ((_ to_fp 8 24) RNE r))
(declare-fun reached (Float32 Float32) Bool)

; The first state.
(assert (reached (num 0.0) (num 0.0)))

; A step.
(assert (forall ((now Float32) (last Float32) (u Float32))
  (=> (and (reached now last) (fp.leq (num (- 1.0)) u (num 1.0)))
      (reached (fp.add RNE (fp.sub RNE (fp.mul RNE (num 1.4) now) (fp.mul RNE (num 0.7) last)) u) now))))

; The claim.
(assert (forall ((now Float32) (last Float32))
  (=> (reached now last) (fp.leq (fp.abs now) (num 8.0)))))
(check-sat)
