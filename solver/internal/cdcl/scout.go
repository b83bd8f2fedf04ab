package cdcl

import "github.com/linproof/linproof/solver/internal/engine"

// NewConfined returns a solver that tries only integers from low to high. It takes no scopes and no log,
// and its Infeasible says nothing of other values.
func NewConfined(env *engine.Env, low, high int64) *Solver {
	s := New(env)
	s.encoder.Theory.Confine(low, high)
	return s
}

// SuitsConfinement reports whether a confined solver is worth a try, after this one has done so much work.
func (s *Solver) SuitsConfinement(work int64) bool { return s.encoder.Theory.SuitsBox(work) }

// NewSparing returns a solver that decides only what some clause is waiting for, and defines its gates in one direction.
func NewSparing(env *engine.Env) *Solver {
	s := New(env)
	s.encoder.Search.SpareDecisions()
	return s
}

// SuitsSparing reports whether a sparing solver is worth a try, after this one has done so much work.
// It is if conflicts come while most variables are open, as when any one of many long cases would give a
// model. The atoms of the other cases then only burden the simplex.
func (s *Solver) SuitsSparing(work int64) bool {
	const fewestConflicts = 200
	search := s.encoder.Search
	return search.Conflicts >= fewestConflicts && !search.Sparing() && search.AssignedShare() < 0.25 && 5*s.encoder.Theory.SimplexWork() > work
}
