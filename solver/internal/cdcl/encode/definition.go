package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// longestSolved bounds the leaves of an equation that is solved, so that substitution never lengthens a row.
const longestSolved = 2

// deepestFactoring bounds the nesting of ites from which factors are pulled.
const deepestFactoring = 24

// definition replaces a leaf wherever it occurs. Every leaf of its value has a
// column, and no leaf with a column is ever defined, so one pass substitutes all.
type definition struct {
	leaf  format.Term
	value polynomial
	// source is the asserted equation that was solved for a symbol, the mod
	// that it is the dividend of, or the smaller ite that is left of a factored one.
	source  format.Term
	divisor num.Int     // of a factored ite; the smaller one may be in the shared part too
	table   *truthTable // in place of source
	choice  *choice     // likewise
	step    proofs.Step // kept, once proved
}

func (e *Encoder) isFree(leaf format.Term) bool { return e.note(leaf).flags&(hasColumn|defined) == 0 }

func (e *Encoder) addDefinition(leaf format.Term, value polynomial, source format.Term) {
	for _, m := range value.monomials {
		e.column(m.leaf)
	}
	n := e.edit(leaf)
	n.slot, n.flags = uint32(len(e.definitions)), n.flags|defined
	e.definitions = append(e.definitions, definition{leaf: leaf, value: value, source: source})
}

// substitute replaces the defined leaves of the merged sum, having first
// factored its new ites, and reports whether there were any.
func (e *Encoder) substitute(depth int) bool {
	isNewIte := func(m monomial) bool {
		return e.isFree(m.leaf) && e.isIte(m.leaf) && e.terms.Sort(m.leaf) == format.Int
	}
	if slices.ContainsFunc(e.sum.monomials, isNewIte) {
		p := e.sum.clone()
		for _, m := range p.monomials {
			if isNewIte(m) && (depth >= deepestFactoring || !e.outcomesCongruent(m.leaf) || !e.factor(m.leaf, depth)) {
				e.column(m.leaf)
			}
		}
		e.clearSum()
		e.addPolynomial(one(), p)
	}
	return e.expand(len(e.definitions), nil)
}

// expand replaces the leaves of the merged sum that have one of the first n
// definitions, tells visit of each, and reports whether there were any.
func (e *Encoder) expand(n int, visit func(index int, coef num.Rat)) bool {
	changed := false
	for i := 0; n > 0 && i < len(e.sum.monomials); i++ {
		m := e.sum.monomials[i]
		if found := e.note(m.leaf); found.flags&defined != 0 && int(found.slot) < n {
			e.sum.monomials[i].coef, changed = num.Rat{}, true
			e.addPolynomial(m.coef, e.definitions[found.slot].value)
			if visit != nil {
				visit(int(found.slot), m.coef)
			}
		}
	}
	if changed {
		e.merge()
	}
	return changed
}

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

// solveEquations turns the short equations among the facts into definitions,
// shortest first, and returns the other facts.
func (e *Encoder) solveEquations(facts []format.Lit) []format.Lit {
	for longest := 1; longest <= longestSolved; longest++ {
		facts = slices.DeleteFunc(facts, func(l format.Lit) bool {
			args := e.terms.Args(l.Term())
			return !l.Negated() && e.terms.Op(l.Term()) == format.OpEq && len(args) == 2 &&
				e.isNumeric(args[0]) && e.solve(l.Term(), longest)
		})
	}
	return facts
}

func (e *Encoder) solve(equation format.Term, longest int) bool {
	e.tick()
	args := e.terms.Args(equation)
	isCandidate := func(m monomial) bool { return e.terms.Op(m.leaf) == format.OpSymbol && e.isFree(m.leaf) }
	if !slices.ContainsFunc(e.difference(args[0], args[1]).monomials, isCandidate) {
		return false
	}
	if e.expand(len(e.definitions), nil); len(e.sum.monomials) > longest {
		return false
	}
	e.difference(args[0], args[1])
	e.substitute(0)
	p := e.sum.clone()
	for i, pivot := range slices.Backward(p.monomials) {
		if !isCandidate(pivot) {
			continue
		}
		e.clearSum()
		e.addPolynomial(pivot.coef.Inv().Neg(), p)
		value := polynomial{slices.Delete(e.sum.monomials, i, i+1), e.sum.constant}
		if e.terms.Sort(pivot.leaf) == format.Real || e.isWhole(value) {
			e.addDefinition(pivot.leaf, value.clone(), equation)
			return true
		}
	}
	return false
}

// isWhole reports whether p is an integer wherever its Int leaves are.
func (e *Encoder) isWhole(p polynomial) bool {
	return p.constant.IsInt() && !slices.ContainsFunc(p.monomials, func(m monomial) bool {
		return !m.coef.IsInt() || e.terms.Sort(m.leaf) != format.Int
	})
}
