package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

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
