package formulate

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// A choice is a leaf that equals its first branch if a condition holds, and otherwise its second.
type choice struct {
	term      format.Term
	rule      format.Rule
	condition format.Lit
	branches  [2]format.Term
}

// choiceOf reads an ite or an abs.
func (p *Program) choiceOf(t format.Term) choice {
	args := p.terms.Args(t)
	if p.terms.Op(t) == format.OpIte {
		return choice{t, format.RuleIteDef, p.terms.Lit(args[0]), [2]format.Term{args[1], args[2]}}
	}
	positive := p.env.Compare(format.OpGe, args[0], num.Rat{})
	return choice{t, format.RuleAbs, positive, [2]format.Term{args[0], p.env.Apply(format.OpSub, args[0])}}
}

// when returns the literal under which a branch is taken.
func (c choice) when(branch int) format.Lit { return c.condition ^ format.Lit(branch) }

// outcome returns the clause that a choice equals a branch if that is taken.
func (p *Program) outcome(c choice, branch int) clause {
	lits := []format.Lit{c.when(branch).Not(), format.Pos(p.env.Apply(format.OpEq, c.term, c.branches[branch]))}
	return p.byRule(c.rule, c.term, lits...)
}

// defineChoice replaces a choice whose branches differ by a constant with the second branch plus a
// multiple of a switch. Any other becomes a column, with a clause for each branch.
func (p *Program) defineChoice(c choice) {
	if c.condition.Term() <= format.False {
		p.failed = true
		p.addColumn(c.term)
		return
	}
	gap := p.expand(summand{c.branches[0], one()}, summand{c.branches[1], one().Neg()})
	if len(gap.entries) > 0 {
		p.addChoiceColumn(c)
		return
	}
	on := p.switchOf(c.condition)
	p.switchOf(c.condition.Not())
	if p.leaves[c.term] != nil {
		return // it is the switch's own column
	}
	value := on.times(gap.constant)
	p.leaves[c.term] = &leaf{
		value: p.env.Apply(format.OpAdd, c.branches[1], p.spell(value), p.number(value.constant)),
		prove: func(goal format.Lit) proofs.Step { return p.proveByBranches(c, goal, true) },
	}
}

func (p *Program) addChoiceColumn(c choice) {
	var limits [2]*num.Rat
	for i, sign := range signs() {
		first, bounded := p.greatest(p.expand(summand{c.branches[0], sign}))
		if second, ok := p.greatest(p.expand(summand{c.branches[1], sign})); ok && bounded {
			if limits[i] = &first; second.Cmp(first) > 0 {
				limits[i] = &second
			}
		}
	}
	j := p.addColumn(c.term)
	for i, sign := range signs() {
		if limits[i] != nil {
			goal := p.limitOf(c.term, sign, *limits[i])
			p.limit(j, sign, *limits[i], false, goal, func() proofs.Step { return p.proveByBranches(c, goal, false) })
		}
	}
	for branch, value := range c.branches {
		outcome := p.outcome(c, branch)
		if c.rule == format.RuleAbs {
			// It is at least each branch, whichever is taken.
			p.waiting = append(p.waiting, p.byRule(c.rule, c.term, format.Pos(p.env.Apply(format.OpGe, c.term, value))))
			outcome = p.byRule(c.rule, c.term, outcome.lits[0], format.Pos(p.env.Apply(format.OpLe, c.term, value)))
		}
		p.waiting = append(p.waiting, outcome)
	}
}

// proveByBranches derives a comparison of a choice with something else, from each branch in turn.
// If switched, the goal has the switch of the condition.
func (p *Program) proveByBranches(c choice, goal format.Lit, switched bool) proofs.Step {
	weight := one()
	if p.terms.Op(goal.Term()) == format.OpGe {
		weight = weight.Neg()
	}
	var from []proofs.Step
	for branch := range c.branches {
		outcome, when := p.outcome(c, branch), c.when(branch)
		s := step{parts: []part{assume(goal.Not()), {lit: when}, {outcome.lits[1], outcome.prove(), weight}}, unboxed: true}
		if switched {
			s.pin = p.pinOf(when)
		}
		from = append(from, p.record(s))
	}
	return p.resolve([]format.Lit{goal}, from)
}
