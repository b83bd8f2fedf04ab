package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// manySummands is the length of a sum from which its extrema are worth their further rows.
const manySummands = 4

// noteAddedUp has boundExtremum look at the ites of a sum.
func (e *Encoder) noteAddedUp(p polynomial) {
	for _, m := range p.monomials {
		if e.isIte(m.leaf) && e.note(m.leaf).flags&addedUp == 0 {
			e.edit(m.leaf).flags |= addedUp
			e.extrema = append(e.extrema, m.leaf)
		}
	}
}

// boundExtremum bounds an ite that is the greater or the lesser of its branches by each of them,
// whichever is taken. That is how max, min and abs are written, and without these bounds a sum of n
// such terms has no limit until all n cases are decided.
func (e *Encoder) boundExtremum(t format.Term) {
	slope, ok := e.conditionPerGap(t)
	if !ok {
		return
	}
	sense, op, r := one(), format.OpGe, greater|equal
	if slope.Sign() > 0 {
		sense, op, r = one().Neg(), format.OpLe, less|equal
	}
	for i, branch := range e.terms.Args(t)[1:] {
		e.difference(t, branch)
		bound := e.inequality(e.threshold(), r, nil)
		e.noteAddedUp(e.sum)
		if e.require(bound); e.Search.Value(bound) > 0 || bound == sat.False {
			continue
		}
		var step proofs.Step
		if log := e.env.Log; log != nil {
			goal := format.Pos(e.env.Apply(op, t, branch))
			taken, beyond := e.terms.Lit(e.terms.Args(t)[0])^format.Lit(i), summand{lit: goal.Not(), weight: one()}
			step = log.Resolve([]format.Lit{goal}, []proofs.Step{
				e.farkas([]format.Lit{taken}, 0, beyond, e.branchFact(t, i, sense.Neg())),
				e.farkas(nil, 0, beyond, summand{lit: taken.Not(), weight: slope.Abs().Inv()}, e.branchFact(t, 1-i, sense.Neg())),
			})
			if name := e.Search.Name(bound); name != goal {
				step = log.Resolve([]format.Lit{name}, []proofs.Step{e.entail(goal, name), step})
			}
		}
		e.clause = append(e.clause[:0], bound)
		e.Search.AddProved(e.clause, step)
	}
	e.env.Stats.Add("encode.extrema", 1)
}

// conditionPerGap returns k if the condition of an ite says that k times its first branch less its
// second is at most 0, or below it.
func (e *Encoder) conditionPerGap(t format.Term) (k num.Rat, ok bool) {
	args := e.terms.Args(t)
	condition := e.terms.Lit(args[0])
	if relationOf(e.terms.Op(condition.Term())) == equal || len(e.terms.Args(condition.Term())) != 2 {
		return k, false
	}
	gap := e.difference(args[1], args[2]).clone()
	sides := e.sidesOf(condition)
	if len(gap.monomials) == 0 || len(gap.monomials) != len(sides.monomials) {
		return k, false
	}
	k = sides.monomials[0].coef.Quo(gap.monomials[0].coef)
	e.addPolynomial(k.Neg(), gap)
	rest := e.merge()
	return k, len(rest.monomials) == 0 && rest.constant.IsZero()
}
