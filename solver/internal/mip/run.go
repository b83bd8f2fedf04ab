package mip

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// A Run is a minimisation that takes turns. It holds no step between them, so the log may be
// tidied, but the system must not change and terms must not be truncated.
type Run struct {
	solver    Solver
	env       *engine.Env
	sys       *linear.System
	guide     guide.Guide
	goal      linear.Objective // the caller's
	whole     *substitution    // if set, what is minimised in the goal's place
	objective linear.Objective // what the replay minimises
	replay    branchAndCut
	descent   *descent  // nil if there is no method to Decide
	ray       []num.Rat // once the relaxation is known to be unbounded, and only a point is missing
	result    linear.Outcome
	ended     bool
}

// Start prepares to minimise an objective. The caller must Close the run. The step of an Optimal outcome assumes bounds of
// the system and env.Better of the optimum. If strict bounds keep the infimum from being attained, the outcome is Feasible.
func (s Solver) Start(env *engine.Env, sys *linear.System, objective linear.Objective) *Run {
	r := &Run{solver: s, env: env, sys: sys, guide: s.guide(env), goal: objective}
	origin := num.Rat{}
	if len(objective.Form) > 0 {
		origin = objective.Offset.Neg().Quo(objective.Scale)
	}
	if r.whole, _ = substitute(env, sys, objective); r.whole != nil {
		objective, origin = r.whole.Objective, origin.Sub(r.whole.back.Offset).Quo(r.whole.back.Scale)
	}
	r.begin(objective, origin)
	return r
}

func (r *Run) begin(objective linear.Objective, origin num.Rat) {
	r.objective, r.replay = objective, task{r.env, r.sys, objective, r.solver, origin}.start(false)
	if r.solver.Decide != nil {
		r.descent = newDescent(r.env, r.sys, objective, r.replay, r.solver.Decide)
	}
}

// Turn works for about budget, or until the stop flag is set. An Unknown outcome has the best
// point so far and the guide's Limit. If it has Used too, the limit is proved, as by Prove:
// that is how a run ends when it has reached its Gap.
func (r *Run) Turn(budget int64) linear.Outcome {
	for deadline := r.env.Deadline(budget); !r.ended; {
		out, ended := r.advance(deadline)
		if out.Status == linear.Unbounded && out.Values == nil {
			// With rational data, a problem that has a point is unbounded if its relaxation is.
			r.replay.Close()
			r.ray = out.Ray
			r.begin(linear.Objective{}, num.Rat{})
			continue
		}
		if r.result, r.ended = r.translate(out), ended; r.env.Exhausted(deadline) {
			break
		}
	}
	return r.result
}

// advance works until the deadline, or until it is another method's turn.
func (r *Run) advance(deadline int64) (_ linear.Outcome, ended bool) {
	if r.descent == nil {
		return r.replay.Turn(r.guide, deadline-r.env.Work)
	}
	return r.descent.advance(r.guide, deadline)
}

// Ended reports whether further turns would do nothing.
func (r *Run) Ended() bool { return r.ended }

// Offer hands the run a point that was found elsewhere, and reports whether it is the best so far.
// The real columns get their best values.
func (r *Run) Offer(point []num.Rat) bool { return !r.ended && r.replay.Improve(point) }

// Prove ends the run with the best bound that it can prove and write in about budget work, or with
// the root's if the stop flag is set on the way. The outcome is a verdict, if that settles the
// problem. Otherwise it is Unknown and, if it has Used, its Step refutes these literals:
// bounds of the system, and perhaps Env.Better of Limit.
func (r *Run) Prove(budget int64) linear.Outcome {
	if !r.ended && r.ray == nil && len(r.objective.Form) > 0 {
		if out := r.replay.Prove(budget); out.Status != linear.Unbounded || out.Values != nil {
			r.result = r.translate(out)
		}
	}
	r.Close()
	return r.result
}

// Close ends the run and frees its search.
func (r *Run) Close() {
	r.ended = true
	r.replay.Close()
}

// translate turns an outcome for the replay's objective into one for the caller's.
func (r *Run) translate(out linear.Outcome) linear.Outcome {
	if r.ray != nil && out.Status == linear.Feasible {
		out.Status, out.Ray = linear.Unbounded, r.ray
	}
	switch {
	case out.Status == linear.Unbounded:
		out.Ray, out.Value = wholeMultiple(out.Ray), r.goal.Form.Eval(out.Values)
	case r.ray != nil:
		out.HasLimit = false
	case r.whole != nil:
		out = r.whole.restore(out)
	case out.Status == linear.Feasible && len(r.goal.Form) == 0:
		better := r.env.Better(r.sys, r.goal, out.Value).Lit
		out.Status, out.Used = linear.Optimal, []format.Lit{better}
		out.Step = r.env.Farkas(out.Used, []num.Int{num.NewInt(1)})
	}
	return out
}

func wholeMultiple(ray []num.Rat) []num.Rat {
	scale := num.NewInt(1)
	for _, x := range ray {
		scale = scale.LCM(x.Den())
	}
	whole := make([]num.Rat, len(ray))
	for j, x := range ray {
		whole[j] = x.MulInt(scale)
	}
	return whole
}
