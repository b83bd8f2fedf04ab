// Package incremental makes the way of asking a question matter little to its cost.
//
// A plan.Solver simplifies only its facts. What it is told in a scope, under a name or as an
// assumption, it merely assumes, which costs next to nothing and keeps what it learns. That suits
// thousands of small questions, and not a hard one. So this package keeps a few solvers, each of
// which takes as facts all that was in force when it was made, and picks one for each question.
// The log turns those facts back into hypotheses (see proofs.Supposition).
//
// policy.go says when a new solver is made, and inquiry.go runs a question.
package incremental

import (
	"context"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/plan"
)

// Solver answers a sequence of questions about a changing set of assertions.
type Solver struct {
	*plan.Solver // the one that gave the last answer, which has the model or the refutation

	env        *engine.Env
	policy     policy
	assertions []assertion
	tracked    int // how many of them are
	scopes     []scope

	// tiers ascend by factDepth. Only the last is told of changes; the others wait for a pop.
	tiers []*tier
	// oneOff has the last question's assumptions and tracked assertions as facts too, or is nil.
	oneOff *tier
	core   []format.Lit // of oneOff's refutation

	keepsOptimum bool // the top tier has found an optimum that the next question keeps
	madeForSize  bool // a tier has been made for a scope's size alone
}

type assertion struct {
	term    format.Term
	tracked bool
}

// scope is the state at a Push.
type scope struct{ assertions, tracked, terms int }

// mostTiers bounds the memory, since each tier may hold an encoding of all the assertions.
const mostTiers = 3

// New returns a solver with no assertions.
func New(env *engine.Env) *Solver {
	s := &Solver{env: env, policy: usualPolicy()}
	s.pushTier(s.newTier())
	s.Solver = s.top().solver
	return s
}

func (s *Solver) top() *tier { return s.tiers[len(s.tiers)-1] }

// pushTier puts a tier for the present scope on top.
func (s *Solver) pushTier(t *tier) {
	if len(s.tiers) == mostTiers {
		s.discard(s.tiers[1])
	}
	s.tiers = append(s.tiers, t)
}

// discard forgets a tier, and the steps that it holds.
func (s *Solver) discard(t *tier) {
	t.end()
	s.tiers = slices.DeleteFunc(s.tiers, func(other *tier) bool { return other == t })
}

// current returns the tier that is up to date, having cleared away what the last question left.
func (s *Solver) current() *tier {
	if s.oneOff != nil {
		s.oneOff.end()
		s.oneOff, s.core, s.Solver = nil, nil, s.top().solver
	}
	if t := s.top(); t.interrupted {
		s.discard(t)
		s.pushTier(s.newTier())
	}
	s.top().supposition.Enter()
	return s.top()
}

// Assert adds an assertion to the present scope.
func (s *Solver) Assert(t format.Term) { s.add(assertion{t, false}) }

// AssertTracked adds an assertion that Core lists if a refutation uses it.
func (s *Solver) AssertTracked(t format.Term) {
	s.add(assertion{t, true})
	s.tracked++
}

func (s *Solver) add(a assertion) {
	t := s.current()
	s.assertions = grow.Push(s.assertions, a)
	if a.tracked {
		t.solver.AssertTracked(a.term)
		return
	}
	if t.factDepth > 0 && t.factDepth == len(s.scopes) {
		t.supposition.Add(a.term)
	}
	t.solver.Assert(a.term)
}

// Push opens a scope. It first encodes the waiting assertions, unless ctx ends.
func (s *Solver) Push(ctx context.Context) {
	t := s.suitedTier()
	if len(s.assertions) > 0 {
		t.used = true
	}
	if s.env.Terms.Len()-t.terms < longEncoding {
		t.solver.Push()
	} else {
		defer s.env.StopWith(ctx)()
		t.interrupted = !s.env.Interruptible(t.solver.Push)
	}
	t.depth, t.terms = t.depth+1, s.env.Terms.Len()
	s.scopes = append(s.scopes, scope{len(s.assertions), s.tracked, t.terms})
}

// longEncoding is the number of new terms from which a Push is worth interrupting.
const longEncoding = 100

// Pop closes n scopes. It must come before the log's.
func (s *Solver) Pop(n int) {
	s.current()
	depth := len(s.scopes) - n
	outer := s.scopes[depth]
	s.assertions, s.tracked, s.scopes = s.assertions[:outer.assertions], outer.tracked, s.scopes[:depth]
	for len(s.tiers) > 0 && s.top().factDepth > depth {
		s.discard(s.top())
	}
	if len(s.tiers) == 0 || s.top().depth <= depth {
		// The tier that had this scope has been discarded.
		s.pushTier(s.newTier())
		return
	}
	t := s.current()
	t.solver.Pop(t.depth - depth)
	t.depth, t.terms = depth, outer.terms
}

// Core returns, after Infeasible, the tracked assertions and the assumptions that the refutation
// uses. It may list other assertions too.
func (s *Solver) Core() []format.Lit {
	if s.oneOff != nil {
		return s.core
	}
	return s.Solver.Core()
}
