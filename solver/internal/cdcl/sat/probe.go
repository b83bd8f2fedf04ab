package sat

import (
	"slices"

	"github.com/linproof/linproof/proofs"
)

// Probe learns a unit, if the clauses alone propagate a conflict from l. It
// must be called at level 0, and reports whether there was one.
func (s *Solver) Probe(l Lit) bool {
	if s.Propagate(); s.values[l] != 0 || s.conflict != noClause {
		return false
	}
	s.newLevel()
	s.assign(l, noClause)
	if s.Propagate(); s.conflict == noClause {
		s.Backtrack(0)
		return false
	}
	conflict, increment := s.conflict, s.order.increment
	s.conflict, s.order.increment = noClause, 0 // this conflict says nothing of where to search
	s.learnClause(conflict)
	s.order.increment = increment
	s.Propagate()
	return true
}

// Attempt tries to refute some literals, with one split as its only other decision. If it does, it adds
// the clause. So a caller that knows the cases of a lemma has it proved. It starts and ends at level 0.
func (s *Solver) Attempt(split Lit, assumed ...Lit) {
	defer s.Backtrack(0)
	for s.Settle() != GaveUp {
		next := slices.IndexFunc(assumed, func(l Lit) bool { return s.values[l] <= 0 })
		switch {
		case s.conflict != noClause:
			if !s.learnFromConflict() {
				return
			}
		case next < 0 && s.values[split] == 0:
			s.Decide(split)
		case next < 0:
			return
		case s.values[assumed[next]] == 0:
			s.Decide(assumed[next])
		default:
			if s.LevelOf(assumed[next]) > 0 {
				step := s.analyzeFinal(assumed[next])
				s.Backtrack(0)
				s.AddProved(s.learnt, step)
			}
			return
		}
	}
}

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
