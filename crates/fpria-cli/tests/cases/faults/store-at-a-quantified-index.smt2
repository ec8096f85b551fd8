; Instances make stores at indices that the lowering stage itself has introduced.
(set-info :status sat)
(define-sort Row () (Array (_ BitVec 16) (_ BitVec 8)))
(declare-const first Row)
(declare-const second Row)
(declare-const marks Row)
(assert (forall ((i (_ BitVec 16))) (and (= (select marks i) #x07) (= (store first i (select marks i)) second))))
(check-sat)
