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
	var saved []summand
	for _, x := range s.softs {
		if x.weight.Cmp(slack) > 0 {
			heavy, saved = append(heavy, x), append(saved, summand{x.weight.Neg(), s.indicatorOf(x)})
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
	within, withinScale := s.inequality(saved, slack.Neg())
	sum := combination{hyps: []format.Lit{affordable, within.Not()}, weights: []num.Rat{scale.Inv(), withinScale.Inv()}}
	facts, based := s.addLadders(&sum)
	if !linked || !based {
		return false
	}
	given := append(slices.Clone(s.hypotheses), goal)
	facts = s.addNaturals(append([]fact{link}, facts...), &sum, light)
	limit, box := s.resolve(append(slices.Clip(given), within.Not()), append(facts, s.farkas(sum))), s.box(heavy)
	for _, x := range heavy {
		costs := s.byCases(x.lit, s.env.Compare(format.OpGe, x.indicator, num.Whole(1)))
		hyps := []format.Lit{within, box.clause[0], x.lit}
		exceeds := s.env.Log.Add(hyps, nil, proofs.Reason{
			Rule: format.RuleFarkas, Numbers: []format.Number{withinScale.Inv().Number(), {}, {}},
			From: []proofs.Step{costs.step}, Weights: []format.Number{x.weight.Number()}, Within: box.clause[0],
		})
		lemma := s.resolve(append(slices.Clip(given), x.lit), []fact{limit, box, {negations(hyps), exceeds}})
		s.solver.Lemma(lemma.clause, lemma.step)
	}
	return true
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
