package formulate

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A toggle is a switch: a column with two values, which is on at one of them. Wherever its literal
// holds it is on, and once the literal is defined, the program says the converse.
type toggle struct {
	column  linear.Var
	low     num.Rat // the other value is one more
	onAtLow bool
	own     bool // the column is an ite on the literal's term; otherwise that is a comparison of the column
}

func (t toggle) under(l format.Lit) toggle {
	t.onAtLow = t.onAtLow != l.Negated()
	return t
}

// times returns the sum that is k where the switch is on, and otherwise 0.
func (t toggle) times(k num.Rat) sum {
	if t.onAtLow {
		return sum{entries: []entry{{t.column, k.Neg()}}, constant: k.Mul(t.low.Add(one()))}
	}
	return sum{entries: []entry{{t.column, k}}, constant: k.Mul(t.low).Neg()}
}

// findSwitch returns the switch of a literal, if it has one or needs no rows to get one.
func (p *Program) findSwitch(l format.Lit) (toggle, bool) {
	t := l.Term()
	if known, ok := p.switches[t]; ok {
		return known.under(l), true
	}
	if p.isSymbol(t) {
		return p.addSwitch(t).under(l), true
	}
	relation, ok := p.comparisonOf(format.Pos(t))
	if !ok {
		return toggle{}, false
	}
	difference := p.expand(relation.times(one())...)
	if len(difference.entries) != 1 {
		return toggle{}, false
	}
	e := difference.entries[0]
	r := p.ranges[e.column]
	if !p.System.Columns[e.column].Integer || !r.Lower.Present() || !r.Upper.Present() || r.Upper.Value.Cmp(r.Lower.Value.Add(one())) != 0 {
		return toggle{}, false
	}
	atLow := difference.constant.Add(e.coef.Mul(r.Lower.Value))
	if relation.holds(atLow) == relation.holds(atLow.Add(e.coef)) {
		return toggle{}, false
	}
	p.switches[t] = toggle{column: e.column, low: r.Lower.Value, onAtLow: relation.holds(atLow)}
	return p.switches[t].under(l), true
}

// addSwitch gives a Boolean term a column.
func (p *Program) addSwitch(t format.Term) toggle {
	ite := p.env.Apply(format.OpIte, t, p.number(one()), p.number(num.Rat{}))
	p.switches[t] = toggle{column: p.addColumn(ite), own: true}
	p.leaves[ite].test = t
	for i, most := range [2]num.Rat{one(), {}} {
		goal := p.limitOf(ite, signs()[i], most)
		p.limit(p.switches[t].column, signs()[i], most, false, goal, func() proofs.Step {
			return p.env.Log.Clause([]format.Lit{goal}, format.RuleIteCases, goal.Not(), nil)
		})
	}
	return p.switches[t]
}

// switchOf returns the switch of a literal, and sees to it that the literal holds if that is on.
func (p *Program) switchOf(l format.Lit) toggle {
	on, ok := p.findSwitch(l)
	if !ok {
		on = p.addSwitch(l.Term()).under(l)
	}
	if on.own && !p.defined[l] && !p.isSymbol(l.Term()) {
		p.defined[l] = true
		p.undefined = append(p.undefined, l)
	}
	return on
}

// define adds the rows by which a literal holds if its switch is on.
func (p *Program) define(l format.Lit) {
	if p.shapeOf(l) == simple {
		p.Shape.Compared++
		p.addRows(clause{lits: []format.Lit{l.Not(), l}, guard: l.Not()}, l)
		return
	}
	clauses := p.meaning(l)
	for i := range clauses {
		clauses[i].guard = l.Not()
	}
	p.postpone(clauses)
}

// A pin is a bound that holds a switch's column at one value.
type pin struct {
	column linear.Var
	upper  bool
	lit    format.Lit // 0 if there is no pin
	step   proofs.Step
}

// pinOf derives, from a literal, that its switch is on.
func (p *Program) pinOf(l format.Lit) pin {
	on := p.switches[l.Term()].under(l)
	term, off := p.System.Columns[on.column].Term, on.low
	goal := p.env.Compare(format.OpGe, term, on.low.Add(one()))
	if on.onAtLow {
		goal, off = p.env.Compare(format.OpLe, term, on.low), off.Add(one())
	}
	out := pin{column: on.column, upper: on.onAtLow, lit: goal}
	if on.own {
		out.step = p.env.Log.Clause([]format.Lit{l.Not(), goal}, format.RuleIteDef, format.Pos(term), nil)
	} else if goal != l {
		out.step = p.refuteAt(l, pin{column: on.column, upper: !on.onAtLow, lit: goal.Not()}, off)
	}
	return out
}

// refuteAt refutes a comparison of one column, which an assumed pin holds at a value.
func (p *Program) refuteAt(l format.Lit, held pin, value num.Rat) proofs.Step {
	relation, _ := p.comparisonOf(l)
	if relation.op == format.OpDistinct {
		var from []proofs.Step
		for _, half := range p.halvesOf(l.Term()) {
			from = append(from, p.record(step{parts: []part{assume(half.Not())}, pin: held}))
		}
		return p.resolve([]format.Lit{l.Not(), held.lit.Not()}, append(from, p.trichotomy(l.Term())))
	}
	weight := one()
	if d := p.expand(relation.times(one())...); d.constant.Add(d.entries[0].coef.Mul(value)).Sign() < 0 {
		weight = weight.Neg()
	}
	return p.record(step{parts: []part{{lit: l, weight: weight}}, pin: held})
}
