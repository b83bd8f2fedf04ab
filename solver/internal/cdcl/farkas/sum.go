// Package farkas builds the steps of derivations that sum literals and earlier steps.
package farkas

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
)

// Sum is a step under construction. A multiplier of 0 lists a literal or a
// premise that only serves to make others propagate.
type Sum struct {
	hyps []format.Lit
	why  proofs.Reason
}

// Denying starts the step that proves a comparison.
func Denying(goal format.Lit) *Sum { return new(Sum).Assume(1, goal.Not()) }

// Assume adds hypotheses.
func (s *Sum) Assume(multiplier int64, lits ...format.Lit) *Sum {
	for _, l := range lits {
		s.hyps, s.why.Numbers = append(s.hyps, l), append(s.why.Numbers, format.Integer(multiplier))
	}
	return s
}

// Cite adds premises. Each must imply one literal, given the hypotheses and the premises before it.
func (s *Sum) Cite(multiplier int64, steps ...proofs.Step) *Sum {
	for _, step := range steps {
		s.why.From, s.why.Weights = append(s.why.From, step), append(s.why.Weights, format.Integer(multiplier))
	}
	return s
}

// Refute records that the sum is contradictory, and empties it for the next.
func (s *Sum) Refute(log *proofs.Log) proofs.Step { return s.record(log, format.RuleFarkas, nil) }

// Round records that the sum, rounded, entails a comparison, and empties it for the next.
func (s *Sum) Round(log *proofs.Log, goal format.Lit) proofs.Step {
	return s.record(log, format.RuleGomory, []format.Lit{goal})
}

func (s *Sum) record(log *proofs.Log, rule format.Rule, conclusions []format.Lit) proofs.Step {
	why := &s.why
	why.Rule = rule
	step := log.Add(s.hyps, conclusions, *why)
	s.hyps, why.Numbers, why.From, why.Weights = s.hyps[:0], why.Numbers[:0], why.From[:0], why.Weights[:0]
	return step
}
