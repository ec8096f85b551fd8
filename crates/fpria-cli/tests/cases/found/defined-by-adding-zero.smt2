; Once y is substituted nothing tells the zeros apart, but y itself must still be +0 when x is -0.
(set-logic QF_FP)
(set-info :status sat)
(declare-const x (_ FloatingPoint 2 2))
(declare-const y (_ FloatingPoint 2 2))
(assert (= y (fp.add RTP (_ +zero 2 2) x)))
(assert (fp.eq y (fp.add RTP (_ +zero 2 2) x)))
(check-sat)
