; An unspecified result is a function of its operands, however they are written.
(set-logic ALL)
(set-info :status sat)
(assert (< 1 (div (div 0 0) 0)))
(check-sat)
