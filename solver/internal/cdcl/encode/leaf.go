package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/num"
)

// defineLeaf adds the clauses that tie the column of a compound leaf to its arguments.
func (e *Encoder) defineLeaf(t format.Term) {
	apply, args := e.env.Apply, e.terms.Args(t)
	number := func(x num.Rat) format.Term { return e.terms.Number(x.Number()) }
	compare := func(op format.Op, a, b format.Term) format.Lit { return format.Pos(apply(op, a, b)) }
	fact := func(rule format.Rule, lits ...format.Lit) { e.addByRule(rule, format.Pos(t), 0, lits...) }
	switch a := args[0]; e.terms.Op(t) {
	case format.OpApply:
		e.joinFunctions().node(t)
	case format.OpIte:
		e.defineIte(t)
	case format.OpAbs:
		negated, positive := apply(format.OpSub, a), compare(format.OpGe, a, number(num.Rat{}))
		fact(format.RuleAbs, compare(format.OpGe, t, a))
		fact(format.RuleAbs, compare(format.OpGe, t, negated))
		fact(format.RuleAbs, positive.Not(), compare(format.OpLe, t, a))
		fact(format.RuleAbs, positive, compare(format.OpLe, t, negated))
	case format.OpDiv:
		divisor, _ := e.constant(args[1])
		remainder := apply(format.OpSub, a, apply(format.OpMul, args[1], t))
		fact(format.RuleDiv, compare(format.OpGe, remainder, number(num.Rat{})))
		fact(format.RuleDiv, compare(format.OpLt, remainder, number(divisor.Abs())))
	case format.OpMod:
		if e.terms.Op(a) == format.OpSymbol && e.isFree(a) {
			e.defineDividend(t)
			return
		}
		fact(format.RuleMod, compare(format.OpEq, t, e.remainder(t)))
	case format.OpToInt:
		fact(format.RuleToInt, compare(format.OpLe, t, a))
		fact(format.RuleToInt, compare(format.OpLt, a, apply(format.OpAdd, t, number(one()))))
	}
}

// defineDividend replaces the symbol a of (mod a k) by its quotient and remainder, as befits an
// enumeration. The bounds on the quotient then are bounds on the remainder, with no row.
func (e *Encoder) defineDividend(mod format.Term) {
	a := e.terms.Args(mod)[0]
	e.difference(mod, e.remainder(mod))
	e.addTerm(one(), a)
	e.addDefinition(a, e.merge().clone(), mod)
}

// remainder spells a mod term by its quotient.
func (e *Encoder) remainder(mod format.Term) format.Term {
	a, divisor := e.terms.Args(mod)[0], e.terms.Args(mod)[1]
	return e.env.Apply(format.OpSub, a, e.env.Apply(format.OpMul, divisor, e.env.Apply(format.OpDiv, a, divisor)))
}

// defineIte bounds the column of an ite by the outcome of each of its cases,
// and by the least and greatest outcome if all are constants.
func (e *Encoder) defineIte(t format.Term) {
	table := e.casesOf(t)
	for _, c := range table.cases {
		e.difference(t, c.outcome)
		at := e.threshold()
		for _, r := range [...]relation{less | equal, greater | equal} {
			bound := e.inequality(at, r, nil)
			e.clause = e.clause[:0]
			for _, l := range c.unless {
				e.clause = append(e.clause, e.literal(l))
			}
			e.clause = append(e.clause, bound)
			why := recipe{principal: format.Pos(t), outcome: c.outcome, bound: bound}
			e.addImplication(0, 1, origin(fromCase, e.writeRecipe(why, c.unless)))
		}
	}
	if least, greatest, ok := e.constantRange(table); ok {
		for op, limit := range [...]num.Rat{least, greatest} {
			e.linearize(t)
			e.sum.constant = limit.Neg()
			bound := e.inequality(e.threshold(), equal|greater>>(2*op), nil)
			e.clause = append(e.clause[:0], bound)
			why := recipe{principal: e.env.Compare([...]format.Op{format.OpGe, format.OpLe}[op], t, limit), bound: bound}
			e.add(0, origin(fromCase, e.writeRecipe(why, nil)))
		}
	}
}

func (e *Encoder) constantRange(table *caseTable) (least, greatest num.Rat, ok bool) {
	for i, c := range table.cases {
		value, isConstant := e.constant(c.outcome)
		if !isConstant {
			return least, greatest, false
		}
		if i == 0 || value.Cmp(least) < 0 {
			least = value
		}
		if i == 0 || value.Cmp(greatest) > 0 {
			greatest = value
		}
	}
	return least, greatest, true
}

// Value returns the value of an arithmetic symbol, given one for each column.
// A direction leaves out the constants of definitions.
func (e *Encoder) Value(symbol format.Term, point []num.Rat, direction bool) num.Rat {
	var value num.Rat
	switch n := e.note(symbol); {
	case n.flags&hasColumn != 0:
		value = point[n.slot]
	case n.flags&defined != 0:
		p := e.definitions[n.slot].value
		if !direction {
			value = p.constant
		}
		for _, m := range p.monomials {
			value = value.Add(m.coef.Mul(point[e.note(m.leaf).slot]))
		}
	}
	return value
}

// Truth returns the value of a Boolean symbol in an assignment of the search.
func (e *Encoder) Truth(symbol format.Term, assignment []int8) bool {
	n := e.note(symbol)
	return n.flags&encoded != 0 && assignment[n.slot] > 0
}
