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
	sys   *linear.System
	form  linear.Objective
	run   *mip.Run // nil unless a column is integer
	known point    // the last incumbent that the run has seen
}

func startRows(p *problem) contender {
	sys, absurd := system(p.model)
	if absurd != 0 {
		out := p.env.Refuted([]format.Lit{absurd}, []num.Int{num.NewInt(1)})
		p.postInfeasible(refutation{out.Step, out.Used})
	}
	r := &rows{problem: p, sys: sys, form: objective(p.model)}
	if absurd == 0 && slices.ContainsFunc(sys.Columns, func(c linear.Column) bool { return c.Integer }) {
		decide := func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
			return integer.New(p.env).Decide(sys, relaxed, budget)
		}
		gap := p.gap.Float64() // of the smaller magnitude, where the run takes it of the incumbent's
		r.run = mip.Solver{Decide: decide, Gap: gap / (1 + gap)}.Start(p.env, sys, r.form)
	}
	return r
}

func (r *rows) turn(budget int64) state {
	switch {
	case r.settled():
	case r.run == nil:
		r.post(lp.Minimize(r.env, r.sys, r.form))
	default:
		r.offerIncumbent()
		r.post(r.run.Turn(budget))
		if r.known = r.incumbent; !r.run.Ended() {
			return running
		}
	}
	return retired
}

// offerIncumbent hands branch and cut the best point, if another engine has found it.
func (r *rows) offerIncumbent() {
	if r.incumbent == r.known {
		return
	}
	values := make([]num.Rat, len(r.sys.Columns))
	for j, c := range r.sys.Columns {
		values[j] = r.incumbent.Value(c.Term)
	}
	r.run.Offer(values)
}

func (r *rows) proveFloor(budget int64) {
	if r.run != nil {
		r.post(r.run.Prove(budget))
	}
}

func (r *rows) release() {
	if r.run != nil {
		r.run.Close()
	}
}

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
		if out.Used != nil {
			r.postFloor(level{cost: r.goal.costOf(r.form, out.Limit)}, proof)
		} else if out.HasLimit {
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
