package sat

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
