// Package formulate writes assertions as a mixed-integer program, if they are rows in disguise.
//
// A Boolean term t becomes the 0-1 column (ite t 1 0), and a clause a row over such switches. A
// comparison in a clause is switched off by as large a multiple of them as the bounds call for.
// Each model gives a point of the program, and each point is a model. A row is derived from the
// assertions only once a refutation uses it.
package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Shape counts what a program's rows were.
type Shape struct {
	Plain    int // comparisons that always hold
	Clauses  int // of switches alone
	Switched int // comparisons that hold unless some switch is on
	Compared int // comparisons that have a switch of their own
}

// Disjunctive reports whether the program mostly chooses among comparisons, as a schedule does.
// Its relaxation then says next to nothing.
func (s Shape) Disjunctive() bool { return 10*s.Compared > s.Plain+s.Clauses+s.Switched }

// A Program is a system that has the same solutions as some assertions.
type Program struct {
	System    linear.System
	Objective linear.Objective
	Shape     Shape

	env      *engine.Env
	terms    *format.Terms
	deadline int64
	failed   bool // there will be no program
	depth    int  // of the ites being defined

	source    format.Term  // the objective as asserted, or 0
	ceiling   []format.Lit // none, or the one of supposeCeiling
	leaves    map[format.Term]*leaf
	switches  map[format.Term]toggle // by Boolean term
	defined   map[format.Lit]bool    // literals whose switch implies them, or will
	opened    map[format.Lit]bool    // compound literals that some clause has been distributed over
	waiting   []clause
	undefined []format.Lit
	ranges    []linear.Range // by column: the bounds that rows may rest on, which no row tightens

	prover
}

// The work that a translation may take, for each argument in the assertions.
const workPerArgument = 400

// Translate returns the program of a problem that is Statable. It returns nil if the columns of a
// comparison in a clause lack the bounds to switch it off, if a constant settles a condition or
// refutes a row, or if it takes too long.
//
// Reached is nil, or a value that some model is at least as good as. The program then has only the
// points that are so good, and takes bounds from that too.
func (s *Survey) Translate(env *engine.Env, maximize bool, reached *num.Rat) *Program {
	p := &Program{env: env, terms: env.Terms, source: s.objective, deadline: env.Deadline(workPerArgument * s.Size)}
	p.leaves, p.switches = map[format.Term]*leaf{}, map[format.Term]toggle{}
	p.defined, p.opened, p.derivations = map[format.Lit]bool{}, map[format.Lit]bool{}, map[format.Lit]*derivation{}
	rest := slices.DeleteFunc(slices.DeleteFunc(p.conjuncts(s.facts), p.takeBound), p.takeDefinition)
	implying := rest
	if reached != nil {
		implying = append(slices.Clip(rest), p.supposeCeiling(maximize, *reached))
	}
	p.implyBounds(implying)
	p.setObjective(maximize)
	for p.postpone(rest); p.going(); {
		if last := len(p.waiting) - 1; last >= 0 {
			c := p.waiting[last]
			p.waiting = p.waiting[:last]
			p.addClause(c)
		} else if len(p.undefined) > 0 {
			l := p.undefined[0]
			p.undefined = p.undefined[1:]
			p.define(l)
		} else {
			return p
		}
	}
	return nil
}

func (p *Program) going() bool { return !p.failed && !p.env.Exhausted(p.deadline) }

func (p *Program) setObjective(maximize bool) {
	if p.source == 0 {
		p.Objective = linear.Objective{Term: p.number(num.Rat{}), Scale: num.Whole(1)}
		return
	}
	sum := p.expand(summand{p.source, one()})
	form, scale := sum.form()
	if maximize {
		form, scale = form.Neg(), scale.Neg()
	}
	p.Objective = linear.Objective{Form: form, Term: p.source, Scale: scale.Inv(), Offset: sum.constant}
	if len(sum.replaced) > 0 {
		p.Objective.Term = p.env.Apply(format.OpAdd, p.spell(sum), p.number(sum.constant))
	}
}

// Refutation restates a step that refutes some bounds of the system, and perhaps a cutoff on the
// program's objective. The new step assumes at most the same cutoff on the asserted objective.
func (p *Program) Refutation(step proofs.Step, used []format.Lit) (_ proofs.Step, cutoff []format.Lit) {
	var own format.Lit
	for _, l := range used {
		if t := l.Term(); p.derivations[l] == nil {
			own, cutoff = l, []format.Lit{format.Pos(p.env.Apply(p.terms.Op(t), p.source, p.terms.Args(t)[1]))}
		}
	}
	if p.env.Log == nil {
		return 0, cutoff
	}
	var from []proofs.Step
	for _, l := range p.ceiling {
		from = append(from, p.env.Log.Farkas([]format.Lit{cutoff[0], l.Not()}, []int64{1, 1}))
	}
	if own != 0 && own != cutoff[0] {
		from = append(from, p.refute(assume(cutoff[0]), assume(own.Not())))
	}
	holds := map[format.Lit]bool{own: true}
	for _, l := range used {
		if holds[l.Not()] {
			step = p.Prove(l)
			break
		} else if !holds[l] {
			holds[l], from = true, append(from, p.Prove(l))
		}
	}
	if len(from) == 0 {
		return step, cutoff
	}
	return p.env.Log.Add(cutoff, nil, proofs.Reason{Rule: format.RuleResolve, From: append(from, step)}), cutoff
}

// Value returns the value of an arithmetic symbol, given one for each column. A direction leaves out constants.
func (p *Program) Value(symbol format.Term, values []num.Rat, direction bool) num.Rat {
	if p.leaves[symbol] == nil {
		return num.Rat{}
	}
	sum := p.expand(summand{symbol, one()})
	value := sum.constant
	if direction {
		value = num.Rat{}
	}
	for _, e := range sum.entries {
		value = value.Add(e.coef.Mul(values[e.column]))
	}
	return value
}

// Truth returns the value of a Boolean symbol, given one for each column.
func (p *Program) Truth(symbol format.Term, values []num.Rat) bool {
	s, ok := p.switches[symbol]
	return ok && !values[s.column].IsZero()
}

// Values returns the value of each column in a model, which gives 1 for true.
func (p *Program) Values(model func(symbol format.Term) num.Rat) []num.Rat {
	evaluator := rules.NewEvaluator(p.terms, nil)
	evaluator.Start(format.Integer(1), func(symbol format.Term) (rules.Point, bool) {
		return rules.Point{Value: model(symbol).Number()}, true
	})
	values := make([]num.Rat, len(p.System.Columns))
	for j, c := range p.System.Columns {
		at, _ := evaluator.Evaluate(c.Term) // a wrong value makes a point that is refused
		values[j] = num.FromNumber(at.Value)
	}
	p.env.Work += int64(20 * len(values))
	return values
}
