(declare-const x Int)
(check-sat)
;> sat
(get-value (y))
;> (error "in:3:13: 'y' is not declared")
(assert (> y x))
;> (error "in:4:12: 'y' is not declared")
