package plan

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/plan/whole"
)

// rows takes a problem as a system of rows: by the simplex method, or by branch and cut.
type rows struct {
	*problem
	*program
	run   *whole.Run        // nil unless a column is integer
	basis []linear.Position // at which the simplex method was cut short, if there is no run
	known point             // the last incumbent that the run has seen
	best  *level            // of the last point that the run has given
}

func startRows(p *problem, program *program) contender {
	r := &rows{problem: p, program: program}
	if r.kind != continuous {
		gap := p.gap.Float64() // of the smaller magnitude, where the run takes it of the incumbent's
		r.run = whole.Start(mip.Solver{Decide: integer.Afresh(p.env), Gap: gap / (1 + gap), MayTidy: true}, p.env, r.sys, r.form)
	}
	return r
}

func (r *rows) turn(budget int64) state {
	if r.run == nil {
		return r.solveLinear(budget)
	}
	r.offerIncumbent()
	r.post(r.run.Turn(budget))
	if r.known = r.incumbent; !r.run.Ended() {
		return running
	}
	return retired
}

// solveLinear is the turn of a program with no integer column. Going on from a basis costs the
// presolve, so the simplex method does not give way to a script's other engines.
func (r *rows) solveLinear(budget int64) state {
	if !r.isPlainModel() {
		budget = engine.Unlimited
	}
	out := lp.Solver{Start: r.basis, Budget: budget}.Minimize(r.env, r.sys, r.form)
	if r.post(out); out.Status != linear.Unknown {
		r.basis = nil
		return retired
	}
	r.basis = out.Basis
	return running
}

// offerIncumbent hands branch and cut the best point, if another engine has found it.
func (r *rows) offerIncumbent() {
	if r.incumbent != r.known {
		r.run.Offer(r.valuesOf(r.incumbent))
	}
}

func (r *rows) proveFloor(budget int64) {
	if r.run != nil {
		r.post(r.run.Prove(budget))
	} else if r.basis != nil && r.goal.term != 0 {
		r.post(lp.Solver{Start: r.basis, Budget: max(budget, 1)}.Bounds(r.env, r.sys, r.form))
	}
}

func (r *rows) release() {
	if r.run != nil {
		r.run.Close()
	}
}

// post puts on the board all that an outcome holds.
func (r *rows) post(out linear.Outcome) {
	at := level{cost: r.goal.costOf(r.form, out.Value)}
	if out.Status == linear.Infeasible {
		r.postInfeasible(r.refutationOf(out))
		return
	}
	if out.Status != linear.Unknown || out.Values != nil && r.improves(at) && (r.best == nil || at.below(*r.best)) {
		r.best = &at
		r.postRowPoint(r.program, out)
	}
	switch {
	case r.goal.term == 0 || out.Status == linear.Unbounded:
	case out.Status == linear.Optimal:
		r.postFloor(at, r.refutationOf(out))
	case out.Used != nil:
		r.postFloor(level{cost: r.goal.costOf(r.form, out.Limit)}, r.refutationOf(out))
	case out.HasLimit:
		r.postEstimate(r.goal.costOf(r.form, out.Limit))
	}
}

// postRowPoint posts what the point of an outcome stands for, if anything.
func (p *problem) postRowPoint(program *program, out linear.Outcome) {
	switch found := program.pointOf(out); {
	case found == nil:
	case out.Status == linear.Unbounded:
		p.postUnbounded(found)
	default:
		p.postPoint(found, level{cost: p.goal.costOf(program.form, out.Value)})
	}
}
