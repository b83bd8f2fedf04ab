package engine

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Farkas records that hyps, weighted by multipliers, sum to a contradiction.
func (e *Env) Farkas(hyps []format.Lit, multipliers []num.Int) proofs.Step {
	if e.Log == nil {
		return 0
	}
	numbers := make([]format.Number, len(multipliers))
	for i, m := range multipliers {
		numbers[i] = m.Number()
	}
	return e.Log.Add(hyps, nil, proofs.Reason{Rule: format.RuleFarkas, Numbers: numbers})
}

// Refuted returns the Infeasible outcome of a Farkas combination.
func (e *Env) Refuted(hyps []format.Lit, multipliers []num.Int) linear.Outcome {
	return linear.Outcome{Status: linear.Infeasible, Step: e.Farkas(hyps, multipliers), Used: hyps}
}

// A Part is a multiple of a literal in a farkas step. Step implies the literal from the parts that
// are assumed, which are those with no step.
type Part struct {
	Lit    format.Lit
	Step   proofs.Step
	Weight format.Number
}

// A Combiner records farkas steps whose parts need not be distinct. The zero value is ready.
type Combiner struct {
	placeOf []int32 // by literal, during one step: 1 + its place in weights
	hyps    []format.Lit
	from    []proofs.Step
	weights []format.Number
}

// Refute records that the parts are contradictory. Within is 0, or the literal of a part that
// is a conjunction of bounds, which cancel what the sum leaves.
func (c *Combiner) Refute(env *Env, parts []Part, within format.Lit) proofs.Step {
	c.placeOf = grow.To(c.placeOf, 2*env.Terms.Len())
	c.hyps, c.from, c.weights = c.hyps[:0], c.from[:0], c.weights[:0]
	for _, p := range parts {
		if p.Step == 0 && c.place(p) {
			c.hyps = append(c.hyps, p.Lit)
		}
	}
	// The checker takes no premise whose literal is decided already, either way.
	clash := slices.IndexFunc(parts, func(p Part) bool {
		opposed := p.Step != 0 && c.placeOf[p.Lit] == 0 && c.placeOf[p.Lit.Not()] != 0
		if p.Step != 0 && c.place(p) {
			c.from = append(c.from, p.Step)
		}
		return opposed
	})
	for _, p := range parts {
		c.placeOf[p.Lit] = 0
	}
	why := proofs.Reason{Rule: format.RuleResolve, From: c.from}
	if n := len(c.hyps); clash < 0 {
		why.Rule, why.Numbers, why.Weights, why.Within = format.RuleFarkas, c.weights[:n], c.weights[n:], within
	}
	return env.Log.Add(c.hyps, nil, why)
}

// place adds a part's weight to that of its literal, and reports whether the literal is new.
func (c *Combiner) place(p Part) bool {
	if at := c.placeOf[p.Lit]; at != 0 {
		c.weights[at-1] = c.weights[at-1].Add(p.Weight)
		return false
	}
	c.weights = append(c.weights, p.Weight)
	c.placeOf[p.Lit] = int32(len(c.weights))
	return true
}

// Given records a literal that is asserted outside every scope, or is a nested conjunct of one that is.
func (e *Env) Given(l format.Lit) proofs.Step {
	return e.Log.Clause([]format.Lit{l}, format.RuleGiven, l, nil)
}

// Box derives the conjunction of distinct bounds, for Refute, from a step for each, which may have the
// literals of unless. Its step is kept.
func (e *Env) Box(bounds []format.Lit, prove func(format.Lit) proofs.Step, unless ...format.Lit) Part {
	members, from := make([]format.Term, len(bounds)), make([]proofs.Step, len(bounds))
	for i, l := range bounds {
		if members[i], from[i] = l.Term(), prove(l); l.Negated() {
			members[i] = e.Apply(format.OpNot, l.Term())
		}
	}
	box := Part{Lit: format.Pos(e.Apply(format.OpAnd, members...))}
	box.Step = e.Log.Clause(append([]format.Lit{box.Lit}, unless...), format.RuleAndIntro, box.Lit, from)
	e.Log.Keep(box.Step)
	return box
}
