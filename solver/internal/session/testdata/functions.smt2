(declare-sort |a key| 0)
(declare-datatypes ((Door 0)) (((front) (back))))
(declare-fun door (|a key|) Door)
(declare-fun copy (|a key| Int) |a key|)
(declare-fun unused (Real) Bool)
(declare-const k |a key|)
(declare-const n Int)
(declare-const n Bool)
(assert (! (and (= (as n Int) 2) (as n Bool)) :named two))
(assert (and (= (door k) back) (= (door (copy k 1)) front) (= (copy k (as n Int)) k)))
(check-sat)
;> sat
(get-value ((copy k 1) k (door k) (copy k (+ 1 1)) (as n Bool) (unused 0.5)))
;> (((copy k 1) |a key!val!1|) (k |a key!val!0|) ((door k) back) ((copy k (+ 1 1)) |a key!val!0|) ((as n Bool) true) ((unused 0.5) false))
(eval (door (copy k 1)))
;> front
(get-model)
;> (
;>   (declare-fun |a key!val!0| () |a key|)
;>   (declare-fun |a key!val!1| () |a key|)
;>   (define-fun n () Int 2)
;>   (define-fun door ((x!0 |a key|)) Door (ite (= x!0 |a key!val!0|) back front))
;>   (define-fun copy ((x!0 |a key|) (x!1 Int)) |a key| (ite (and (= x!0 |a key!val!0|) (= x!1 1)) |a key!val!1| |a key!val!0|))
;>   (define-fun unused ((x!0 Real)) Bool false)
;>   (define-fun k () |a key| |a key!val!0|)
;>   (define-fun n () Bool true)
;> )
(push 1)
(assert (or (> (as n Int) 0) (= (div 1 0) 7)))
(assert (= (ite (as n Bool) 2 (mod 5 0)) 2))
(check-sat)
;> sat
(assert (= (/ (as n Int) 0) 1.5))
(check-sat)
;> sat
;! warning: in:20:1: the answer depends on a division by zero, which SMT-LIB leaves unspecified: the model takes (/ n 0) to be 3/2
(get-value ((/ 2 0)))
;> (((/ 2 0) (/ 3.0 2.0)))
(check-sat-assuming ((< (/ 2.0 0) 0)))
;> unsat
(pop 1)
(check-sat)
;> sat
