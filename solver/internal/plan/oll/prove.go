package oll

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A fact is a clause with its step.
type fact struct {
	clause []format.Lit
	step   proofs.Step
}

// Prove refutes a cutoff that Bound contradicts. It returns the step and the literals that it
// refutes, or false if it is stopped.
//
// The ladders' inequalities, times their weights, sum to one over the choices alone. The search
// then joins that to the cutoff, through whatever definitions and rows stand between them.
func (s *Search) Prove(cutoff format.Lit) (proofs.Step, []format.Lit, bool) {
	total, scale := s.inequality(s.choiceSummands(), s.bound.Sub(s.constant))
	link, linked := s.refute(total.Term(), cutoff.Term())
	sum := combination{hyps: []format.Lit{total.Not()}, weights: []num.Rat{scale.Inv()}}
	facts, based := s.addLadders(&sum)
	if !linked || !based {
		return 0, nil, false
	}
	used := append(slices.Clone(s.hypotheses), cutoff)
	if s.env.Log == nil {
		return 0, used, true
	}
	facts = s.addNaturals(facts, &sum, s.softs)
	return s.resolve(used, append(facts, s.farkas(sum), link)).step, used, true
}

// addLadders adds the ladders' inequalities to a sum, and returns the facts that lead to them, or
// false if it is stopped. It keeps none of the steps, so no question to the search may follow.
func (s *Search) addLadders(sum *combination) (facts []fact, ok bool) {
	bases := make([]fact, len(s.ladders))
	for i, l := range s.ladders {
		if l.core == nil && !l.evident {
			if bases[i], ok = s.refute(s.env.Apply(format.OpNot, s.reaches(l, 0).Term())); !ok {
				return nil, false
			}
		}
	}
	for i := 0; i < len(s.ladders) && s.env.Log != nil; i++ {
		facts = s.appendLadder(facts, sum, s.ladders[i], bases[i])
	}
	return facts, true
}

// addNaturals cancels the softs' weights in a sum: no indicator is negative.
func (s *Search) addNaturals(facts []fact, sum *combination, softs []*soft) []fact {
	for _, x := range softs {
		if !x.weight.IsZero() {
			natural := s.env.Compare(format.OpGe, s.indicatorOf(x), num.Rat{})
			facts = append(facts, s.byCases(0, natural))
			sum.add(natural, x.weight)
		}
	}
	return facts
}

// refute has the search refute the terms, and keeps the step. The other hypotheses that it uses
// are noted.
func (s *Search) refute(terms ...format.Term) (fact, bool) {
	if s.solver.CheckWithin(slices.Concat(s.assumptions, terms), engine.Unlimited) != linear.Infeasible {
		return fact{}, false
	}
	for _, l := range s.solver.Core() {
		if !slices.ContainsFunc(terms, func(t format.Term) bool { return s.env.Terms.Lit(t) == l }) {
			s.noteHypothesis(l)
		}
	}
	s.keep(s.solver.Refutation())
	return fact{negations(s.solver.Core()), s.solver.Refutation()}, true
}

func (s *Search) choiceSummands() (list []summand) {
	for _, l := range s.ladders {
		if l.core == nil {
			list = append(list, summand{l.signed(l.weight), l.leaf})
		}
	}
	return list
}

func (c choice) signed(x num.Rat) num.Rat {
	if c.negated {
		return x.Neg()
	}
	return x
}

// appendLadder adds a ladder's inequality to the sum, and lists the facts that lead to it.
func (s *Search) appendLadder(facts []fact, sum *combination, l *ladder, base fact) []fact {
	switch {
	case l.core != nil:
		s.count(l)
		some := s.reaches(l, 0)
		reasons := s.appendNone(nil, l.counter)
		if l.counter.soft != nil {
			reasons = append(reasons, s.byCases(l.counter.soft.lit, some))
		}
		base = s.resolve(append(s.hypothesesOf(l.core), some.Not()), append(reasons, l.core.fact))
	case len(l.rungs) == 1 && l.leaf == s.indicatorOf(l.rungs[0]) && !l.negated:
		return facts // the inequality is leaf >= leaf
	case l.evident:
		base = s.byCases(0, s.reaches(l, 0))
	}
	if len(l.rungs) == 0 {
		sum.add(s.reaches(l, 0), l.weight)
		return append(facts, base)
	}
	summands := []summand{{l.signed(num.Whole(1)), l.leaf}}
	for j, rung := range l.rungs {
		summands = append(summands, summand{l.rise(j).Neg(), s.indicatorOf(rung)})
	}
	claim, scale := s.inequality(summands, l.values[0])
	sum.add(claim, l.weight.Quo(scale))
	return append(facts, base, s.descend(l, claim, scale))
}

// descend proves a ladder's inequality from its first value. Were it false, the top rung could not
// hold, since the term would reach the last value; then neither could the next, and so on.
func (s *Search) descend(l *ladder, claim format.Lit, scale num.Rat) fact {
	var facts []fact
	step := combination{hyps: []format.Lit{claim.Not(), 0}, weights: []num.Rat{scale.Inv(), num.Whole(1)}}
	for j, rung := range l.rungs {
		atMostOne := s.env.Compare(format.OpLe, rung.indicator, num.Whole(1))
		facts = append(facts, s.byCases(0, atMostOne))
		step.add(atMostOne, l.rise(j))
	}
	for j, rung := range slices.Backward(l.rungs) {
		step.hyps[1] = s.reaches(l, j+1)
		if facts = append(facts, s.farkas(step)); rung.lit != step.hyps[1] {
			facts = append(facts, s.byCases(rung.lit, step.hyps[1]))
		}
		step.hyps[2+j] = s.env.Compare(format.OpLe, rung.indicator, num.Rat{})
		facts = append(facts, s.byCases(rung.lit.Not(), step.hyps[2+j]))
	}
	step.hyps[1] = s.reaches(l, 0)
	return s.resolve([]format.Lit{step.hyps[1], claim.Not()}, append(facts, s.farkas(step)))
}

// hypothesesOf returns what a core's refutation assumes besides that its softs fail.
func (s *Search) hypothesesOf(c *core) []format.Lit {
	return slices.DeleteFunc(negations(c.clause), func(l format.Lit) bool { return !s.isHypothesis[l] })
}

// A summand is a multiple of a term.
type summand struct {
	coef num.Rat
	term format.Term
}

// inequality spells that a sum is at least a value, and returns the factor by which its normal
// form is larger. The terms must be leaves, or sums of leaves, and have none in common.
func (s *Search) inequality(summands []summand, value num.Rat) (format.Lit, num.Rat) {
	var args []format.Term
	var divisor num.Int
	multiple := num.NewInt(1)
	for _, m := range summands {
		args = append(args, s.number(m.coef), m.term)
		divisor, multiple = divisor.GCD(m.coef.Num()), multiple.LCM(m.coef.Den())
	}
	return s.env.Compare(format.OpGe, s.env.Apply(format.OpSum, args...), value), num.Ratio(multiple, divisor)
}

// A combination is a list of inequalities, with a multiplier for the normal form of each.
type combination struct {
	hyps    []format.Lit
	weights []num.Rat
}

func (c *combination) add(l format.Lit, weight num.Rat) {
	c.hyps, c.weights = append(c.hyps, l), append(c.weights, weight)
}

func (s *Search) farkas(c combination) fact {
	why := proofs.Reason{Rule: format.RuleFarkas, Numbers: make([]format.Number, len(c.weights))}
	for i, weight := range c.weights {
		why.Numbers[i] = weight.Number()
	}
	return fact{negations(c.hyps), s.env.Log.Add(c.hyps, nil, why)}
}

// byCases proves a comparison of an ite with a constant, under a condition or, if that is 0, outright.
func (s *Search) byCases(condition, comparison format.Lit) fact {
	clause := []format.Lit{comparison}
	if condition != 0 {
		clause = append(clause, condition.Not())
	}
	return fact{clause, s.env.Log.Clause(clause, format.RuleIteCases, comparison.Not(), nil)}
}

// resolve refutes the hypotheses by unit propagation over the facts, in their order. It leaves out
// the facts that are true already, which the checker would not accept as premises.
func (s *Search) resolve(hyps []format.Lit, facts []fact) fact {
	holds := map[format.Lit]bool{format.Pos(format.True): true}
	clash := false
	for _, l := range hyps {
		holds[l], clash = true, clash || holds[l.Not()]
	}
	var premises []proofs.Step
	for _, f := range facts {
		if clash {
			break
		}
		if slices.ContainsFunc(f.clause, func(l format.Lit) bool { return holds[l] }) {
			continue
		}
		premises = append(premises, f.step)
		open := slices.IndexFunc(f.clause, func(l format.Lit) bool { return !holds[l.Not()] })
		if clash = open < 0; !clash {
			holds[f.clause[open]] = true
		}
	}
	return fact{negations(hyps), s.env.Log.Add(hyps, nil, proofs.Reason{Rule: format.RuleResolve, From: premises})}
}

func negations(lits []format.Lit) []format.Lit {
	negated := make([]format.Lit, len(lits))
	for i, l := range lits {
		negated[i] = l.Not()
	}
	return negated
}
