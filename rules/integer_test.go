package rules

import "testing"

func TestTableGomory(t *testing.T) {
	runTable(t, `
		(<= (+ x y) 1) (<= (- x y) 0) |- (<= x 0) by gomory 1 1
		(<= (+ x y) 1) (<= (- x y) 0) |- (< (* 3 x) 10) by gomory 1/2 1/2
		(< (+ x r) 1) (>= r 0) |- (<= x 0) by gomory 1 1
		(= (+ x y) 1) |- (>= x 1) by gomory -1 from [(>= x y)]*1
		(<= x 0) (>= x 1) |- by gomory 1 1
		(<= x 0) (>= x 1) |- (<= y 7) by gomory 1 1
		(<= x 0) |- (<= 1 2) by gomory 1
		(<= x 0) |- (= 1 1) by gomory 1
		(<= x 0) |- ~(= 1 2) by gomory 1
		(<= x 0) |- (<= 2 1) by gomory 1 !! does not entail
		(<= x 0) |- (< 1 1) by gomory 1 !! does not entail
		(<= x 0) |- (= 1 2) by gomory 1 !! does not entail
		(<= x 0) |- (= 2 1) by gomory 1 !! does not entail
		(<= x 0) |- ~(= 1 1) by gomory 1 !! does not entail
		(<= x 0) |- ~(= x 0) by gomory 1 !! does not entail
		(<= x 0) |- (= x 1) by gomory 1 !! does not entail
		(<= x 0) |- (<= y 0) by gomory 1 !! does not entail
		(<= x 0) |- (>= x 0) by gomory 1 !! does not entail
		(<= (+ x y) 0) |- (<= (+ x (* 2 y)) 0) by gomory 1 !! does not entail
		(<= (+ x (* 18446744073709551616 y)) 0) |- (<= (+ x (* 18446744073709551617 y)) 0) by gomory 1 !! does not entail
		(<= x -1) |- by gomory 1 !! yields 1*x <= -1, which is no contradiction
		(<= x 0) (>= x 0) |- by gomory 1 1 !! no contradiction
		(<= x 0) |- (<= x -1) (<= x -2) by gomory 1 !! too many conclusions
		~(= x 0) |- (<= x 0) by gomory 1 !! cannot be added
		(<= x 0) |- (>= x 0) by gomory -1 !! negative multiplier
		; Rounding too far, by the wrong divisor, without the constant, towards zero, and over a real.
		(<= (+ x y) 2) (<= (- x y) 0) |- (<= x 0) by gomory 1 1 !! yields 1*x <= 1
		(<= (+ (* 2 x) (* 3 y)) 1) |- (<= (+ x y) 0) by gomory 1/2 !! does not entail
		(<= (- (* 2 x) 1) 1) |- (<= x 0) by gomory 1 !! yields 1*x <= 1
		(>= (* 2 x) -3) |- (>= x 0) by gomory 1 !! yields -1*x <= 1
		(<= (* 2 r) 1) |- (<= r 1) by gomory 1 !! not Int
	`)
}

func TestTableMIR(t *testing.T) {
	runTable(t, `
		(<= (- x r) (/ 1 2)) (>= r 0) |- (<= x (* 2 r)) by mir 1 -1
		(<= (- x r) (/ 1 2)) |- (<= x (* 2 r)) by mir 1 from [(> r 0)]*-1
		(<= (+ x y) 1) (<= (- x y) 0) |- (<= x 0) by mir 1/2 1/2
		(<= (+ (* 4 x) (* 3 y)) 1) (>= y 0) |- (<= (+ (* 3 x) (* 2 y)) 0) by mir 1/4 3/4
		(<= (+ (* 4 x) (* 3 y)) 1) (>= y 0) |- (<= (+ (* 3 x) (* 2 y)) 0) by mir 1/4 -1/4
		(<= (+ (* 4 x) (* 3 y)) 1) (>= y 0) |- (<= (+ x y) 0) by mir 1/4 -1/4 !! yields 3*x + 2*y <= 0
		(<= (+ (* 4 x) (* 3 y)) 1) (>= y 0) |- (<= (+ (* 3 x) (* 2 y)) 0) by mir 1/4 0 !! not an integer term
		(<= (- x r) (/ 1 2)) (>= r 0) |- (<= x r) by mir 1 -1 !! does not entail
		(< (- x r) (/ 1 2)) (> r 0) |- (< x (* 2 r)) by mir 1 -1 !! does not entail
		(<= (- x r) 1) (>= r 0) |- (<= (- x r) 1) by mir 1 -1 !! nothing to round
		(<= r (/ 1 2)) |- (<= r 0) by mir 1 !! the sum 1*r is not an integer term
		(<= x 1) |- (<= x 0) by mir 1/2 !! the sum 1/2*x is not an integer term
		(= (* 2 x) 1) |- (<= x 0) by mir 1 !! is not an inequality
		~(= (* 2 x) 1) |- (<= x 0) by mir 1 !! is not an inequality
		(<= r (/ 1 2)) (<= r 0) |- (<= r 1) by mir 1/2 -1/2
	`)
}

func TestTableBranch(t *testing.T) {
	runTable(t, `
		p |- by branch (<= x 0) (>= x 1) from [~(<= x 0) ~p] [~(>= x 1)]
		|- q by branch (<= (- x y) 3) ~(<= (- x y) 3) from [~(<= (- x y) 3) q] [(<= (- x y) 3) q]
		|- by branch (<= x 0) (>= x 2) from [~(<= x 0)] [~(>= x 2)] !! do not cover every case
		|- by branch (<= x 0) (>= y 1) from [~(<= x 0)] [~(>= y 1)] !! do not cover every case
		|- by branch (<= r 0) (> r 0) from [~(<= r 0)] [~(> r 0)] !! not a bound on an integer term
		|- by branch ~(= x 0) (= x 0) from [(= x 0)] [~(= x 0)] !! not a bound on an integer term
		|- by branch p ~p from [~p] [p] !! does not compare
		|- by branch (<= x 0) (>= x 1) from [~(<= x 0)] !! two premises
		; A hypothesis that is lost in a branch, or crosses to the other.
		|- by branch (<= x 0) (>= x 1) from [~(<= x 0)] [~(>= x 1) ~p] !! premise 2 depends on p
		|- by branch (<= x 0) (>= x 1) from [~(<= x 0)] [~(<= x 0)] !! premise 2 depends on (<= x 0)
	`)
}

func TestTableShadows(t *testing.T) {
	runTable(t, `
		(<= s (* 3 r)) (< (* 2 r) 1) |- (< s (/ 3 2)) by real-shadow 1 3
		(<= s (* 3 r)) (<= (* 2 r) 1) |- (< s 2) by real-shadow 1 3
		(<= (+ y 1) (* 3 x)) (<= (* 2 x) y) |- (>= y 2) by real-shadow 2 3
		(< s r) (<= r s) |- by real-shadow 1 1
		(<= s r) (<= r s) |- by real-shadow 1 1 !! no contradiction
		(<= s (* 3 r)) (<= (* 2 r) 1) |- (< s (/ 3 2)) by real-shadow 1 3 !! does not entail
		(<= s (* 3 r)) (<= (* 2 r) 1) |- (<= s (/ 3 2)) by real-shadow 3 1 !! does not entail
		(<= r 0) (<= r 1) |- (<= r 1) by real-shadow 0 1 !! must be positive
		(<= r 0) (<= r 1) |- (<= r 1) by real-shadow 1 0 !! must be positive
		(<= r 0) ~(= r 1) |- (<= r 1) by real-shadow 1 1 !! cannot be added
		(<= r 0) |- (<= r 1) by real-shadow 1 1 !! needs 1 multipliers

		(<= y (* 5 x)) (<= (* 3 x) y) |- (<= (- (* 5 x) y) 2) (>= y 4) by dark-shadow 3 5
		(<= y (* 5 x)) (<= (* 3 x) y) |- (<= (- (* 5 x) y) 1) (>= y 4) by dark-shadow 3 5 !! does not entail
		(<= y (* 5 x)) (<= (* 3 x) y) |- (<= (- (* 5 x) y) 2) (>= y 5) by dark-shadow 3 5 !! does not entail
		(<= y (* 5 x)) (<= (* 3 x) y) |- (<= (- (* 5 x) y) 2) by dark-shadow 3 5 !! no contradiction
		(<= y (* 5 x)) (<= (* 5 x) (+ y 1)) |- (<= (- (* 5 x) y) 3) by dark-shadow 5 5
		(<= y (* 5 x)) (<= (* 3 x) y) |- by dark-shadow 3 5 !! lacks the gray bound
		(<= y x) (<= x 0) |- (<= x (+ y 9)) (<= 0 0) by dark-shadow 3/2 5 !! must be whole
		(<= y x) (<= x 0) |- (<= x (+ y 9)) (<= 0 0) by dark-shadow 3 5/2 !! must be whole
		(<= r x) (<= x 0) |- (<= x (+ r 9)) (<= 0 0) by dark-shadow 3 5 !! over Int leaves
		(<= y x) (<= x r) |- (<= x (+ y 9)) (<= 0 0) by dark-shadow 3 5 !! over Int leaves

		(<= 1 x) (<= x 3) |- (= x 1) (>= x 2) by gray-shadow
		(<= 1 x) (<= x 3) |- (<= x 2) (= 3 x) by gray-shadow
		(<= x 9) (<= 1 x) |- (<= x 4) (> x 4) by gray-shadow
		(<= 1 x) (<= x 3) |- (= x 3) (= (- x) -2) (= x 1) by gray-shadow
		(<= 1 x) (<= x 0) |- by gray-shadow
		(<= 1 x) (<= x 3) |- (= x 1) (= x 3) by gray-shadow !! does not cover the case 1*x = 2
		(<= 1 x) (<= x 3) |- (= x 1) (= x 1) (= x 1) by gray-shadow !! does not cover
		(<= 1 x) (<= x 9) |- (<= x 4) (> x 5) by gray-shadow !! does not cover the case 1*x = 5
		(<= 1 x) (<= x 1) |- (= (* 2 x) 3) by gray-shadow !! does not cover
		(<= 1 x) (<= x 1) |- (= y 1) by gray-shadow !! is no bound or equality
		(<= 1 x) (<= x 1) |- ~(= x 1) by gray-shadow !! is no bound or equality
		(<= 1 r) (<= r 2) |- (= r 1) (= r 2) by gray-shadow !! must bound one integer term
		(<= 1 y) (<= x 1) |- (= x 1) by gray-shadow !! must bound one integer term
		(<= x -1) (<= x 1) |- (= x 1) by gray-shadow !! must bound one integer term
		~(= 1 x) (<= x 1) |- (= x 1) by gray-shadow !! must bound one integer term
		(<= 1 x) ~(= x 1) |- (= x 1) by gray-shadow !! must bound one integer term
		(<= 0 0) (>= 0 0) |- (= 0 0) by gray-shadow !! no leaf
		(<= 1 x) |- (= x 1) by gray-shadow !! two hypotheses
	`)
}
