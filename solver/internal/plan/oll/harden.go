package oll

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// Harden teaches the solver what follows from goal, a literal by which the objective's Form is at
// most a value: no soft holds that weighs more than the distance from the bound to that value. It
// reports whether there is such a soft.
//
// Left to itself, the solver would have to count its way to the same through one long row.
func (s *Search) Harden(goal format.Lit, value num.Rat) bool {
	s.Relax()
	slack := value.Sub(s.bound)
	var heavy, light []*soft
	for _, x := range s.softs {
		if x.weight.Cmp(slack) > 0 {
			heavy = append(heavy, x)
		} else {
			light = append(light, x)
		}
	}
	if len(heavy) == 0 {
		return false
	}
	spent := s.choiceSummands()
	for i := range spent {
		spent[i].coef = spent[i].coef.Neg()
	}
	affordable, scale := s.inequality(spent, s.constant.Sub(value))
	link, linked := s.refute(goal.Term(), s.env.Apply(format.OpNot, affordable.Term()))
	within, withinScale := s.costsAtMost(heavy, slack)
	sum := combination{hyps: []format.Lit{affordable, within.Not()}, weights: []num.Rat{scale.Inv(), withinScale.Inv()}}
	facts, based := s.addLadders(&sum)
	if !linked || !based {
		return false
	}
	given := append(slices.Clone(s.hypotheses), goal)
	facts = s.addNaturals(append([]fact{link}, facts...), &sum, light)
	h := hardening{s, given, slack, s.box(heavy)}
	h.exclude(heavy, s.resolve(append(slices.Clip(given), within.Not()), append(facts, s.farkas(sum))))
	return true
}

// costsAtMost spells that the weights of those softs that hold add up to at most a limit.
func (s *Search) costsAtMost(softs []*soft, limit num.Rat) (format.Lit, num.Rat) {
	saved := make([]summand, len(softs))
	for i, x := range softs {
		saved[i] = summand{x.weight.Neg(), s.indicatorOf(x)}
	}
	return s.inequality(saved, limit.Neg())
}

// A hardening excludes softs that each weigh more than the slack.
type hardening struct {
	*Search
	given []format.Lit
	slack num.Rat
	box   fact // no indicator of theirs is negative
}

// fewSofts is how many softs are excluded by one inequality. Each step costs the checker the
// inequality's length, so a longer one is split first.
const fewSofts = 8

// exclude takes the proof that the softs together cost at most the slack.
func (h hardening) exclude(softs []*soft, limit fact) {
	whole, scale := h.costsAtMost(softs, h.slack)
	// refute shows that a literal exceeds the slack, by itself or by what a premise makes of it.
	refute := func(l format.Lit, weight num.Rat, why proofs.Reason) fact {
		hyps := []format.Lit{whole, h.box.clause[0], l}
		why.Rule, why.Within, why.Numbers = format.RuleFarkas, hyps[1], []format.Number{scale.Inv().Number(), {}, weight.Number()}
		return h.resolve(append(slices.Clip(h.given), l), []fact{limit, h.box, {negations(hyps), h.env.Log.Add(hyps, nil, why)}})
	}
	if len(softs) > fewSofts {
		for _, half := range [...][]*soft{softs[:len(softs)/2], softs[len(softs)/2:]} {
			part, partScale := h.costsAtMost(half, h.slack)
			h.exclude(half, refute(part.Not(), partScale.Inv(), proofs.Reason{}))
		}
		return
	}
	for _, x := range softs {
		costs := h.byCases(x.lit, h.env.Compare(format.OpGe, x.indicator, num.Whole(1)))
		lemma := refute(x.lit, num.Rat{}, proofs.Reason{From: []proofs.Step{costs.step}, Weights: []format.Number{x.weight.Number()}})
		h.solver.Lemma(lemma.clause, lemma.step)
	}
}

// box proves the conjunction that none of the softs' indicators is negative.
func (s *Search) box(softs []*soft) fact {
	var naturals []format.Term
	var premises []proofs.Step
	for _, x := range softs {
		natural := s.env.Compare(format.OpGe, x.indicator, num.Rat{})
		naturals, premises = append(naturals, natural.Term()), append(premises, s.byCases(0, natural).step)
	}
	all := []format.Lit{format.Pos(s.env.Apply(format.OpAnd, naturals...))}
	return fact{all, s.env.Log.Clause(all, format.RuleAndIntro, all[0], premises)}
}
