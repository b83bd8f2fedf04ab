package sat

// An Analyst learns from conflicts in a language richer than clauses. A base theory may be one.
type Analyst interface {
	// Analyze either backjumps to where the theory has something new to propagate, and returns
	// the number of levels that this rests on, or changes nothing and returns 0.
	Analyze(conflict Clause) (glue int)
}

// Bump makes v a likelier decision.
func (s *Solver) Bump(v Var) { s.order.bump(v) }
