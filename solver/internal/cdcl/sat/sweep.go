package sat

import "github.com/linproof/linproof/proofs"

// Sweep assumes the literals in turn, with unit propagation alone, and passes over each that fails.
// For those that are false it reports the refutation, whose clause is valid only during the call.
// So one pass finds the cores that would each take Solve a pass of its own.
//
// It starts and ends at level 0.
func (s *Solver) Sweep(assumptions []Lit, refuted func(clause []Lit, step proofs.Step)) {
	if s.Propagate(); s.conflict != noClause {
		return
	}
	for _, a := range assumptions {
		switch s.values[a] {
		case 0:
			s.Decide(a)
			if s.Propagate(); s.conflict != noClause {
				s.conflict = noClause
				s.Backtrack(s.Level() - 1)
			}
		case -1:
			step := s.analyzeFinal(a)
			refuted(s.learnt, step)
		}
	}
	s.Backtrack(0)
}
