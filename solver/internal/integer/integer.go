// Package integer decides conjunctions of linear bounds over integers and
// reals. It splits a system into independent parts, shrinks them, and lets the
// techniques in its subpackages take turns on what is left.
package integer

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer/cube"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/omega"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/num"
)

// Solver decides one system after another, and learns which techniques pay.
type Solver struct {
	env        *engine.Env
	omega      *omega.Solver
	techniques []*technique // in the order in which they are tried
	open       *task        // the last system, if it got no answer
}

// New returns a solver that works in env.
func New(env *engine.Env) *Solver {
	s := &Solver{env: env}
	s.techniques = s.techniquesOf(env.Options.Engine)
	return s
}

// Afresh returns a Decide that takes each system with a new solver.
func Afresh(env *engine.Env) func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
	return func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
		return New(env).Decide(sys, relaxed, budget)
	}
}

// Decide returns Feasible, Infeasible, or Unknown once it has done about budget
// work. relaxed is a solution over the reals, or nil if none is known. With
// the engines auto and omega, a large enough budget gives an answer.
//
// After Unknown the solver keeps sys, which must not change, and goes on with it
// if the next system has the same literals. Terms must not be truncated in between.
func (s *Solver) Decide(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
	switch s.env.Options.Engine {
	case engine.Cube:
		return cube.Test(s.env, sys, budget)
	case engine.Omega:
		// Projection is slow to find that there is not even a real point.
		if relaxed == nil {
			if outcome := (lp.Solver{Budget: budget}).Feasible(s.env, sys); outcome.Status != linear.Feasible {
				return outcome
			}
		}
		return s.omegaSolver().Decide(sys, budget)
	}
	deadline := s.env.Deadline(budget)
	root := s.open
	if s.open = nil; root == nil || !sameBounds(&root.System, sys) {
		root = &task{Problem: derive.NewProblem(s.env, sys, relaxed), native: true}
	}
	lengths := rounds(budget)
	if budget < engine.Unlimited && mixedBinary(root.Problem) {
		lengths = []int64{budget} // branch and cut would start afresh in each
	}
	for _, round := range lengths {
		if result := s.advance(root, round, deadline); result.Status != linear.Unknown {
			return root.Ledger.Outcome(result)
		}
	}
	s.open = root
	return linear.Outcome{}
}

// sameBounds reports whether two systems are one: a literal settles its form and value.
func sameBounds(a, b *linear.System) bool {
	sameRange := func(x, y linear.Range) bool { return x.Lower.Lit == y.Lower.Lit && x.Upper.Lit == y.Upper.Lit }
	return slices.EqualFunc(a.Columns, b.Columns, func(x, y linear.Column) bool { return x.Term == y.Term && sameRange(x.Range, y.Range) }) &&
		slices.EqualFunc(a.Rows, b.Rows, func(x, y linear.Row) bool { return sameRange(x.Range, y.Range) })
}

func (s *Solver) omegaSolver() *omega.Solver {
	if s.omega == nil {
		s.omega = omega.New(s.env)
	}
	return s.omega
}
