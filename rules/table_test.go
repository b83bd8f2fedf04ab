package rules

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
)

func TestTableShape(t *testing.T) {
	runTable(t, `
		p |- p by not
		p |- p by not p !! takes 0 terms, not 1
		p |- p by not 1 !! takes 0 numbers, not 1
		p |- p by not within p !! only farkas
		p |- q by resolve from [~p q]*1 !! take no multipliers
		x |- x by not !! x is not Boolean
		(and p q) |- p by or-intro (and p q) 1 !! operator of (and p q) is not or
	`)
}

func TestTableGiven(t *testing.T) {
	runTable(t, `
		give (and (or p (=> q u)) (not (or (< x 0) (not (< y 0)))))
		|- (or p (=> q u)) by given (or p (=> q u))
		q |- p u by given (or p (=> q u))
		|- p (=> q u) by given (or p (=> q u))
		(< x 0) |- by given ~(< x 0)
		|- (< y 0) by given (< y 0)
		|- p u by given (or p (=> q u)) from [q]
		|- p u by given (or p (=> q u)) !! does not cover the case (not q)
		|- p by given p !! p is not asserted
		|- (< x 0) by given (< x 0) !! not asserted
		|- by given (< y 0) !! does not cover
		(< y 0) |- by given (< y 0) !! does not cover
	`)
}

func TestTableDisjunctions(t *testing.T) {
	runTable(t, `
		(or p q) |- p q by or-elim (or p q)
		(or p (not (and q u))) q u |- p by or-elim (or p (not (and q u)))
		(or p false) |- p by or-elim (or p false)
		(or p q) |- p by or-elim (or p q) !! does not cover the case q
		|- p q by or-elim (or p q) !! does not assume (or p q)
		(or p (and q u)) |- p by or-elim (or p (and q u)) !! does not cover the case (and q u)
		(or p (and q u)) q u |- p by or-elim (or p (and q u)) !! does not cover
		(or p (not (or q u))) q u |- p by or-elim (or p (not (or q u))) !! does not cover
		(or p (not (xor q u))) q u |- p by or-elim (or p (not (xor q u))) !! does not cover
		(or p (xor q u)) |- p q u by or-elim (or p (xor q u)) !! does not cover

		(=> p q u) p q |- u by implies-elim (=> p q u)
		(=> p q u) p |- q u by implies-elim (=> p q u) !! does not cover
		(=> p q) q |- p by implies-elim (=> p q) !! does not cover

		p q |- (and p q) by and-intro (and p q)
		p q |- (and p q) by and-intro ~(and p q)
		p |- (and p (not p)) p by and-intro (and p (not p))
		p |- (and p q) by and-intro (and p q) !! does not cover the case (not q)
		p q (and p q) |- by and-intro (and p q) !! does not assume
	`)
}

func TestTableConjunctions(t *testing.T) {
	runTable(t, `
		(and p q) |- q by and-elim (and p q) 2
		(and p (not (=> q u))) u |- by and-elim (and p (not (=> q u))) 2 2
		(and p (or q u)) |- q u by and-elim (and p (or q u)) 2
		(and p q) |- q by and-elim (and p q) 1 !! does not cover the case p
		(and p q) |- q by and-elim (and p q) !! does not cover
		(and p q) |- q by and-elim (and p q) 3 !! has no argument 3
		(and p q) |- q by and-elim (and p q) 0 !! has no argument 0
		(and p q) |- p by and-elim (and p q) 1/2 !! has no argument 1/2
		(and p q) |- p by and-elim (and p q) 18446744073709551617 !! has no argument
		|- q by and-elim (and p q) 2 !! does not assume
		(and p (or q u)) |- q by and-elim (and p (or q u)) 2 1 !! (or q u) is not a conjunction

		q |- (or p q) by or-intro (or p q) 2
		|- q (or p q) by or-intro (or p q) 2 !! does not cover
		q (or p q) |- by or-intro (or p q) 2 !! does not assume

		|- p (=> p q) by implies-intro (=> p q) 1
		q |- (=> p q) by implies-intro (=> p q) 2
		p |- (=> p q) by implies-intro (=> p q) 1 !! does not cover
	`)
}

func TestTableNotIffXorIte(t *testing.T) {
	runTable(t, `
		p (not p) |- by not
		|- true by not
		false |- by not
		p |- q by not !! no literal both ways
		|- false by not !! no literal both ways

		(= p q) p |- q by iff (= p q)
		|- (= p q) p q by iff (= p q)
		(= p q) p q |- by iff (= p q) !! no defining clause
		p |- q by iff (= p q) !! no defining clause
		|- p q by iff (= p q) !! no defining clause
		(= p q) p |- by iff (= p q) !! no defining clause
		(= p q) |- q by iff (= p q) !! no defining clause
		(= p q) q |- by iff (= p q) !! no defining clause
		(= p q) |- p by iff (= p q) !! no defining clause
		p |- q (= p q) by iff (= p q) !! no defining clause
		p q |- (= p q u) by iff (= p q u) !! more than two
		(= x y) |- by iff (= x y) !! no defining clause

		(xor p q) p q |- by xor (xor p q)
		p |- q (xor p q) by xor (xor p q)
		(xor p q) p |- q by xor (xor p q) !! no defining clause
		(xor p q u) p q |- by xor (xor p q u) !! more than two

		(ite p q u) p |- q by ite (ite p q u)
		u |- p (ite p q u) by ite (ite p q u)
		q u |- (ite p q u) by ite (ite p q u)
		(ite p q u) |- q by ite (ite p q u) !! no defining clause
		(ite p q u) |- u by ite (ite p q u) !! no defining clause
		(ite p q u) p |- u by ite (ite p q u) !! no defining clause
		(ite p q u) |- p q by ite (ite p q u) !! no defining clause
		p |- by ite (ite p x y) !! no defining clause
	`)
}

func TestTableUnfold(t *testing.T) {
	runTable(t, `
		(< 1 x y) |- (and (< 1 x) (< x y)) by unfold (< 1 x y)
		(and (= p q) (= q u)) |- (= p q u) by unfold (= p q u)
		(distinct x y) (= x y) |- by unfold (distinct x y)
		(distinct x y 0) |- (and (not (= x y)) (not (= x 0)) (not (= y 0))) by unfold (distinct x y 0)
		(xor p q u) |- (xor (xor p q) u) by unfold (xor p q u)
		(is_int r) |- (= r (to_int r)) by unfold (is_int r)
		((_ divisible 3) x) |- (= (mod x 3) 0) by unfold ((_ divisible 3) x)
		(and (not (= x y)) (not (= y 0))) |- (distinct x y 0) by unfold (distinct x y 0) !! does not set
		(distinct x y) |- (= x y) by unfold (distinct x y) !! does not set
		(< x y) |- by unfold (< x y) !! does not unfold
		(xor p q) |- by unfold (xor p q) !! does not unfold
	`)
}

func TestTableResolve(t *testing.T) {
	runTable(t, `
		p |- u by resolve from [~p q] [~q u]
		|- by resolve from [p p] [~p]
		|- by resolve from []
		|- by resolve from [false]
		p |- p by resolve
		p |- p by resolve from [q u]
		|- by resolve !! no contradiction
		p |- u by resolve from [~p q] !! no contradiction
		; The step before made q hold.
		|- u by resolve from [~q u] [~u] !! premise 2 does not propagate: (not u) already holds
		|- by resolve from [~q] [q] [p] !! premise 2 is false
		|- by resolve from [p q] [~q] !! neither p nor q is false
		p |- by resolve from [p] [~p] !! p already holds
		p |- q by not from [~p q] !! premise 1 is false
	`)
}

func TestTableFarkas(t *testing.T) {
	runTable(t, `
		(<= r 1) (>= r 2) |- by farkas 1 1
		(< r s) (<= s r) |- by farkas 1 1
		(<= (* 6 r) 3) |- (<= r (/ 1 2)) by farkas 1 1
		(<= (+ (* 2 r) (* 4 s)) 2) (> r 1) (>= s 0) p |- by farkas 1 1 2 0
		(<= (+ r (/ s 3)) 0) (>= r 1) (>= s 0) |- by farkas 1/3 1 1/3
		(= r 1) (= r 2) |- by farkas 1 -1
		(< x 1) (> x 0) |- by farkas 1 1
		(= (* 2 x) 1) (= (* 2 x) 1) |- by farkas 1 -1
		(<= (to_real x) 0.5) (>= x 0.5) |- by farkas 1 1
		(< r r) |- by farkas 1
		|- (<= r 2) by farkas 1 from [p] [~p (<= r 1)]*1
		(<= r 1) (>= r 1) |- by farkas 1 1 !! the sum is 0 <= 0
		(< r 1) (> r 0) |- by farkas 1 1 !! the sum is 0 < 1
		(<= r 1) (>= s 2) |- by farkas 1 1 !! the sum leaves 1*r
		(<= r 1) (>= r 2) |- by farkas 1 !! needs 2 multipliers
		(<= r 1) (>= r 2) |- by farkas 0 0 !! no contradiction
		|- by farkas !! no contradiction
		p (>= r 2) |- by farkas 1 1 !! p does not compare two numbers
		(= p q) |- by farkas 1 !! does not compare
		(distinct r r) |- by farkas 1 !! does not compare
		~(< 0 1 r) |- by farkas 1 !! does not compare
		; A multiplier of the wrong sign, and zero on the only strict hypothesis.
		(<= r 1) (<= r 2) |- by farkas 1 -1 !! (<= r 2) has a negative multiplier
		(<= r 0) (>= r 0) (< s 0) |- by farkas 1 1 0 !! the sum is 0 <= 0
		; A reversed relation, rounding over a real, and a variable listed twice.
		(>= r 1) (<= r 2) |- by farkas 1 1 !! no contradiction
		(< (+ x r) 1) (> (+ x r) 0) |- by farkas 1 1 !! no contradiction
		(<= (+ r r) 2) (>= r 1) |- by farkas 1 1 !! the sum is 0 <= 0
		(<= (- r r) 0) (>= r 1) |- by farkas 1 1 !! the sum leaves -1*r
		; Sums that would wrap round in 64 or 128 bits.
		(<= r -1) |- by farkas 18446744073709551616 !! the sum leaves
		(<= (+ (* 4294967296 r) s) -1) (>= s 0) |- by farkas 4294967296 4294967296 !! the sum leaves 18446744073709551616*r
		(<= (+ (* 18446744073709551616 r) s) -1) (>= s 0) (>= r 0) |- by farkas 1 1 18446744073709551616
		(<= (+ (* 18446744073709551616 r) s) -1) (>= s 0) |- by farkas 1 1 !! the sum leaves

		|- (= 3 3) by farkas 1
		(= r s) (= s 1) |- (= (* 2 r) 2) by farkas 1 1 -1
		(= r s) (= s 1) |- (= r 2) by farkas 1 1 -1 !! the sum is 0 = -1
		(= r s) |- (= r 0) by farkas 1 -1 !! not 0 = 0
		(<= r s) |- (= r s) by farkas 1 -1 !! only equalities
		|- (= r s) (= r s) by farkas 1 -1 !! only equalities
		(= r 1) (= r 1) |- (= s 0) by farkas 1 -1 0 !! no contradiction
	`)
}

func TestTableWithin(t *testing.T) {
	const box = "(and (<= 0 x) (and (<= x 5) (< x 3) (<= x 4)) (= y 2) (<= r 1) (< r 1) (<= r 1) (not (< r 0)) (<= (+ s r) 0) (not (= s 0)) (= (+ s x) 0) p)"
	runTable(t, strings.ReplaceAll(`
		BOX (>= (+ x y) 5) |- by farkas 0 1 within BOX
		BOX (<= (+ x y) 1) |- by farkas 0 1 within BOX
		BOX (>= (+ x r) 3) |- by farkas 0 7/2 within BOX
		BOX (>= (+ x r) 3) |- by farkas 0 1000000000000000000000000 within BOX
		(>= (+ x y) 5) |- by farkas 1 from [BOX] within BOX
		(<= r 0) (> r 0) |- by farkas 0 1 within (<= r 0)
		BOX (>= (+ x y) 4) |- by farkas 0 1 within BOX !! the sum is 0 <= 0
		BOX (<= (+ x r) 0) |- by farkas 0 1 within BOX !! the sum is 0 <= 0
		BOX (>= s 1) |- by farkas 0 1 within BOX !! the sum leaves -1*s
		(>= (+ x y) 5) |- by farkas 1 within BOX !! does not assume the box
		(>= (+ x y) 5) |- BOX by farkas 1 0 within BOX !! does not assume the box
		(>= r 1) (<= r 9) |- by farkas 0 1 within (>= r 1) !! no contradiction
		(<= r 1) (<= r -9) |- by farkas 0 1 within (<= r 1) !! the sum leaves 1*r
		(or (<= r 0) p) (> r 0) |- by farkas 0 1 within (or (<= r 0) p) !! the sum leaves
	`, "BOX", box))
}

func TestTableTrichotomy(t *testing.T) {
	runTable(t, `
		(<= r s) (>= r s) |- (= r s) by trichotomy
		(>= (* 2 r) 2) ~(> r 1) |- (= r 1) by trichotomy
		(< x 3) (> x 1) |- (= 2 x) by trichotomy
		(< r 3) (> r 1) |- (= 2 r) by trichotomy !! do not give
		(<= r s) (<= r s) |- (= r s) by trichotomy !! do not give
		(>= r s) (>= r s) |- (= r s) by trichotomy !! do not give
		(<= r s) (>= r s) |- (< r s) by trichotomy !! is not an equality
		(<= r s) (>= r s) (= r s) |- by trichotomy !! is not an equality
		(<= r s) |- (= r s) by trichotomy !! two bounds and an equality
	`)
}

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

func TestTableLimits(t *testing.T) {
	w := newWorld()
	meter := new(format.Meter)
	meter.Grant(1000)
	j := NewJudge(w.terms, meter)
	j.unfolded = maxUnfolded - 800
	var numbers strings.Builder
	for i := range 30 {
		fmt.Fprint(&numbers, " ", i)
	}
	err := j.Check(w.step("|- by unfold (distinct" + numbers.String() + ")"))
	if err == nil || !strings.Contains(err.Error(), "unfolding is over the limit") {
		t.Errorf("one distinct too many gives %v", err)
	}
	step := w.step("(<= r 1) (>= r 2) |- by farkas 1 1")
	for count := 0; j.Check(step) == nil; count++ {
		if count == 1000 {
			t.Fatal("the meter never runs out")
		}
	}
	meter.Grant(1 << 40)
	if err := j.Check(step); err != format.ErrOverwork {
		t.Errorf("after the meter has run out, a step gives %v", err)
	}
}

func TestResetForgetsAssertions(t *testing.T) {
	w := newWorld()
	j := NewJudge(w.terms, nil)
	j.Give(w.lit("(and p q)"))
	j.Reset()
	if j.Check(w.step("|- p by given p")) == nil {
		t.Error("p is still given")
	}
}

func TestExplanation(t *testing.T) {
	w := newWorld()
	j := NewJudge(w.terms, nil)
	j.Explain = true
	s := w.step("(and (<= x 2) (= y 2)) |- by farkas 0 from [(>= (- x (* 2 y)) 0)]*1/2 within (and (<= x 2) (= y 2))")
	if err := j.Check(s); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, part := range s.Parts {
		got = append(got, w.terms.Message("%s*%s", part.Multiplier, part.Lit))
	}
	if want := "1/2*(>= (- x (* 2 y)) 0), 1/2*(<= x 2), -1*(= y 2)"; strings.Join(got, ", ") != want {
		t.Errorf("the parts are %q, want %s", got, want)
	}
	n, ok := j.Normal(w.lit("~(<= (+ (* 4 x) (* 6 y) 1) 4)"))
	if got, want := fmt.Sprint(n.Coefficients, n.Relation, n.Bound, n.Untightened, n.Scale, ok), "[-2 -3] <= -2 -3/2 1/2 true"; got != want {
		t.Errorf("the normal form is %s, want %s", got, want)
	}
	if _, ok := j.Normal(w.lit("p")); ok {
		t.Error("p has a normal form")
	}
}
