; A controller converts a reading to Fahrenheit and back in Float32.
; Can a reading between 15 and 30 degrees come back changed?
(set-logic QF_FP)
(declare-const celsius Float32)
(define-const scale Float32 ((_ to_fp 8 24) RNE 1.8))
(define-const offset Float32 ((_ to_fp 8 24) RNE 32.0))
(define-const fahrenheit Float32 (fp.add RNE (fp.mul RNE celsius scale) offset))
(define-const back Float32 (fp.div RNE (fp.sub RNE fahrenheit offset) scale))
(assert (fp.leq ((_ to_fp 8 24) RNE 15.0) celsius ((_ to_fp 8 24) RNE 30.0)))

; Yes, and the model is such a reading.
(push 1)
(assert (not (fp.eq back celsius)))
(check-sat)
(pop 1)

; But never by more than a hundred-thousandth of a degree.
(assert (fp.gt (fp.abs (fp.sub RNE back celsius)) ((_ to_fp 8 24) RNE 0.00001)))
(check-sat)
