package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// guarded is a fact which says that an equation holds if a condition does.
type guarded struct{ fact, condition, equation format.Lit }

// choice is two facts that give an integer symbol one value if a condition
// holds and another if it does not: an ite that has been written as clauses.
type choice struct {
	symbol format.Term
	cases  [2]guarded
	ite    format.Term // once the symbol is defined by it
}

// readGuarded reads a disjunction of two literals, one of them an integer equation.
func (e *Encoder) readGuarded(fact format.Lit) (guarded, bool) {
	if e.shapeOf(fact) != disjunction || len(e.terms.Args(fact.Term())) != 2 {
		return guarded{}, false
	}
	var room [2]format.Lit
	parts := e.pushParts(room[:0], fact)
	for i, l := range parts {
		args, other := e.terms.Args(l.Term()), parts[1-i]
		if e.isEquation(l) && !l.Negated() && len(args) == 2 && e.terms.Sort(args[0]) == format.Int &&
			other.Term() != l.Term() && other.Term() > format.False {
			return guarded{fact, other.Not(), l}, true
		}
	}
	return guarded{}, false
}

// recoverChoices defines a symbol by the ite that two facts spell, where its
// outcomes agree modulo some g > 1 and so let it be factored. Clauses hide that
// divisor from all but a search through every case. It returns the other facts.
func (e *Encoder) recoverChoices(facts []format.Lit) []format.Lit {
	var choices []*choice
	waiting := map[format.Lit][]guarded{}
	bySymbol := map[format.Term]*choice{}
	for _, fact := range facts {
		second, ok := e.readGuarded(fact)
		if !ok {
			continue
		}
		firsts := waiting[second.condition.Not()]
		const lookBack = 4
		for _, first := range slices.Backward(firsts[max(0, len(firsts)-lookBack):]) {
			if symbol := e.chosenBy(first, second, bySymbol); symbol != 0 {
				bySymbol[symbol] = &choice{symbol: symbol, cases: [2]guarded{first, second}}
				choices = append(choices, bySymbol[symbol])
				break
			}
		}
		waiting[second.condition] = append(waiting[second.condition], second)
	}
	replaced := map[format.Lit]bool{}
	for _, c := range choices {
		if e.defineChoice(c, bySymbol); c.ite != 0 {
			replaced[c.cases[0].fact], replaced[c.cases[1].fact] = true, true
		}
	}
	return slices.DeleteFunc(facts, func(l format.Lit) bool { return replaced[l] })
}

// chosenBy returns the newest free symbol that both equations can be solved for, or 0.
func (e *Encoder) chosenBy(first, second guarded, taken map[format.Term]*choice) format.Term {
	p := e.sidesOf(first.equation).clone()
	if !e.isWhole(p) || !e.isWhole(e.sidesOf(second.equation)) {
		return 0
	}
	for _, m := range slices.Backward(p.monomials) {
		if e.terms.Op(m.leaf) == format.OpSymbol && e.isFree(m.leaf) && taken[m.leaf] == nil &&
			m.coef.Num().IsUnit() && e.coefOf(m.leaf).Num().IsUnit() {
			return m.leaf
		}
	}
	return 0
}

// defineChoice first defines the choices that c's outcomes mention, since a
// symbol that a definition mentions cannot be defined any more.
func (e *Encoder) defineChoice(c *choice, open map[format.Term]*choice) {
	if open[c.symbol] == nil {
		return
	}
	delete(open, c.symbol)
	var outcomes [2]polynomial
	for i, g := range c.cases {
		p := e.sidesOf(g.equation).clone()
		coef := e.coefOf(c.symbol)
		e.linearize(c.symbol)
		e.addPolynomial(coef.Neg(), p)
		outcomes[i] = e.merge().clone()
		for _, m := range outcomes[i].monomials {
			if inner := open[m.leaf]; inner != nil {
				e.defineChoice(inner, open)
			}
		}
	}
	e.clearSum()
	e.addPolynomial(one(), outcomes[0])
	e.addPolynomial(one().Neg(), outcomes[1])
	e.merge()
	e.expand(len(e.definitions), nil)
	// A choice between two constants is left to the clauses: they say all there is to it.
	if e.sum.commonDivisor(num.Int{}).BitLen() <= 1 || len(outcomes[0].monomials)+len(outcomes[1].monomials) == 0 || !e.isFree(c.symbol) {
		return
	}
	ite := e.env.Apply(format.OpIte, e.termFor(c.cases[0].condition), e.termOf(outcomes[0]), e.termOf(outcomes[1]))
	e.linearize(ite)
	if e.substitute(0); e.isFree(c.symbol) {
		e.addDefinition(c.symbol, e.sum.clone(), 0)
		c.ite, e.definitions[len(e.definitions)-1].choice = ite, c
	}
}

func (e *Encoder) termFor(l format.Lit) format.Term {
	if l.Negated() {
		return e.env.Apply(format.OpNot, l.Term())
	}
	return l.Term()
}

// proveChoice refutes the goal, which denies the definition with the given index.
func (e *Encoder) proveChoice(c *choice, index int, goal summand) proofs.Step {
	log := e.env.Log
	var cases [2]proofs.Step
	for i, g := range c.cases {
		given := log.Clause([]format.Lit{g.condition.Not(), g.equation}, format.RuleGiven, g.fact, nil)
		e.sidesOf(g.equation)
		equation := summand{g.equation, e.coefOf(c.symbol).Neg(), given}
		cases[i] = e.farkas([]format.Lit{g.condition}, index, goal, equation, e.branchFact(c.ite, i, one()))
	}
	return log.Resolve([]format.Lit{goal.lit.Not()}, cases[:])
}
