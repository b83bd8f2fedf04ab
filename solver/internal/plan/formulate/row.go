package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func (s *sum) add(other sum) {
	s.entries, s.constant = append(s.entries, other.entries...), s.constant.Add(other.constant)
}

// addRows states a clause whose literals are sorted. All its literals count by their switches, but for a comparison that stays, if there is one.
func (p *Program) addRows(c clause, stays format.Lit) {
	var switches []toggle
	for _, l := range c.lits {
		if l == c.guard {
			switches = append(switches, p.switches[l.Term()].under(l))
		} else if l != stays {
			switches = append(switches, p.switchOf(l))
		}
	}
	relation, _ := p.comparisonOf(stays)
	switch {
	case stays == 0:
		p.addSwitched(c, part{}, sum{constant: one()}, false, switches)
	case len(switches) == 0:
		p.addPlain(c, relation)
	default:
		for _, direction := range relation.directions() {
			p.addSwitched(c, part{lit: stays, weight: direction}, p.expand(relation.times(direction)...), relation.op == format.OpLt, switches)
		}
	}
}

// addPlain states a clause that is one comparison.
func (p *Program) addPlain(c clause, relation comparison) {
	l, difference := c.lits[0], p.expand(relation.times(one())...)
	if len(difference.entries) == 0 {
		p.failed = p.failed || !relation.holds(difference.constant) // the search refutes it at once
		return
	}
	var bounds linear.Range
	for _, direction := range relation.directions() {
		side, op := &bounds.Upper, relation.op
		if direction.Sign() < 0 {
			side, op = &bounds.Lower, format.OpGe
		} else if op == format.OpEq {
			op = format.OpLe
		}
		goal := l
		if len(difference.replaced) > 0 {
			goal = p.env.Compare(op, p.spell(difference), difference.constant.Neg())
		} else if op != relation.op {
			goal = format.Pos(p.env.Apply(op, relation.left, relation.right))
		}
		*side = linear.Bound{Lit: goal, Strict: op == format.OpLt}
		p.promise(goal, func() proofs.Step {
			return p.proveByCases(goal, c, func(format.Lit) proofs.Step {
				return p.refute(assume(goal.Not()), part{lit: l, weight: direction})
			})
		})
	}
	form, scale := difference.form()
	p.System.Restrict(form, bounds, difference.constant.Mul(scale))
	p.Shape.Plain += min(1, len(form)-1)
}

// addSwitched states that excess is at most 0, or below it, unless a switch is on. Excess is the
// part's multiple of its comparison.
func (p *Program) addSwitched(c clause, stays part, excess sum, strict bool, switches []toggle) {
	most, bounded := p.greatest(excess)
	p.failed = p.failed || !bounded
	if !bounded || most.Sign() < 0 || most.IsZero() && !strict {
		return
	}
	// The multiple of the switches is one of the row's steps, so that a row over integers rounds as its comparison does.
	form, scale := excess.form()
	if strict {
		most = most.Mul(scale).Floor().Rat().Add(one()).Quo(scale)
	} else if p.System.Integral(form) {
		most = most.Mul(scale).Ceil().Rat().Quo(scale)
	}
	row := sum{entries: slices.Clone(excess.entries), constant: excess.constant}
	for _, on := range switches {
		row.add(on.times(most.Neg()))
	}
	relation := comparison{op: format.OpLe}
	if row.merge(); strict {
		relation.op = format.OpLt
	}
	if len(row.entries) == 0 {
		p.failed = p.failed || !relation.holds(row.constant)
		return
	}
	goal := p.env.Compare(relation.op, p.spell(row), row.constant.Neg())
	p.promise(goal, func() proofs.Step {
		switched := slices.DeleteFunc(slices.Clone(c.lits), func(l format.Lit) bool { return l == stays.lit })
		off := p.switchOff(goal, most, switched)
		return p.proveByCases(goal, c, func(l format.Lit) proofs.Step {
			if l == stays.lit {
				return p.refute(assume(goal.Not()), stays)
			}
			at, _ := slices.BinarySearch(switched, l)
			return off[at]
		})
	})
	form, scale = row.form()
	p.System.Restrict(form, linear.Range{Upper: linear.Bound{Value: num.Rat{}, Lit: goal, Strict: strict}}, row.constant.Mul(scale))
	if len(excess.entries) > 0 {
		p.Shape.Switched++
	} else if len(form) > 1 {
		p.Shape.Clauses++
	}
	p.env.Work += int64(40 + 10*len(form))
}

// A step takes as long as its row is, so a clause of more than longestGroup switches is divided
// into so many groups, and these again.
const longestGroup, groups = 48, 6

// switchOff shows for each of lits that it is false if a row is, which has its switch times relief.
func (p *Program) switchOff(row format.Lit, relief num.Rat, lits []format.Lit) (steps []proofs.Step) {
	if len(lits) <= longestGroup {
		for _, l := range lits {
			steps = append(steps, p.record(step{parts: []part{assume(row.Not()), {lit: l}}, pin: p.pinOf(l)}))
		}
		return steps
	}
	for group := range slices.Chunk(lits, len(lits)/groups+1) {
		var count sum
		for _, l := range group {
			count.add(p.switches[l.Term()].under(l).times(one()))
		}
		count.merge()
		some := p.env.Compare(format.OpGe, p.spell(count), one().Sub(count.constant))
		none := p.refute(assume(row.Not()), part{lit: some, weight: relief})
		for i, step := range p.switchOff(some, one(), group) {
			steps = append(steps, p.resolve([]format.Lit{row, group[i].Not()}, []proofs.Step{none, step}))
		}
	}
	return steps
}
