; The guard can fail, and then the call has no need to be made.
(set-info :status sat)
(define-fun-rec f ((n Int)) Int (ite (<= n 0) 0 (+ 1 (f (- n 1)))))(declare-const g Bool)(declare-const x Int)(declare-const k Int)(assert (> k 100000000))(assert (=> g (= x (f k))))
(check-sat)
