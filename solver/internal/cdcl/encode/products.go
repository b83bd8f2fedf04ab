package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// A linear problem multiplies by spelling one factor in bits, each of which switches the other factor
// on. If that is a sum of bits too, the product is a sum over pairs of bits, as in Sherali and Adams's
// reformulation. Two products that share those pairs can then be compared by the simplex, where
// the clauses would go through every value of both factors.

// mostPairs bounds the columns that multiplying out may add.
const mostPairs = 1 << 12

// switched says that a symbol equals a term if a condition holds, and 0 otherwise.
type switched struct {
	symbol, value format.Term
	condition     format.Lit
}

// product is a switched symbol whose value is a sum of bits.
type product struct {
	switched
	bits polynomial
}

// multiplyOut proves each product equal to its sum over pairs, if most pairs occur more than once.
func (e *Encoder) multiplyOut() {
	if e.multiplied || len(e.scopes) > 0 || e.Search.Assumptions() > 0 || e.functions != nil {
		return
	}
	e.multiplied = true
	products, conditionOf := e.findProducts()
	occurrences, pairs := 0, map[[2]format.Lit]bool{}
	for _, p := range products {
		for _, m := range p.bits.monomials {
			if occurrences++; len(pairs) <= mostPairs {
				pairs[pairOf(p.condition, conditionOf[m.leaf])] = true
			}
		}
	}
	if len(pairs) == 0 || len(pairs) > mostPairs || 3*len(pairs) > 2*occurrences {
		return
	}
	e.Search.Backtrack(0)
	var attempts [][3]sat.Lit
	// equate has the search show two terms equal under a condition, by cases on another.
	equate := func(a, b format.Term, condition, split format.Lit) {
		for _, op := range [...]format.Op{format.OpLe, format.OpGe} {
			bound := format.Pos(e.env.Apply(op, a, b))
			e.countUses([]format.Term{bound.Term()})
			e.Require(bound)
			attempts = append(attempts, [...]sat.Lit{e.literal(split), e.literal(condition), e.Require(bound.Not())})
		}
	}
	for _, p := range products {
		sum := p.bits.clone()
		for i, m := range p.bits.monomials {
			pair := pairOf(p.condition, conditionOf[m.leaf])
			both := e.env.Apply(format.OpAnd, e.termFor(pair[0]), e.termFor(pair[1]))
			sum.monomials[i].leaf = e.env.Apply(format.OpIte, both, e.terms.Number(format.Integer(1)), e.terms.Number(format.Integer(0)))
			equate(sum.monomials[i].leaf, m.leaf, p.condition, conditionOf[m.leaf])
		}
		equate(p.symbol, e.termOf(sum), format.Pos(format.True), p.condition)
	}
	e.Finish()
	for _, a := range attempts {
		e.tick()
		e.Search.Attempt(a[0], a[1:]...)
	}
	e.Theory.Begin()
	e.env.Stats.Add("products", int64(len(products)))
}

func pairOf(a, b format.Lit) [2]format.Lit { return [2]format.Lit{min(a, b), max(a, b)} }

// findProducts returns the products among the facts, and the condition of each bit.
func (e *Encoder) findProducts() (products []product, conditionOf map[format.Term]format.Lit) {
	all, equations := e.readSwitched()
	conditionOf = map[format.Term]format.Lit{}
	for _, s := range all {
		if value, ok := e.constant(s.value); ok && value.Cmp(one()) == 0 {
			conditionOf[s.symbol] = s.condition
		}
	}
	if len(conditionOf) == 0 {
		return nil, nil
	}
	sums := map[format.Term]polynomial{}
	isWide := func(m monomial) bool { return conditionOf[m.leaf] == 0 }
	for _, equation := range equations {
		p := e.sidesOf(equation).clone()
		if at := slices.IndexFunc(p.monomials, isWide); at >= 0 && p.constant.IsZero() && !slices.ContainsFunc(p.monomials[at+1:], isWide) {
			wide := p.monomials[at]
			e.linearize(wide.leaf)
			e.addPolynomial(wide.coef.Inv().Neg(), p)
			if bits := e.merge(); e.isWhole(bits) {
				sums[wide.leaf] = bits.clone()
			}
		}
	}
	for _, s := range all {
		if bits := sums[s.value]; len(bits.monomials) > 1 {
			products = append(products, product{s, bits})
		}
	}
	return products, conditionOf
}

// readSwitched returns the symbols that two facts switch, and the facts that are equations of integers.
func (e *Encoder) readSwitched() (all []switched, equations []format.Lit) {
	zeroUnless := map[switched]bool{}
	for t, n := range e.notes {
		fact := format.Pos(format.Term(t))
		if n.flags&givenTrue == 0 {
			continue
		}
		if args := e.terms.Args(fact.Term()); e.isEquation(fact) && len(args) == 2 && e.terms.Sort(args[0]) == format.Int {
			equations = append(equations, fact)
		} else if g, ok := e.readGuarded(fact); ok {
			sides := e.terms.Args(g.equation.Term())
			symbol, value := sides[0], sides[1]
			if e.terms.IsConstant(symbol) {
				symbol, value = value, symbol
			}
			if constant, ok := e.constant(value); ok && constant.IsZero() {
				zeroUnless[switched{symbol: symbol, condition: g.condition.Not()}] = true
			} else {
				all = append(all, switched{symbol, value, g.condition}, switched{value, symbol, g.condition})
			}
		}
	}
	return slices.DeleteFunc(all, func(s switched) bool { return !zeroUnless[switched{symbol: s.symbol, condition: s.condition}] }), equations
}
