package rules

import (
	"strings"
	"testing"
)

func TestTableDefinitions(t *testing.T) {
	runTable(t, `
		p |- (= (ite p r s) r) by ite-def (ite p r s)
		|- p (= s (ite p r s)) by ite-def (ite p r s)
		p (> (ite p r s) r) |- by ite-def (ite p r s)
		p |- (> (ite p 1 2) 0) by ite-def (ite p 1 2)
		p |- (= (ite p r s) s) by ite-def (ite p r s) !! does not follow
		p |- (< (ite p r s) r) by ite-def (ite p r s) !! does not follow
		p |- (= (ite p r s) (+ r 1)) by ite-def (ite p r s) !! does not follow
		p |- ~(= (ite p r s) r) by ite-def (ite p r s) !! does not follow
		|- (= (ite p r s) s) by ite-def (ite p r s) !! does not decide the condition p
		p |- (= (ite p q u) q) by ite-def (ite p q u) !! does not follow
		p |- (<= r 0) by ite-def (ite p q u) !! does not follow

		|- (>= (abs r) r) by abs (abs r)
		|- (>= (abs r) (- r)) by abs (abs r)
		(>= r 0) |- (= (abs r) r) by abs (abs r)
		(< r 0) |- (= (abs r) (- r)) by abs (abs r)
		|- (>= x 0) (<= (abs x) (- x)) by abs (abs x)
		|- (= (abs r) r) by abs (abs r) !! does not follow
		(<= r 0) |- (= (abs r) r) by abs (abs r) !! does not follow
		(>= r -1) |- (= (abs r) r) by abs (abs r) !! does not follow
		~(= r 0) |- (= (abs r) (- r)) by abs (abs r) !! does not follow
		|- (> (abs r) r) by abs (abs r) !! does not follow

		|- (<= (* 3 (div x 3)) x) by div (div x 3)
		|- (<= (- x (* 3 (div x 3))) 2) by div (div x 3)
		|- (<= 0 (+ x (* 3 (div x -3)))) by div (div x -3)
		|- (<= (+ x (* 3 (div x -3))) 2) by div (div x -3)
		|- (<= (- x (* 3 (div x 3))) 1) by div (div x 3) !! does not follow
		|- (< (* 3 (div x 3)) x) by div (div x 3) !! does not follow
		; Division as a floor, where it is Euclidean.
		|- (<= (+ x (* 3 (div x -3))) 0) by div (div x -3) !! does not follow

		|- (= (mod x -3) (+ x (* 3 (div x -3)))) by mod (mod x -3)
		|- (<= (+ (mod x 3) (* 3 (div x 3))) x) by mod (mod x 3)
		|- (= (mod x 3) (- x (* 3 (div x -3)))) by mod (mod x 3) !! does not follow

		|- (<= (to_int r) r) by to_int (to_int r)
		|- (< (- r (to_int r)) 1) by to_int (to_int r)
		|- (< (to_int r) r) by to_int (to_int r) !! does not follow
		|- (<= (- r (to_int r)) (/ 1 2)) by to_int (to_int r) !! does not follow
	`)
}

func TestTableIteCases(t *testing.T) {
	runTable(t, strings.NewReplacer(
		"SWITCH", "(ite (= x 1) 7 (ite (= 2 x) (+ 4 4) (ite (not (= x 3)) (ite (= x 4) x 9) 7)))",
		"CHAIN", "(ite (= x 1) 5 (ite (= x 5) 6 x))",
		"TREE", "(ite p (ite q r s) (ite (< x 0) x 2))",
	).Replace(`
		(= x 2) |- (= SWITCH 8) by ite-cases ~(= SWITCH 8)
		(= 3.0 x) |- (= SWITCH 7) by ite-cases ~(= SWITCH 7)
		(= SWITCH 7) |- (= x 1) (= x 3) by ite-cases (= SWITCH 7)
		|- (>= SWITCH 4) by ite-cases ~(>= SWITCH 4)
		|- (< SWITCH 10) by ite-cases ~(< SWITCH 10)
		(= CHAIN 5) |- (= x 1) by ite-cases (= CHAIN 5)
		p |- q (= TREE s) by ite-cases ~(= TREE s)
		(> TREE 2) (>= 2 x) |- p by ite-cases (> TREE 2)
		(> TREE 2) |- p by ite-cases (> TREE 2) from [(< x 1)]
		(> TREE 2) (< (ite q r s) 0) p |- by ite-cases (> TREE 2)
		(= SWITCH 7) |- (= x 1) by ite-cases (= SWITCH 7) !! the outcome 7 may satisfy
		(= SWITCH 7) |- (= x 3) by ite-cases (= SWITCH 7) !! the outcome 7
		(= y 2) |- (= SWITCH 8) by ite-cases ~(= SWITCH 8) !! the outcome
		(= SWITCH 7) (> x 7) |- (= x 3) by ite-cases (= SWITCH 7) !! the outcome 7
		(= x 2 y) |- (= SWITCH 8) by ite-cases ~(= SWITCH 8) !! the outcome
		|- (> SWITCH 4) by ite-cases ~(> SWITCH 4) !! the outcome x
		|- (< SWITCH 9) by ite-cases ~(< SWITCH 9) !! the outcome 9
		(= CHAIN 7) |- by ite-cases (= CHAIN 7) !! the outcome x
		(= CHAIN 7) (< y 0) |- by ite-cases (= CHAIN 7) !! the outcome x
		(= CHAIN 7) (= x 7) |- by ite-cases (= CHAIN 7) !! the outcome x
		(> TREE 2) (<= 2 x) |- p by ite-cases (> TREE 2) !! the outcome x
		(> TREE 2) (< x 3) |- p by ite-cases (> TREE 2) !! the outcome x
		(< TREE 2) (< x 1) |- p by ite-cases (< TREE 2) !! the outcome x
		(> TREE 2) (> x 1) |- p by ite-cases (> TREE 2) !! the outcome x
		(> TREE 2) (< x y) |- p by ite-cases (> TREE 2) !! the outcome x
		p |- (= TREE s) by ite-cases ~(= TREE s) !! the outcome r
		p (<= TREE s) |- q by ite-cases (<= TREE s) !! the outcome s
		(= (ite p 1 2) r) |- by ite-cases (= (ite p 1 2) r) !! the outcome 2
		|- (< SWITCH 10) by ite-cases (< SWITCH 0) !! does not assume
		~(= (ite p q q) q) |- by ite-cases ~(= (ite p q q) q) !! does not compare an ite
		(< 1 0) |- by ite-cases (< 1 0) !! does not compare an ite
		; What a branch learns must not reach the other.
		(= (ite (= x 1) 0 (ite (= x 1) 0 5)) 5) |- by ite-cases (= (ite (= x 1) 0 (ite (= x 1) 0 5)) 5) !! the outcome 5
		(= (ite p x (ite (= x 5) 0 x)) 5) |- by ite-cases (= (ite p x (ite (= x 5) 0 x)) 5) !! the outcome x
	`))
}
