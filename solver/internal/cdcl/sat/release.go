package sat

// Release lets go of every step that the search holds. It must not be used afterwards.
func (s *Solver) Release() {
	for ref := clauseRef(firstClause); int(ref) < len(s.arena); ref = s.after(ref) {
		s.release(ref)
	}
	for _, step := range s.units {
		s.env.Log.Drop(step)
	}
}
