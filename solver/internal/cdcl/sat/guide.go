package sat

// guide is an earlier assignment for decisions to follow.
type guide struct {
	values []int8 // by literal; it may be shorter than their number
	since  int64  // the count of conflicts when it was set
}

// Follow has decisions take their phases from an earlier Assignment, or with nil from the search itself.
func (s *Solver) Follow(assignment []int8) { s.guide = guide{assignment, s.Conflicts} }

// guided reports whether the guide gives v its phase. An atom's own phase costs its theory no work,
// so it gives way only in stable mode, and until the guide has led to a conflict.
func (s *Solver) guided(v Var) bool {
	l := v.Lit()
	return int(l) < len(s.guide.values) && s.guide.values[l] != 0 && (!s.atoms[v] || s.stable || s.Conflicts == s.guide.since)
}
