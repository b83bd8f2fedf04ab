package mip

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// firstTurn is the work after which a descent first gets a turn.
const firstTurn = 1_000_000

// A descent minimises by asking a decision method for ever better points. It
// takes turns with branch and cut, and they share the best point.
type descent struct {
	env       *engine.Env
	sys       *linear.System
	objective linear.Objective
	replay    branchAndCut
	decide    func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome

	budget, wait int64   // of the next turn, and the work that branch and cut does before it
	alone        bool    // whether branch and cut has given up, or the user has asked for the decision method
	stride       num.Rat // how much better than the best point the next one is asked to be
	result       linear.Outcome
}

func newDescent(env *engine.Env, sys *linear.System, objective linear.Objective, r branchAndCut,
	decide func(*linear.System, []num.Rat, int64) linear.Outcome) *descent {
	d := &descent{env: env, sys: sys, objective: objective, replay: r, decide: decide, budget: firstTurn / 4, wait: firstTurn}
	if env.Options.Engine != engine.Auto && env.Options.Engine != engine.MIP {
		d.goAlone()
	}
	return d
}

// advance lets branch and cut work until the deadline, or until the descent is due and has had a
// turn. That turn is skipped if branch and cut suits the problem.
func (d *descent) advance(g guide.Guide, deadline int64) (out linear.Outcome, ended bool) {
	if !d.alone {
		start := d.env.Work
		out, ended = d.replay.Turn(g, min(d.wait, deadline-start))
		d.wait -= d.env.Work - start
		switch {
		case ended && out.Status == linear.Unknown && out.Used == nil:
			d.goAlone()
		case ended || d.wait > 0:
			return out, ended
		}
	}
	if d.alone || !d.replay.Boxed() || suitsLattice(d.sys) {
		d.turn()
	}
	d.budget = min(2*d.budget, engine.Unlimited/8)
	d.wait = 4 * d.budget
	if ended = d.result.Status != linear.Unknown; ended {
		out = d.result
	}
	out.Values, out.Value = d.replay.Incumbent()
	return out, ended
}

// suitsLattice reports whether a system is likely to be thin in directions other than its columns:
// it has few columns, all integer, and either they have wide ranges or its rows are few. Then the
// relaxation's bound barely moves until nearly every column is fixed.
func suitsLattice(sys *linear.System) bool {
	const fewColumns, columnsToARow = 64, 8
	if len(sys.Columns) > fewColumns {
		return false
	}
	wide := 0
	for _, c := range sys.Columns {
		if !c.Integer {
			return false
		} else if !c.Lower.Present() || !c.Upper.Present() || c.Upper.Value.Sub(c.Lower.Value).Cmp(num.Whole(1)) > 0 {
			wide++
		}
	}
	return 2*wide > len(sys.Columns) || columnsToARow*len(sys.Rows) <= len(sys.Columns)
}

// goAlone takes over from branch and cut, and with it the test for an unbounded relaxation.
func (d *descent) goAlone() {
	if d.alone = true; len(d.objective.Form) > 0 {
		if relaxed := lp.Minimize(d.env, d.sys, d.objective); relaxed.Status == linear.Unbounded {
			d.result = linear.Outcome{Status: linear.Unbounded, Ray: relaxed.Direction()}
		}
	}
}

// turn looks for better points until its budget is spent. Strides that double
// keep the number of points logarithmic in the distance to the optimum.
func (d *descent) turn() {
	for deadline := d.env.Deadline(d.budget); d.result.Status == linear.Unknown && !d.env.Exhausted(deadline); {
		best, value := d.replay.Incumbent()
		if best != nil && len(d.objective.Form) == 0 {
			d.result.Status = linear.Feasible
			return
		}
		sys := *d.sys
		if best != nil {
			cutoff := linear.Range{Upper: d.env.Better(d.sys, d.objective, value.Sub(d.stride))}
			sys.Columns, sys.Rows = slices.Clone(sys.Columns), slices.Clone(sys.Rows)
			sys.Restrict(d.objective.Form, cutoff, num.Rat{})
		}
		out := lp.Feasible(d.env, &sys)
		if out.Status == linear.Feasible {
			out = d.decide(&sys, out.Point(), d.budget)
		}
		switch {
		case out.Status == linear.Feasible && d.replay.Improve(out.Point()):
			d.stride = d.stride.Add(d.stride).Add(num.Whole(1))
		case !d.stride.IsZero():
			d.stride = num.Rat{}
		case out.Status == linear.Infeasible:
			if d.result = out; best != nil {
				d.result.Status = linear.Optimal
			}
		default:
			return
		}
	}
}
