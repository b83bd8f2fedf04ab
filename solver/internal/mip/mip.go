// Package mip solves mixed-integer problems by the method of King, Barrett and
// Tinelli: a guide searches in floating point, and its result is rebuilt exactly.
package mip

import (
	"cmp"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/glpk"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/replay"
	"github.com/linproof/linproof/solver/internal/mip/search"
	"github.com/linproof/linproof/solver/internal/num"
)

// Solver holds the settings of a solve; the zero value is the default.
type Solver struct {
	// Guide, if set, replaces the one that the options name.
	Guide guide.Guide

	// Decide, if set, is a complete method for integer problems. A Run gives it a share
	// of the work where an integer column is unbounded, since branching may never end there, and
	// where there are so few columns that a lattice method can find better directions to branch in.
	Decide func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome

	// Gap lets a minimisation end, Unknown but with a proved Limit, once the source's objective
	// at the best point is within this share of that bound.
	Gap float64

	// MayTidy says that the caller keeps every step that it needs, so that a long refutation may be written out in parts.
	MayTidy bool

	memory int // if set, replaces the default of replay.Replay.Memory
}

// Feasible looks for a point of a system that is whole on its integer columns.
// The outcome is Unknown once the budget of work is spent.
func Feasible(env *engine.Env, sys *linear.System, budget int64) linear.Outcome {
	return Solver{}.Feasible(env, sys, budget)
}

// Feasible is the function Feasible with these settings.
func (s Solver) Feasible(env *engine.Env, sys *linear.System, budget int64) linear.Outcome {
	return s.replay(env, sys, linear.Objective{}, budget).Run(s.guide(env))
}

func (s Solver) replay(env *engine.Env, sys *linear.System, objective linear.Objective, budget int64) *replay.Replay {
	r := replay.New(env, sys, objective, budget)
	r.Gap, r.MayTidy, r.Memory = s.Gap, s.MayTidy, cmp.Or(s.memory, r.Memory)
	return r
}

func (s Solver) guide(env *engine.Env) guide.Guide {
	switch {
	case s.Guide != nil:
		return s.Guide
	case env.Options.LP == engine.GuideGLPK:
		return glpk.Guide{Stats: &env.Stats}
	case env.Options.LP == engine.GuideNone:
		return nil
	}
	return search.Guide{}
}
