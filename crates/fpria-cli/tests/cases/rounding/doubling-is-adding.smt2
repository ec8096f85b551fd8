; Twice a number is that number added to itself, and so are the cubes.
(set-logic QF_FP)
(set-info :status unsat)
(declare-const a (_ FloatingPoint 11 53))
(assert (let ((p (fp.add RNE a a)) (q (fp.mul RNE a ((_ to_fp 11 53) RNE 2.0)))) (fp.lt (fp.mul RNE p (fp.mul RNE p p)) (fp.mul RNE q (fp.mul RNE q q)))))
(check-sat)
