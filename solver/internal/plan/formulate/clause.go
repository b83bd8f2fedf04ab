package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
)

// A clause is a disjunction that holds, with the means to derive it.
type clause struct {
	lits  []format.Lit
	prove func() proofs.Step // nil for a literal or its negation
	guard format.Lit         // the negation of the literal that the clause defines, or 0
}

func (p *Program) byRule(rule format.Rule, principal format.Term, lits ...format.Lit) clause {
	return clause{lits: lits, prove: func() proofs.Step { return p.env.Log.Clause(lits, rule, format.Pos(principal), nil) }}
}

// shape is how a literal stands to its parts.
type shape uint8

const (
	simple shape = iota // a free term, a constant, or a comparison that is no disequality
	conjunction
	disjunction
	table // an iff, a xor or an ite
	disequality
	abbreviation // of its unfolding
)

func (p *Program) shapeOf(l format.Lit) shape {
	op, args := p.terms.Op(l.Term()), p.terms.Args(l.Term())
	switch {
	case op == format.OpAnd:
		return conjunction + shape(l&1)
	case op == format.OpOr || op == format.OpImplies:
		return disjunction - shape(l&1)
	case len(args) == 0:
		return simple
	case op == format.OpDistinct || op != format.OpIte && len(args) > 2:
		return abbreviation
	case p.terms.Sort(args[0]) == format.Bool:
		return table
	case op == format.OpEq && l.Negated():
		return disequality
	}
	return simple
}

// partsOf returns the conjuncts or disjuncts of l.
func (p *Program) partsOf(l format.Lit) []format.Lit {
	args := p.terms.Args(l.Term())
	parts := make([]format.Lit, len(args))
	for i, arg := range args {
		if parts[i] = p.terms.Lit(arg) ^ l&1; p.terms.Op(l.Term()) == format.OpImplies && i < len(args)-1 {
			parts[i] = parts[i].Not()
		}
	}
	return parts
}

// meaning returns the clauses, each with the negation of l first, that say what a compound literal implies.
func (p *Program) meaning(l format.Lit) []clause {
	t, unless := l.Term(), l.Not()
	op, args := p.terms.Op(t), p.terms.Args(t)
	switch p.shapeOf(l) {
	case conjunction:
		var clauses []clause
		for _, part := range p.partsOf(l) {
			clauses = append(clauses, clause{lits: []format.Lit{unless, part}, prove: func() proofs.Step { return p.env.Log.Conjunct(l, part) }})
		}
		return clauses
	case disjunction:
		rule := format.RuleImpliesElim
		if op == format.OpAnd {
			rule = format.RuleAndIntro
		} else if op == format.OpOr {
			rule = format.RuleOrElim
		}
		return []clause{p.byRule(rule, t, append([]format.Lit{unless}, p.partsOf(l)...)...)}
	case table:
		rule, test, then := format.RuleIff, p.terms.Lit(args[0]), p.terms.Lit(args[1])^l&1
		otherwise := then.Not()
		if op == format.OpXor {
			rule, then, otherwise = format.RuleXor, otherwise, then
		} else if op == format.OpIte {
			rule, otherwise = format.RuleIte, p.terms.Lit(args[2])^l&1
		}
		return []clause{p.byRule(rule, t, unless, test.Not(), then), p.byRule(rule, t, unless, test, otherwise)}
	case disequality:
		halves := p.halvesOf(t)
		return []clause{{lits: []format.Lit{unless, halves[0].Not(), halves[1].Not()}, prove: func() proofs.Step { return p.trichotomy(t) }}}
	}
	return []clause{p.byRule(format.RuleUnfold, t, unless, p.terms.Lit(rules.Unfold(p.terms, t))^l&1)}
}

func (p *Program) halvesOf(equation format.Term) []format.Lit {
	left, right := p.terms.Args(equation)[0], p.terms.Args(equation)[1]
	return []format.Lit{format.Pos(p.env.Apply(format.OpLe, left, right)), format.Pos(p.env.Apply(format.OpGe, left, right))}
}

func (p *Program) trichotomy(equation format.Term) proofs.Step {
	return p.env.Log.Add(p.halvesOf(equation), []format.Lit{format.Pos(equation)}, proofs.Reason{Rule: format.RuleTrichotomy})
}

// distribute returns clauses in which the meaning of a compound literal of c takes its place.
func (p *Program) distribute(c clause, at int) []clause {
	clauses := p.meaning(c.lits[at])
	for i, step := range clauses {
		lits := slices.Concat(c.lits[:at], c.lits[at+1:], step.lits[1:])
		clauses[i] = clause{lits: lits, guard: c.guard, prove: func() proofs.Step {
			return p.env.Log.Resolve(lits, []proofs.Step{c.prove(), step.prove()})
		}}
		p.env.Work += int64(10 + len(lits))
	}
	return clauses
}

// conjuncts returns a clause of one literal for each conjunct of the facts, and for each link of a chain among them.
func (p *Program) conjuncts(facts []format.Term) (units []clause) {
	var stack []format.Lit
	seen := map[format.Lit]bool{}
	for _, t := range facts {
		for stack = append(stack, p.terms.Lit(t)); len(stack) > 0; {
			l := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; seen[l] {
				continue
			}
			seen[l] = true
			p.env.Work += 20
			switch unit := (clause{lits: []format.Lit{l}, prove: func() proofs.Step { return p.env.Given(l) }}); p.shapeOf(l) {
			case conjunction:
				parts := p.partsOf(l)
				slices.Reverse(parts)
				stack = append(stack, parts...)
			case abbreviation:
				if unit = p.distribute(unit, 0)[0]; p.shapeOf(unit.lits[0]) == conjunction {
					units = append(units, p.distribute(unit, 0)...)
				} else {
					units = append(units, unit)
				}
			default:
				units = append(units, unit)
			}
		}
	}
	return units
}

// A compound literal is distributed over at most so many others; past that it gets a switch.
const (
	besideDisjunction = 32
	besideConjunction = 3
)

// addClause gives a clause rows. One comparison may stay in it, and all other literals become switches.
func (p *Program) addClause(c clause) {
	if !p.tidy(&c) {
		return
	}
	if len(c.lits) == 1 && p.isInequalityOrEquation(c.lits[0]) && c.guard == 0 {
		p.addRows(c, c.lits[0])
		return
	}
	var open []int // the places of the literals whose switch would need rows
	for i, l := range c.lits {
		if on, ok := p.findSwitch(l); l != c.guard && (!ok || on.own && !p.isSymbol(l.Term())) {
			open = append(open, i)
		}
	}
	for _, at := range open {
		l := c.lits[at]
		shape := p.shapeOf(l)
		widens := shape == disjunction || shape == abbreviation
		if shape != simple && !p.opened[l] && (widens && len(c.lits) <= besideDisjunction || len(open) == 1 && len(c.lits) <= besideConjunction) {
			p.opened[l] = true
			p.postpone(p.distribute(c, at))
			return
		}
	}
	var stays format.Lit
	for _, at := range open {
		if p.shapeOf(c.lits[at]) == simple {
			stays = c.lits[at]
		}
	}
	p.addRows(c, stays)
}

func (p *Program) isInequalityOrEquation(l format.Lit) bool {
	relation, ok := p.comparisonOf(l)
	return ok && relation.op != format.OpDistinct
}

// postpone has clauses added in their order.
func (p *Program) postpone(clauses []clause) {
	slices.Reverse(clauses)
	p.waiting = append(p.waiting, clauses...)
}

// tidy takes repeats and false out of a clause, and reports whether it says anything.
func (p *Program) tidy(c *clause) bool {
	sorted := slices.Sorted(slices.Values(c.lits))
	p.env.Work += int64(10 + 4*len(sorted))
	for i, l := range sorted {
		if l == format.Pos(format.True) || l == format.Pos(format.False).Not() || i > 0 && sorted[i-1] == l.Not() {
			return false
		}
	}
	c.lits = slices.DeleteFunc(slices.Compact(sorted), func(l format.Lit) bool { return l.Term() <= format.False })
	return true
}
