(set-logic ALL)
(declare-const a (Array Int Int))
(assert (> (select a 0) 0))
(check-sat)
