package plan

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// rows takes a problem as a system of rows: by the simplex method, or by branch and cut.
type rows struct {
	*problem
	sys  *linear.System
	form linear.Objective
}

func startRows(p *problem) contender {
	sys, absurd := system(p.model)
	if absurd != 0 {
		out := p.env.Refuted([]format.Lit{absurd}, []num.Int{num.NewInt(1)})
		p.postInfeasible(refutation{out.Step, out.Used})
	}
	return &rows{p, sys, objective(p.model)}
}

func (r *rows) turn(int64) state {
	switch {
	case r.settled():
	case slices.ContainsFunc(r.sys.Columns, func(c linear.Column) bool { return c.Integer }):
		decide := func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
			return integer.New(r.env).Decide(sys, relaxed, budget)
		}
		r.post(mip.Solver{Decide: decide}.Minimize(r.env, r.sys, r.form))
	default:
		r.post(lp.Minimize(r.env, r.sys, r.form))
	}
	return retired
}

func (*rows) release() {}

// post puts on the board all that an outcome holds.
func (r *rows) post(out linear.Outcome) {
	at, proof := level{cost: r.goal.costOf(r.form, out.Value)}, refutation{out.Step, out.Used}
	switch out.Status {
	case linear.Infeasible:
		r.postInfeasible(proof)
	case linear.Unbounded:
		r.postUnbounded(&rowPoint{out, r.model.ColumnOf})
	case linear.Optimal:
		r.postPoint(&rowPoint{out, r.model.ColumnOf}, at)
		r.postFloor(at, proof)
	default:
		if out.Values != nil {
			r.postPoint(&rowPoint{out, r.model.ColumnOf}, at)
		}
		if out.HasLimit {
			r.postEstimate(r.goal.costOf(r.form, out.Limit))
		}
	}
}

// A rowPoint is the point of an outcome. Its common denominator is divided out only on demand.
type rowPoint struct {
	linear.Outcome
	column func(symbol format.Term) int
}

func (p *rowPoint) Value(symbol format.Term) num.Rat { return p.entry(p.Values, symbol) }
func (p *rowPoint) Ray(symbol format.Term) num.Rat   { return p.entry(p.Outcome.Ray, symbol) }
func (p *rowPoint) Truth(format.Term) bool           { return false }

func (p *rowPoint) entry(values []num.Rat, symbol format.Term) num.Rat {
	value := values[p.column(symbol)]
	if p.Denominator.IsZero() {
		return value
	}
	return value.Quo(p.Denominator.Rat())
}
