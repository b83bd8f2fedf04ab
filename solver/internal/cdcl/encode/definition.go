package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// longestSolved bounds the leaves of an equation that is solved, so that substitution never lengthens a row.
const longestSolved = 2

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
