; Adding zero changes no order, so the cubes cannot be strictly ordered.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(assert (let ((p (fp.add RNE a ((_ to_fp 11 53) RNE 0.0)))) (fp.lt (fp.mul RNE p (fp.mul RNE p p)) (fp.mul RNE a (fp.mul RNE a a)))))
(check-sat)
