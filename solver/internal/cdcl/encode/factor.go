package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/num"
)

// deepestFactoring bounds the nesting of ites from which factors are pulled.
const deepestFactoring = 24

// outcomesCongruent reports whether t is a small tree of ites whose outcomes
// agree modulo some g > 1. Unlike factor, it changes nothing.
func (e *Encoder) outcomesCongruent(t format.Term) bool {
	var first format.Term
	var divisor num.Int
	stack := []format.Term{t}
	for size := 0; len(stack) > 0 && !divisor.IsOne(); size++ {
		t, stack = stack[len(stack)-1], stack[:len(stack)-1]
		switch {
		case size > 2*deepestFactoring:
			return false
		case e.isIte(t):
			stack = append(stack, e.terms.Args(t)[1:]...)
		case first == 0:
			first = t
		default:
			e.difference(t, first)
			e.expand(len(e.definitions), nil)
			divisor = e.sum.commonDivisor(divisor)
		}
	}
	return divisor.BitLen() > 1
}

// commonDivisor returns the gcd of divisor and the numbers of p, which are whole.
func (p polynomial) commonDivisor(divisor num.Int) num.Int {
	for _, m := range p.monomials {
		divisor = divisor.GCD(m.coef.Num())
	}
	return divisor.GCD(p.constant.Num())
}

// factor defines an integer ite whose branches agree modulo some g > 1 as what
// they share plus g times a smaller ite. Rounding can then use that divisor.
func (e *Encoder) factor(t format.Term, depth int) bool {
	args := e.terms.Args(t)
	if isConstant(e.terms.Lit(args[0])) {
		return false
	}
	var branches [2]polynomial
	for i := range branches {
		e.linearize(args[1+i])
		e.substitute(depth + 1)
		branches[i] = e.sum.clone()
	}
	shared := polynomial{constant: branches[0].constant}
	for _, m := range branches[0].monomials {
		i, found := slices.BinarySearchFunc(branches[1].monomials, m.leaf, func(m monomial, leaf format.Term) int { return int(m.leaf) - int(leaf) })
		if found && branches[1].monomials[i].coef.Cmp(m.coef) == 0 {
			shared.monomials = append(shared.monomials, m)
		}
	}
	var divisor num.Int
	for i := range branches {
		e.clearSum()
		e.addPolynomial(one(), branches[i])
		e.addPolynomial(one().Neg(), shared)
		branches[i] = e.merge().clone()
		divisor = e.sum.commonDivisor(divisor)
	}
	if divisor.BitLen() <= 1 || !e.isFree(t) {
		return false
	}
	var smaller [2]format.Term
	for i := range branches {
		e.clearSum()
		e.addPolynomial(divisor.Rat().Inv(), branches[i])
		smaller[i] = e.termOf(e.sum)
	}
	rest := e.env.Apply(format.OpIte, args[0], smaller[0], smaller[1])
	if e.note(rest).flags&defined != 0 {
		return false
	}
	e.clearSum()
	e.addPolynomial(one(), shared)
	e.addTerm(divisor.Rat(), rest)
	e.addDefinition(t, e.merge().clone(), rest)
	e.definitions[len(e.definitions)-1].divisor = divisor
	return true
}
