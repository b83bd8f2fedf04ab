package sat

// precedent is an earlier assignment for decisions to follow.
type precedent struct {
	values []int8 // by literal; it may be shorter than their number
	since  int64  // the count of conflicts when it was set
}

// Follow has decisions take their phases from an earlier Assignment, or with nil from the search itself.
func (s *Solver) Follow(assignment []int8) { s.precedent = precedent{assignment, s.Conflicts} }

// followsPrecedent reports whether the precedent gives v its phase. An atom's own phase costs its
// theory no work, so it gives way only in stable mode, and until the precedent has led to a conflict.
func (s *Solver) followsPrecedent(v Var) bool {
	l := v.Lit()
	return int(l) < len(s.precedent.values) && s.precedent.values[l] != 0 && (!s.atoms[v] || s.stable || s.Conflicts == s.precedent.since)
}
