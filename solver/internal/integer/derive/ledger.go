package derive

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Fact names a bound: it is a literal of the first problem, or from firstNoted
// on a place in the ledger. A fact comes after all that it follows from.
type Fact = format.Lit

const firstNoted Fact = 1 << 31

// Ledger holds the bounds that were assumed or derived.
type Ledger struct {
	env   *engine.Env
	notes []*note
}

// Claim bounds a primitive form from above, or from below if Lower is set.
type Claim struct {
	Form          linear.Form
	Value         num.Rat
	Lower, Strict bool
}

// Premise is a fact, read as an upper bound, with its multiplier.
type Premise struct {
	Fact   Fact
	Weight num.Rat
}

type note struct {
	Claim
	problem  *Problem
	rule     format.Rule      // RuleBranch for an assumption
	premises []Premise        // if explain is nil
	explain  func() []Premise // works the premises out on demand
	assumes  []Fact           // the assumptions it rests on, sorted
	lit      format.Lit
	step     proofs.Step
}

func (l *Ledger) note(f Fact) *note {
	if f < firstNoted {
		return nil
	}
	return l.notes[f-firstNoted]
}

func (l *Ledger) add(n *note) linear.Bound {
	l.notes = append(l.notes, n)
	return linear.Bound{Value: n.Value, Strict: n.Strict, Lit: firstNoted + Fact(len(l.notes)-1)}
}

// Mark returns a state for Forget.
func (l *Ledger) Mark() int { return len(l.notes) }

// Forget drops the facts noted since mark.
func (l *Ledger) Forget(mark int) { l.notes = slices.Delete(l.notes, mark, len(l.notes)) }

// Split assumes the two sides f <= k and f >= k+1 of a primitive integer form.
func (p *Problem) Split(f linear.Form, k num.Int) (below, above linear.Bound) {
	assume := func(c Claim) linear.Bound {
		n := &note{Claim: c, problem: p, rule: format.RuleBranch}
		bound := p.Ledger.add(n)
		n.assumes = []Fact{bound.Lit}
		return bound
	}
	return assume(Claim{Form: f, Value: k.Rat()}), assume(Claim{Form: f, Value: k.Add(num.NewInt(1)).Rat(), Lower: true})
}

// Tighten rounds a claim on an integer form to a whole bound that is not strict.
func (p *Problem) Tighten(c Claim) Claim {
	if !p.Integral(c.Form) {
		return c
	}
	step := num.NewInt(0)
	if c.Strict && c.Value.IsInt() {
		step = num.NewInt(1)
	}
	if c.Strict = false; c.Lower {
		c.Value = c.Value.Ceil().Add(step).Rat()
	} else {
		c.Value = c.Value.Floor().Sub(step).Rat()
	}
	return c
}

func (p *Problem) sumRule(c Claim) format.Rule {
	if p.Integral(c.Form) {
		return format.RuleGomory
	}
	return format.RuleFarkas
}

// Sum notes a claim that is the weighted sum of premises, and tightens it.
func (p *Problem) Sum(c Claim, premises []Premise) linear.Bound {
	return p.conclude(c, p.sumRule(c), premises)
}

// Mixed notes a claim that follows from premises by mixed-integer rounding, and tightens it.
func (p *Problem) Mixed(c Claim, premises []Premise) linear.Bound {
	return p.conclude(c, format.RuleMIR, premises)
}

func (p *Problem) conclude(c Claim, rule format.Rule, premises []Premise) linear.Bound {
	n := &note{Claim: p.Tighten(c), problem: p, rule: rule, premises: premises}
	n.assumes = p.Ledger.assumptions(facts(premises))
	return p.Ledger.add(n)
}

// SumLater is Sum for premises that are dear to find and rest on no assumption.
func (p *Problem) SumLater(c Claim, explain func() []Premise) linear.Bound {
	return p.Ledger.add(&note{Claim: p.Tighten(c), problem: p, rule: p.sumRule(c), explain: explain})
}

func facts(premises []Premise) []Fact {
	list := make([]Fact, len(premises))
	for i, p := range premises {
		list[i] = p.Fact
	}
	return list
}

func (l *Ledger) assumptions(list []Fact) []Fact {
	var all []Fact
	for _, f := range list {
		if n := l.note(f); n != nil {
			all = append(all, n.assumes...)
		}
	}
	return sorted(all)
}

func sorted(list []Fact) []Fact {
	slices.Sort(list)
	return slices.Compact(list)
}

// Refutation is a Farkas conflict among facts, or a step that is in the log
// already and refutes them, or joins the two sides of a split.
type Refutation struct {
	step        proofs.Step
	facts       []Fact
	multipliers []num.Int
	below       Fact // the side above is the next fact
	left, right *Refutation
	assumes     []Fact // sorted
}

// Conflict notes that facts, weighted by multipliers, sum to a contradiction. It keeps both slices.
func (l *Ledger) Conflict(facts []Fact, multipliers []num.Int) *Refutation {
	return &Refutation{facts: facts, multipliers: multipliers, assumes: l.assumptions(facts)}
}

// Contradiction is Conflict for rational multipliers.
func (l *Ledger) Contradiction(premises []Premise) *Refutation {
	multipliers, _ := wholeWeights(premises)
	return l.Conflict(facts(premises), multipliers)
}

// wholeWeights returns the weights times their common denominator, and that.
func wholeWeights(premises []Premise) ([]num.Int, num.Int) {
	scale := num.NewInt(1)
	for _, p := range premises {
		scale = scale.LCM(p.Weight.Den())
	}
	weights := make([]num.Int, len(premises))
	for i, p := range premises {
		weights[i] = p.Weight.MulInt(scale).Num()
	}
	return weights, scale
}

// Assumes reports whether r rests on one side of a split.
func (r *Refutation) Assumes(side Fact) bool {
	_, found := slices.BinarySearch(r.assumes, side)
	return found
}

// Join refutes both sides of the Split whose first bound is below.
func Join(below Fact, left, right *Refutation) *Refutation {
	switch {
	case !left.Assumes(below):
		return left
	case !right.Assumes(below + 1):
		return right
	}
	assumes := slices.DeleteFunc(slices.Concat(left.assumes, right.assumes), func(f Fact) bool { return f-below < 2 })
	return &Refutation{below: below, left: left, right: right, assumes: sorted(assumes)}
}

// Facts returns the facts of a Conflict.
func (r *Refutation) Facts() []Fact { return r.facts }
