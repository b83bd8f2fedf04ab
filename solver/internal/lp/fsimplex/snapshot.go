package fsimplex

import (
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// Snapshot holds a solver's bounds, basis, factors and solution. It can be reused,
// and then does not allocate.
type Snapshot struct {
	iterate
	factors sparse.Factors
}

// Save records the current state in to.
func (s *Solver) Save(to *Snapshot) {
	to.iterate.copyFrom(&s.iterate)
	to.factors.CopyFrom(&s.lu.Factors)
	s.Work += s.copyWork()
}

// Restore returns to a saved state. Rows and costs must be as they were then.
func (s *Solver) Restore(from *Snapshot) {
	s.iterate.copyFrom(&from.iterate)
	s.lu.Factors.CopyFrom(&from.factors)
	s.suspectAll()
	s.Work += s.copyWork()
}

func (s *Solver) copyWork() int64 { return int64(4*len(s.state)+s.lu.Size())/32 + 10 }

func (it *iterate) copyFrom(from *iterate) {
	sparse.Copy(&it.lower, from.lower)
	sparse.Copy(&it.upper, from.upper)
	sparse.Copy(&it.low, from.low)
	sparse.Copy(&it.high, from.high)
	sparse.Copy(&it.value, from.value)
	sparse.Copy(&it.reduced, from.reduced)
	sparse.Copy(&it.weight, from.weight)
	sparse.Copy(&it.state, from.state)
	sparse.Copy(&it.freedom, from.freedom)
	sparse.Copy(&it.place, from.place)
	sparse.Copy(&it.head, from.head)
	sparse.Copy(&it.moved, from.moved)
	it.factored, it.primalKnown, it.dualKnown, it.dualSound = from.factored, from.primalKnown, from.dualKnown, from.dualSound
	it.drift, it.objective = from.drift, from.objective
}
