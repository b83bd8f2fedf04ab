package derive

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
)

// Outcome turns a result on the first problem into an outcome. A refutation,
// which must assume nothing, is recorded in the log if there is one.
func (l *Ledger) Outcome(r Result) linear.Outcome {
	if r.Status != linear.Infeasible {
		return linear.Outcome{Status: r.Status, Values: r.Point}
	}
	whole := l.discharge(l.write(r.Refutation), firstNoted)
	return linear.Outcome{Status: linear.Infeasible, Step: whole.step, Used: whole.used}
}

// Adopt is the inverse of Outcome. The log must not be tidied before the result is used.
func Adopt(o linear.Outcome) Result {
	switch o.Status {
	case linear.Feasible:
		return Solved(o.Point())
	case linear.Infeasible:
		return Refuted(&Refutation{step: o.Step, facts: o.Used})
	}
	return Result{}
}

// written is a step that refutes the literals of the sorted facts used.
type written struct {
	step proofs.Step
	used []Fact
}

func (l *Ledger) write(r *Refutation) written {
	log := l.env.Log
	if r.left == nil {
		l.env.Work += int64(4 * len(r.facts))
		return l.record(sorted(slices.Clone(r.facts)), func([]format.Lit) proofs.Step {
			if r.multipliers == nil {
				return r.step
			}
			return l.env.Farkas(l.literals(r.facts), r.multipliers)
		})
	}
	below, above := r.below, r.below+1
	left, right := l.discharge(l.write(r.left), above), l.discharge(l.write(r.right), above)
	used := slices.DeleteFunc(slices.Concat(left.used, right.used), func(f Fact) bool { return f == below || f == above })
	return l.record(sorted(used), func(hyps []format.Lit) proofs.Step {
		return log.Add(hyps, nil, proofs.Reason{
			Rule:  format.RuleBranch,
			Terms: l.literals([]Fact{below, above}),
			From:  []proofs.Step{left.step, right.step},
		})
	})
}

// record makes the step for the facts used. Different facts may turn out to be
// a literal and its negation; they then need no other argument.
func (l *Ledger) record(used []Fact, step func(hyps []format.Lit) proofs.Step) written {
	if l.env.Log == nil {
		return written{used: used}
	}
	hyps := sorted(l.literals(used))
	for i := 1; i < len(hyps); i++ {
		if hyps[i] == hyps[i-1].Not() {
			return written{l.env.Log.Add(hyps[i-1:i+1], nil, proofs.Reason{Rule: format.RuleResolve}), used}
		}
	}
	return written{step(hyps), used}
}

// discharge replaces each derived fact from first on by its premises.
func (l *Ledger) discharge(w written, first Fact) written {
	derived := func(f Fact) bool { return f >= first && l.note(f).rule != format.RuleBranch }
	if !slices.ContainsFunc(w.used, derived) {
		return w
	}
	var lemmas, rest []Fact
	seen := make(map[Fact]bool)
	for pending := slices.Clone(w.used); len(pending) > 0; {
		f := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		switch {
		case seen[f]:
		case derived(f):
			n := l.note(f)
			if n.explain != nil {
				n.premises, n.explain = n.explain(), nil
			}
			lemmas, pending = append(lemmas, f), append(pending, facts(n.premises)...)
		default:
			rest = append(rest, f)
		}
		seen[f] = true
		l.env.Work += 5
	}
	return l.record(sorted(rest), func(hyps []format.Lit) proofs.Step {
		return l.env.Log.Add(hyps, nil, proofs.Reason{Rule: format.RuleResolve, From: l.chain(hyps, sorted(lemmas), w.step)})
	})
}

// chain returns the steps that unit propagation from hyps needs in order to
// falsify last, or to meet a conflict on the way.
func (l *Ledger) chain(hyps []format.Lit, lemmas []Fact, last proofs.Step) []proofs.Step {
	holds := make(map[format.Lit]bool, len(hyps)+len(lemmas))
	for _, lit := range hyps {
		holds[lit] = true
	}
	var steps []proofs.Step
	for _, f := range lemmas {
		lit := l.literal(f)
		if holds[lit] {
			continue
		}
		if steps = append(steps, l.lemma(f)); holds[lit.Not()] {
			return steps
		}
		holds[lit] = true
	}
	return append(steps, last)
}

// lemma returns the step that concludes a derived fact from its premises.
func (l *Ledger) lemma(f Fact) proofs.Step {
	n := l.note(f)
	if n.step != 0 {
		return n.step
	}
	why := proofs.Reason{Rule: n.rule}
	if n.rule == format.RuleMIR {
		for _, p := range n.premises {
			why.Numbers = append(why.Numbers, p.Weight.Number())
		}
	} else {
		weights, scale := wholeWeights(n.premises)
		if n.rule == format.RuleFarkas {
			weights = append(weights, scale)
		}
		for _, w := range weights {
			why.Numbers = append(why.Numbers, w.Number())
		}
	}
	n.step = l.env.Log.Add(l.literals(facts(n.premises)), []format.Lit{l.literal(f)}, why)
	return n.step
}

func (l *Ledger) literals(list []Fact) []format.Lit {
	lits := make([]format.Lit, len(list))
	for i, f := range list {
		lits[i] = l.literal(f)
	}
	return lits
}

func (l *Ledger) literal(f Fact) format.Lit {
	n := l.note(f)
	switch {
	case n == nil:
		return f
	case n.lit != 0:
	case n.rule == format.RuleBranch && n.Lower:
		n.lit = l.literal(f - 1).Not()
	default:
		op := format.OpLe
		switch {
		case n.Lower && n.Strict:
			op = format.OpGt
		case n.Lower:
			op = format.OpGe
		case n.Strict:
			op = format.OpLt
		}
		n.lit = l.env.Compare(op, l.env.Sum(n.problem.expand(n.Form)), n.Value)
	}
	return n.lit
}
