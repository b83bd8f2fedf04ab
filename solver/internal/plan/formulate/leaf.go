package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A leaf of normal forms is a column, or else equals a value that takes its place.
type leaf struct {
	column linear.Var
	value  format.Term                  // or 0
	prove  func(format.Lit) proofs.Step // derives a comparison of the leaf with its value

	// test is the term of a switch that no sum has had. A sum needs it to be on exactly where that holds.
	test format.Term
}

const (
	deepestIte    = 2000 // bounds the recursion
	longestSolved = 8    // the columns that may take the place of a symbol, unless it is the objective
)

func (p *Program) leafOf(t format.Term) *leaf {
	switch {
	case p.leaves[t] != nil:
		if test := p.leaves[t].test; test != 0 {
			p.leaves[t].test = 0
			p.switchOf(format.Pos(test))
			p.switchOf(format.Pos(test).Not())
		}
	case p.isFree(t):
		p.addColumn(t)
	case p.depth == deepestIte || !p.going():
		p.failed = true
		p.addColumn(t)
	default:
		p.depth++
		p.defineChoice(p.choiceOf(t))
		p.depth--
	}
	return p.leaves[t]
}

func (p *Program) addColumn(t format.Term) linear.Var {
	j := linear.Var(len(p.ranges))
	p.system.Columns = append(p.system.Columns, linear.Column{Term: t, Integer: p.terms.Sort(t) == format.Int})
	p.leaves[t], p.ranges = &leaf{column: j}, append(p.ranges, linear.Range{})
	p.env.Work += 20
	return j
}

// limit gives a column a bound that rows may rest on: sign times the column is at most most.
func (p *Program) limit(j linear.Var, sign, most num.Rat, strict bool, l format.Lit, prove func() proofs.Step) {
	form := linear.Form{{Var: j, Coef: sign.Num()}}
	p.system.Restrict(form, linear.Range{Upper: linear.Bound{Value: most, Lit: l, Strict: strict}}, num.Rat{})
	p.ranges[j] = p.system.Columns[j].Range
	p.promise(l, prove)
}

// limitOf spells that sign times a term is at most most.
func (p *Program) limitOf(t format.Term, sign, most num.Rat) format.Lit {
	if sign.Sign() > 0 {
		return p.env.Compare(format.OpLe, t, most)
	}
	return p.env.Compare(format.OpGe, t, most.Neg())
}

func signs() [2]num.Rat { return [2]num.Rat{one(), one().Neg()} }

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

// bound takes a clause for what it says about the range of one symbol, if it is about no other
// leaf. It reports whether that is all that the clause says.
func (p *Program) bound(c clause) bool {
	lits := c.lits
	if len(lits) == 1 && p.shapeOf(lits[0]) == disjunction {
		lits = p.partsOf(lits[0])
	}
	var symbol format.Term
	var hull [2]*linear.Bound // on the symbol and on its negation
	weights := make([][2]num.Rat, len(lits))
	for k, l := range lits {
		relation, ok := p.comparisonOf(l)
		if !ok || !p.going() || relation.op == format.OpDistinct || len(p.terms.Args(relation.left))+len(p.terms.Args(relation.right)) > 4 {
			return false
		}
		leaves, constant := p.leavesOf(relation.times(one())...)
		if len(leaves) != 1 || p.terms.Op(leaves[0].term) != format.OpSymbol || k > 0 && leaves[0].term != symbol {
			return false
		}
		symbol = leaves[0].term
		for i, sign := range signs() {
			weights[k][i] = sign.Quo(leaves[0].coef)
			most := linear.Bound{Value: constant.Mul(weights[k][i]).Neg(), Strict: relation.op == format.OpLt && len(lits) == 1}
			if weights[k][i].Sign() < 0 && relation.op != format.OpEq {
				hull[i] = nil
			} else if k == 0 || hull[i] != nil && most.Value.Cmp(hull[i].Value) > 0 {
				hull[i] = &most
			}
		}
	}
	single := len(c.lits) == 1 && slices.Equal(lits, c.lits)
	for i, sign := range signs() {
		if hull[i] == nil {
			continue
		}
		goal, strict := lits[0], hull[i].Strict
		if !single || p.terms.Op(goal.Term()) == format.OpEq {
			goal, strict = p.limitOf(symbol, sign, hull[i].Value), false
		}
		p.limit(p.leafOf(symbol).column, sign, hull[i].Value, strict, goal, func() proofs.Step {
			cases := c
			if !single {
				cases = p.distribute(c, 0)[0]
			}
			return p.proveByCases(goal, cases, func(l format.Lit) proofs.Step {
				return p.refute(assume(goal.Not()), part{lit: l, weight: weights[slices.Index(lits, l)][i]})
			})
		})
	}
	return single
}

// solve makes an equation the definition of a symbol that has no bound, and reports whether it could.
func (p *Program) solve(c clause) bool {
	relation, ok := p.comparisonOf(c.lits[0])
	if !ok || len(c.lits) > 1 || relation.op != format.OpEq || !p.going() {
		return false
	}
	symbol, value, weight := relation.left, relation.right, one()
	if p.terms.Op(symbol) != format.OpSymbol || p.leaves[symbol] != nil {
		symbol, value, weight = value, symbol, weight.Neg()
	}
	if p.terms.Op(symbol) != format.OpSymbol || p.leaves[symbol] != nil || p.terms.Sort(symbol) == format.Int && p.terms.Sort(value) != format.Int {
		return false
	}
	// If the symbol is in its own value, this gives it a column.
	sum := p.expand(summand{value, one()})
	solved := slices.DeleteFunc(sum.replaced, func(s summand) bool { return p.terms.Op(s.term) != format.OpSymbol })
	if p.leaves[symbol] != nil || max(len(sum.entries), len(solved)) > longestSolved && symbol != p.source {
		return false
	}
	p.leaves[symbol] = &leaf{value: value, prove: func(goal format.Lit) proofs.Step {
		equation := part{c.lits[0], c.prove(), weight}
		if p.terms.Op(goal.Term()) == format.OpGe {
			equation.weight = weight.Neg()
		}
		return p.refute(assume(goal.Not()), equation)
	}}
	return true
}
