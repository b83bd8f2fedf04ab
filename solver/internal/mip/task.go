package mip

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/reduce"
	"github.com/linproof/linproof/solver/internal/mip/replay"
	"github.com/linproof/linproof/solver/internal/num"
)

// branchAndCut solves a problem, perhaps by way of smaller ones. The methods are those of a replay.Replay.
type branchAndCut interface {
	Turn(g guide.Guide, budget int64) (_ linear.Outcome, ended bool)
	Prove(budget int64) linear.Outcome
	Improve(point []num.Rat) bool
	Incumbent() ([]num.Rat, num.Rat)
	Boxed() bool
	Close()
}

// A task is to minimise an objective to within the solver's gap, which is relative to origin.
type task struct {
	env       *engine.Env
	sys       *linear.System
	objective linear.Objective
	solver    Solver
	origin    num.Rat
}

// start reduces the problem if it can. Otherwise, the guide may restate it, but not again.
func (t task) start(again bool) branchAndCut {
	reduction := reduce.New(t.env, t.sys, t.objective)
	if reduction == nil && again {
		return t.replay()
	} else if reduction == nil {
		return t.restatable()
	}
	t.sys, t.objective, t.origin = &reduction.System, reduction.Objective, reduction.Value(t.origin)
	if len(reduction.Sums) == 0 {
		return &reduced{branchAndCut: t.restatable(), reduction: reduction}
	}
	r := t.replay()
	for _, sum := range reduction.Sums {
		r.DeclareSum(sum.Column, sum.Floors)
	}
	return &reduced{branchAndCut: r, reduction: reduction}
}

func (t task) replay() *replay.Replay {
	r := t.solver.replay(t.env, t.sys, t.objective, engine.Unlimited)
	r.Origin = t.origin
	return r
}

// restatable is a replay until its guide restates the problem, and from then on what solves that.
type restatable struct {
	branchAndCut
	task
	first *replay.Replay
	state restatement
}

type restatement uint8

const (
	original restatement = iota
	restated
	abandoned // the guide was wrong, and the original is solved after all
)

func (t task) restatable() *restatable {
	first := t.replay()
	first.MayRestate = true
	return &restatable{branchAndCut: first, task: t, first: first}
}

func (r *restatable) Turn(g guide.Guide, budget int64) (_ linear.Outcome, ended bool) {
	deadline := r.env.Deadline(budget)
	out, ended := r.branchAndCut.Turn(g, budget)
	if sys := r.first.Restated(); sys != nil && r.state == original {
		next := r.task
		next.sys = sys
		r.branchAndCut, r.state = next.start(true), restated
		out, ended = r.branchAndCut.Turn(g, max(deadline-r.env.Work, 1))
	}
	if r.discharge(&out) {
		return out, ended
	}
	if r.branchAndCut, r.state = r.replay(), abandoned; out.Values != nil {
		r.Improve(out.Values)
	}
	return out, false
}

func (r *restatable) Prove(budget int64) linear.Outcome {
	out := r.branchAndCut.Prove(budget)
	r.discharge(&out)
	return out
}

// discharge derives the restated bounds that an outcome uses. If it cannot, only the outcome's point is left.
func (r *restatable) discharge(out *linear.Outcome) bool {
	if r.state != restated || out.Used == nil {
		return true
	}
	if out.Step, out.Used = r.first.Discharge(out.Step, out.Used); out.Used == nil {
		*out = linear.Outcome{Values: out.Values, Value: out.Value}
	}
	return out.Used != nil
}

// reduced solves a reduction, and speaks of its source.
type reduced struct {
	branchAndCut
	reduction    *reduce.Reduction
	best, lifted []num.Rat // the last point that was asked for, in the reduction and in the source
}

func (r *reduced) Turn(g guide.Guide, budget int64) (_ linear.Outcome, ended bool) {
	out, ended := r.branchAndCut.Turn(g, budget)
	return r.restore(out), ended
}

func (r *reduced) Prove(budget int64) linear.Outcome { return r.restore(r.branchAndCut.Prove(budget)) }

func (r *reduced) Improve(point []num.Rat) bool {
	return r.branchAndCut.Improve(r.reduction.Down(point))
}

func (r *reduced) Incumbent() ([]num.Rat, num.Rat) {
	best, value := r.branchAndCut.Incumbent()
	return r.up(best), r.reduction.SourceValue(value)
}

func (r *reduced) restore(out linear.Outcome) linear.Outcome {
	out = r.reduction.Restore(out)
	out.Values = r.up(out.Values)
	return out
}

// up lifts a point only once, though each turn reports it.
func (r *reduced) up(point []num.Rat) []num.Rat {
	if len(point) == 0 || len(r.best) == 0 || &point[0] != &r.best[0] {
		r.best, r.lifted = point, r.reduction.Up(point)
	}
	return r.lifted
}
