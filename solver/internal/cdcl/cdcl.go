// Package cdcl decides scoped assertions by CDCL(T), and certifies its answers.
//
// Assertions outside every scope become clauses. The others are assumed at each
// check and stay hypotheses of its refutation, so whatever is learned holds
// after a pop, and the hypotheses that a refutation has are its core. Where that
// is too slow, package incremental makes a solver that has them all as facts.
package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/combine"
	"github.com/linproof/linproof/solver/internal/cdcl/encode"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Solver answers a sequence of questions about a changing set of assertions.
type Solver struct {
	env     *engine.Env
	encoder *encode.Encoder

	facts      []format.Term // asserted for good, and not yet encoded
	hypotheses []format.Term
	assumed    []sat.Lit // the literals of the hypotheses that have been encoded
	scopes     []int     // the number of hypotheses at each Push

	asked     []format.Term // the assumptions of the last Check
	askedLits []sat.Lit     // the literals of its hypotheses, and then of those

	point, ray []num.Rat
	classes    *combine.Classes
	assignment []int8
	refutation proofs.Step
	core       []format.Lit
	reported   [4]int64
}

// New returns a solver with no assertions.
func New(env *engine.Env) *Solver { return &Solver{env: env, encoder: encode.New(env)} }

// Assert adds an assertion to the present scope.
func (s *Solver) Assert(t format.Term) {
	if len(s.scopes) > 0 {
		s.AssertTracked(t)
	} else {
		s.facts = grow.Push(s.facts, t)
	}
}

// AssertTracked adds an assertion that Core lists if a refutation uses it.
func (s *Solver) AssertTracked(t format.Term) { s.hypotheses = append(s.hypotheses, t) }

// encode brings the search to level 0 and gives it the waiting assertions. It
// returns the literals of the hypotheses, and then those of the assumptions.
func (s *Solver) encode(assumptions []format.Term) []sat.Lit {
	s.encoder.Search.Backtrack(0)
	waiting := slices.Concat(s.hypotheses[len(s.assumed):], assumptions)
	lits := append(s.assumed, s.encoder.Encode(s.facts, waiting)...)
	s.facts, s.assumed = nil, lits[:len(s.hypotheses)]
	return lits
}

// Push opens a scope.
func (s *Solver) Push() {
	s.encode(nil)
	s.scopes = append(s.scopes, len(s.hypotheses))
	s.encoder.Push()
}

// Pop closes n scopes.
func (s *Solver) Pop(n int) {
	s.encoder.Search.Backtrack(0)
	for range n {
		kept := s.scopes[len(s.scopes)-1]
		s.scopes, s.hypotheses, s.assumed = s.scopes[:len(s.scopes)-1], s.hypotheses[:kept], s.assumed[:kept]
		s.encoder.Pop()
	}
}

// Check decides the assertions together with the assumptions. If the same question has just
// run out of work, it goes on from there.
func (s *Solver) Check(assumptions []format.Term) linear.Status {
	var result sat.Result
	unchanged := len(s.facts) == 0 && len(s.assumed) == len(s.hypotheses) && slices.Equal(assumptions, s.asked)
	if search := s.encoder.Search; search.Paused() && unchanged {
		result = search.Resume()
	} else {
		s.asked, s.askedLits = append(s.asked[:0], assumptions...), s.encode(assumptions)
		search.Tidy()
		s.encoder.Theory.Begin()
		result = search.Solve(s.askedLits)
	}
	switch result.Status {
	case linear.Feasible:
		s.point, s.classes = s.encoder.Point()
		s.assignment = append(s.assignment[:0], s.encoder.Search.Assignment()...)
	case linear.Infeasible:
		s.conclude(result, s.askedLits, assumptions)
	}
	s.report()
	return result.Status
}

// CheckWithin is Check with a budget of work, after which it returns Unknown. What it has learned
// stays, and asking the same again resumes the search.
func (s *Solver) CheckWithin(assumptions []format.Term, budget int64) linear.Status {
	s.encoder.Search.Deadline = s.env.Deadline(budget)
	status := s.Check(assumptions)
	s.encoder.Search.Deadline = s.env.Deadline(engine.Unlimited)
	return status
}

// conclude finds a hypothesis for each literal that the search's refutation assumes.
func (s *Solver) conclude(result sat.Result, lits []sat.Lit, assumptions []format.Term) {
	s.core = nil
	wanted := make(map[sat.Lit]bool, len(result.Clause))
	for _, l := range result.Clause {
		wanted[l.Not()] = true
	}
	for i, l := range lits {
		if !wanted[l] {
			continue
		}
		delete(wanted, l)
		if i < len(s.hypotheses) {
			s.core = append(s.core, s.env.Terms.Lit(s.hypotheses[i]))
		} else {
			s.core = append(s.core, s.env.Terms.Lit(assumptions[i-len(s.hypotheses)]))
		}
	}
	s.refutation = s.encoder.Discharge(s.core, result.Step)
}

func (s *Solver) report() {
	search := s.encoder.Search
	totals := [...]int64{search.Conflicts, search.Decisions, search.Propagations, s.encoder.Theory.Pivots()}
	for i, name := range [...]string{"sat.conflicts", "sat.decisions", "sat.propagations", "simplex.pivots"} {
		s.env.Stats.Add(name, totals[i]-s.reported[i])
	}
	s.reported = totals
	s.env.Stats.Set("work", s.env.Work)
}

// Conflicts returns the number of conflicts so far.
func (s *Solver) Conflicts() int64 { return s.encoder.Search.Conflicts }

// Refutation returns the last step of an Infeasible or Optimal answer. It is
// valid until the log is next tidied.
func (s *Solver) Refutation() proofs.Step { return s.refutation }

// Core returns the hypotheses of Refutation.
func (s *Solver) Core() []format.Lit { return s.core }
