// Package plan is the one front door to the engines. It looks at a problem, and shares the work
// among those that suit it.
//
// Every question, of a script or a model, is a problem (problem.go). The policy (policy.go) names
// the engines that suit it, and the scheduler (schedule.go) gives them turns by counted work. They
// never call each other: each posts its points and proved bounds on the board (board.go).
package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/num"
)

// Solver answers a sequence of questions about a changing set of assertions.
type Solver struct {
	*cdcl.Solver
	env        *engine.Env
	assertions []format.Term
	scopes     []int // the number of assertions at each Push
	tracks     bool  // some assertion outside every scope is tracked
	last       *board
}

// New returns a solver with no assertions.
func New(env *engine.Env) *Solver { return &Solver{Solver: cdcl.New(env), env: env} }

// Assert adds an assertion to the present scope.
func (s *Solver) Assert(t format.Term) {
	s.assertions = grow.Push(s.assertions, t)
	s.Solver.Assert(t)
}

// AssertTracked adds an assertion that Core lists if a refutation uses it.
func (s *Solver) AssertTracked(t format.Term) {
	s.assertions = grow.Push(s.assertions, t)
	s.tracks = s.tracks || len(s.scopes) == 0
	s.Solver.AssertTracked(t)
}

// Push opens a scope.
func (s *Solver) Push() {
	s.scopes = append(s.scopes, len(s.assertions))
	s.Solver.Push()
}

// Pop closes n scopes.
func (s *Solver) Pop(n int) {
	depth := len(s.scopes) - n
	s.assertions, s.scopes = s.assertions[:s.scopes[depth]], s.scopes[:depth]
	s.Solver.Pop(n)
}

// Ask poses a question about the assertions. Once it has ended, its model and its refutation are the solver's last.
func (s *Solver) Ask(q Question) *Inquiry {
	asked := board{env: s.env, goal: goal{q.Objective, q.Maximize}, gap: q.Gap, kept: q.Kept}
	inquiry := &Inquiry{problem{board: asked, assertions: s.assertions, assumptions: q.Assumptions, clauses: s.Solver}}
	inquiry.problem.hypothetical = s.tracks || len(q.Assumptions) > 0 || len(s.scopes) > 0 && s.scopes[0] < len(s.assertions)
	s.last = &inquiry.problem.board
	return inquiry
}

// Value returns the value of an arithmetic symbol in the last model.
func (s *Solver) Value(symbol format.Term) num.Rat { return s.last.incumbent.Value(symbol) }

// Truth returns the value of a Boolean symbol in the last model.
func (s *Solver) Truth(symbol format.Term) bool { return s.last.incumbent.Truth(symbol) }

// Ray returns the slope of an arithmetic symbol along the ray of an Unbounded answer.
func (s *Solver) Ray(symbol format.Term) num.Rat { return s.last.incumbent.Ray(symbol) }

// Applications returns the applications of functions that the last model constrains. Value, Truth
// and Ray take these and their arguments too. Only clause learning knows of functions.
func (s *Solver) Applications() []format.Term {
	if m, ok := s.last.incumbent.(interface{ Applications() []format.Term }); ok {
		return m.Applications()
	}
	return nil
}

// Core returns the hypotheses of the last refutation.
func (s *Solver) Core() []format.Lit { return s.last.proof.used }
