package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
)

// These methods let an optimiser steer the search, and add to what it knows.

// Root returns the bounds that hold before any decision, and the objective's Form over their columns.
func (s *Solver) Root(objective Objective) (*linear.System, linear.Form) {
	s.encode(nil)
	snapshot := s.encoder.Theory.Needed()
	return &snapshot.System, snapshot.Translate(objective.Form)
}

// Decide has every later model give each of the literals its true value.
func (s *Solver) Decide(lits []format.Lit) {
	s.encode(nil)
	for _, l := range lits {
		s.encoder.Decided(l)
	}
	s.encoder.Finish()
}

// Opaque has the search take a Boolean term, which no source can hold, for a new symbol.
func (s *Solver) Opaque(t format.Term) { s.encoder.Opaque(t) }

// Lemma adds a proved clause, whose literals have been given to Decide or Opaque.
func (s *Solver) Lemma(clause []format.Lit, step proofs.Step) {
	s.encoder.Search.Backtrack(0)
	s.encoder.Lemma(clause, step)
}

// Prefer has decisions follow a model, or with nil the search's own phases.
func (s *Solver) Prefer(m *Model) {
	if m == nil {
		s.encoder.Search.Follow(nil)
	} else {
		s.encoder.Search.Follow(m.assignment)
	}
}

// Sweep calls found after each refutation of some assumptions that unit propagation gives, with
// Refutation and Core as after an Infeasible answer. Found must not use the solver otherwise.
func (s *Solver) Sweep(assumptions []format.Term, found func()) {
	lits, terms := s.encode(assumptions), slices.Concat(s.hypotheses, assumptions)
	hypothesis := make(map[sat.Lit]format.Lit, len(lits))
	for i, l := range slices.Backward(lits) {
		hypothesis[l] = s.env.Terms.Lit(terms[i])
	}
	s.encoder.Search.Sweep(lits, func(clause []sat.Lit, step proofs.Step) {
		s.core = make([]format.Lit, len(clause))
		for i, l := range clause {
			s.core[i] = hypothesis[l.Not()]
		}
		s.refutation = s.encoder.Discharge(s.core, step)
		found()
	})
}
