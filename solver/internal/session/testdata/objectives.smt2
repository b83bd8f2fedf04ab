(declare-const x Real)
(assert (>= (* 2 x) 3))
(push)
(minimize (+ x 1))
(check-sat)
;> sat
(get-objectives)
;> (objectives ((+ x 1) (/ 5.0 2.0)))
(check-sat (> x 2))
;> sat
(get-objectives)
;> (objectives
;>  ((+ x 1) (+ 3.0 epsilon))
;> )
(pop)
(get-objectives)
;> (objectives)
(maximize x)
(check-sat)
;> sat
(get-objectives)
;> (objectives (x oo))
; The ray must also suit the divisions that the search never meets.
(declare-const n Int)
(assert (or (>= x 0) (is_int (/ x 7)) (= (mod (div n 3) 4) (to_int (* 0.2 x)))))
(assert (>= n (* 2 x)))
(check-sat)
;> sat
