(set-option :print-success true)
;> success
(get-info :error-behavior)
;> (:error-behavior continued-execution)
(declare-const x Int)
;> success
(check-sat)
;> sat
(assert (and (! (> x 0) :named plus) (> (* x x) (- x y))))
;> (error "in:5:41: nonlinear term: a product of variables")
(assert plus)
;> (error "in:6:9: 'plus' is not declared")
(declare-const y Int junk)
;> (error "in:7:22: expected ')' to end the command, found 'junk'")
(declare-const y Int)
;> success
(push 1 2)
;> (error "in:9:9: expected ')' to end the command, found '2'")
(pop 1)
;> (error "in:10:1: pop closes more scopes than the 0 that are open")
)
;> (error "in:11:1: expected a command in parentheses, found ')'")
(push 2)
;> success
(assert (< x y))
;> success
(get-info :assertion-stack-levels)
;> (:assertion-stack-levels 2)
(check-sat)
;> unknown
;! warning: in:15:1: no answer is sought after the error in:5:41: nonlinear term: a product of variables
(get-info :reason-unknown)
;> (:reason-unknown refused-command)
(get-model)
;> (error "in:17:1: there is no model: the last answer was unknown")
(pop 2)
;> success
(exit)
;> success
