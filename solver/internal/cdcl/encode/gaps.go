package encode

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// A gap is a fact that a sum is below one value or above a greater one, as when two tasks may not overlap.
type gap struct {
	fact         int        // its place among the facts
	sum          []monomial // whose first coefficient is 1
	below, above shore
}

// A shore is one side of a gap.
type shore struct {
	lit    format.Lit
	value  num.Rat
	strict bool
}

// reaches orders two shores above, or two below if up is -1, by how far from its gap each one starts.
func (s shore) reaches(other shore, up int) int {
	if order := up * s.value.Cmp(other.value); order != 0 || s.strict == other.strict {
		return order
	} else if s.strict {
		return 1
	}
	return -1
}

// mergeGaps replaces the gaps in one sum that overlap by a single one, and returns the other facts.
// The atoms of the inner shores would all imply each other, and be assigned again at every step.
func (e *Encoder) mergeGaps(facts []format.Lit) []format.Lit {
	var gaps []gap
	for i, fact := range facts {
		if g, ok := e.gapOf(fact); ok {
			g.fact = i
			gaps = append(gaps, g)
		}
	}
	slices.SortFunc(gaps, func(a, b gap) int {
		if order := compareSums(a.sum, b.sum); order != 0 {
			return order
		}
		return cmp.Or(b.below.reaches(a.below, -1), b.above.reaches(a.above, 1), a.fact-b.fact)
	})
	for len(gaps) > 0 {
		chain := gaps[:1]
		for gaps = gaps[1:]; len(gaps) > 0; gaps = gaps[1:] {
			last, next := chain[len(chain)-1], gaps[0]
			if compareSums(last.sum, next.sum) != 0 || next.below.value.Cmp(last.above.value) >= 0 {
				break
			}
			if next.above.reaches(last.above, 1) > 0 {
				chain = append(chain, next)
			} else {
				facts[next.fact] = 0
			}
		}
		if len(chain) > 1 {
			e.addChain(chain, facts)
		}
	}
	return slices.DeleteFunc(facts, func(fact format.Lit) bool { return fact == 0 })
}

func compareSums(a, b []monomial) int {
	return slices.CompareFunc(a, b, func(x, y monomial) int {
		if x.leaf != y.leaf {
			return cmp.Compare(x.leaf, y.leaf)
		}
		return x.coef.Cmp(y.coef)
	})
}

func (e *Encoder) gapOf(fact format.Lit) (g gap, ok bool) {
	if e.shapeOf(fact) != disjunction || len(e.terms.Args(fact.Term())) != 2 {
		return g, false
	}
	e.stack = e.pushParts(e.stack[:0], fact)
	parts := [2]format.Lit(e.stack)
	for _, l := range parts {
		if relationOf(e.terms.Op(l.Term())) == equal || len(e.terms.Args(l.Term())) != 2 {
			return g, false
		}
	}
	for _, l := range parts {
		p := e.sidesOf(l)
		if len(p.monomials) == 0 {
			return g, false
		}
		first := p.monomials[0].coef
		for i := range p.monomials {
			p.monomials[i].coef = p.monomials[i].coef.Quo(first)
		}
		if g.sum == nil {
			g.sum = slices.Clone(p.monomials)
		} else if compareSums(g.sum, p.monomials) != 0 {
			return g, false
		}
		s := shore{l, p.constant.Quo(first).Neg(), (relationOf(e.terms.Op(l.Term()))&equal == 0) != l.Negated()}
		if first.Sign() > 0 {
			g.below = s
		} else {
			g.above = s
		}
	}
	return g, g.below.lit != 0 && g.above.lit != 0 && g.below.value.Cmp(g.above.value) < 0
}

// addChain adds the gap from the first one of a chain to its last, in place of their facts.
func (e *Encoder) addChain(chain []gap, facts []format.Lit) {
	var step proofs.Step
	var shores []format.Lit
	for i, g := range chain {
		log := e.env.Log
		given := log.Clause([]format.Lit{g.below.lit, g.above.lit}, format.RuleGiven, facts[g.fact], nil)
		if shores, facts[g.fact] = []format.Lit{chain[0].below.lit, g.above.lit}, 0; i == 0 {
			step = given
		} else {
			step = log.Resolve(shores, []proofs.Step{step, log.Farkas([]format.Lit{chain[i-1].above.lit, g.below.lit}, []int64{1, 1}), given})
		}
	}
	var open []sat.Lit
	for _, l := range shores {
		if own := e.Require(l); e.Search.Value(own) == 0 {
			open = append(open, own)
		}
	}
	e.Search.WantFor(sat.True, open, len(open))
	e.Lemma(shores, step)
	e.env.Stats.Add("encode.gaps.merged", int64(len(chain)-1))
}
