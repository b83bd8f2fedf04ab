(get-option :print-success)
;> false
(set-option :print-success true)
;> success
(set-option :produce-models true)
;> success
(get-option :produce-models)
;> true
(set-option :produce-models 1)
;> (error "in:5:1: :produce-models takes true or false")
(set-option :smt.arith.solver 2)
;> unsupported
(get-option :smt.arith.solver)
;> unsupported
(set-option :produce-proofs true)
;> unsupported
(get-proof)
;> unsupported
(set-option :random-seed 7)
;> success
(get-option :random-seed)
;> 7
(set-option :timeout soon)
;> (error "in:12:1: :timeout takes a numeral")
(set-logic QF_UFLIA)
;> success
(set-info :status unsat)
;> success
(check-sat)
;> sat
;! warning: in:15:1: the answer is sat, but :status says unsat
(check-sat)
;> sat
(get-info :name)
;> (:name "linproof")
(get-info :error-behavior)
;> (:error-behavior continued-execution)
(get-info :reason-unknown)
;> (error "in:19:1: there is no reason: the last answer was sat")
(get-info :colour)
;> unsupported
(echo "a ""quoted"" word")
;> "a ""quoted"" word"
(set-option :regular-output-channel "stderr")
;! success
(get-option :regular-output-channel)
;! "stderr"
(reset)
;! success
(get-option :produce-models)
;> false
(exit)
;> success
