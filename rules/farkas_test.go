package rules

import (
	"strings"
	"testing"
)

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
