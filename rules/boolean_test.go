package rules

import "testing"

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
