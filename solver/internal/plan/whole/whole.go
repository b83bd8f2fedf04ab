// Package whole runs branch and cut on an objective that is real, but on a grid at every optimum,
// such as the greatest of some integer loads. A better point must then be better by a whole step,
// and the cutoff prunes that much more.
package whole

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// trial is the work that the system gets as it stands. VIPR cannot express a rounding, so a problem
// that is easy without one does not get one.
const trial = 3_000_000

// A Run is a mip.Run that starts again on the rounding of its system, if it has one, after the trial.
type Run struct {
	*mip.Run
	solver    mip.Solver
	env       *engine.Env
	sys       *linear.System
	objective linear.Objective

	trial    int64     // what is left of it; 0 once it is over
	rounding *rounding // nil while the run is on the system itself
}

// Start is the solver's Start.
func Start(solver mip.Solver, env *engine.Env, sys *linear.System, objective linear.Objective) *Run {
	r := &Run{Run: solver.Start(env, sys, objective), solver: solver, env: env, sys: sys, objective: objective}
	if env.Options.Engine == engine.Auto && !sys.Integral(objective.Form) {
		r.trial = trial
	}
	return r
}

// Turn is that of a mip.Run.
func (r *Run) Turn(budget int64) linear.Outcome {
	deadline := r.env.Deadline(budget)
	if start := r.env.Work; r.trial > 0 {
		out := r.Run.Turn(min(budget, r.trial))
		if r.trial = max(0, r.trial-(r.env.Work-start)); r.trial > 0 || r.Ended() {
			return out
		}
		if r.rounding = round(r.env, r.sys, r.objective); r.rounding != nil {
			r.env.Stats.Add("plan.roundings", 1)
			r.Close()
			r.Run = r.solver.Start(r.env, &r.rounding.System, r.rounding.objective)
			if out.Values != nil {
				r.Offer(out.Point())
			}
		}
	}
	return r.restore(r.Run.Turn(max(deadline-r.env.Work, 1)))
}

// Offer is that of a mip.Run.
func (r *Run) Offer(point []num.Rat) bool {
	if r.rounding != nil {
		point = r.rounding.down(point)
	}
	return r.Run.Offer(point)
}

// Prove is that of a mip.Run.
func (r *Run) Prove(budget int64) linear.Outcome { return r.restore(r.Run.Prove(budget)) }

func (r *Run) restore(out linear.Outcome) linear.Outcome {
	if r.rounding == nil {
		return out
	}
	return r.rounding.restore(out)
}
