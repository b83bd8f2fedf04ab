package solver

import (
	"math/big"

	"github.com/linproof/linproof/format"
)

// Value returns the value of a numeric term in the model of the last answer, which must be Sat,
// Optimal, Unbounded, or Bounds that a model reaches. Read a model before the next declaration, assertion, push or pop.
func (s *Solver) Value(t Term) (*big.Rat, error) {
	value, err := s.evaluate(t, false)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).SetFrac(value.Big()), nil
}

// Holds is [Solver.Value] for a Boolean term.
func (s *Solver) Holds(t Term) (bool, error) {
	value, err := s.evaluate(t, true)
	return !value.IsZero(), err
}

func (s *Solver) evaluate(t Term, boolean bool) (none format.Number, err error) {
	if err := s.usable(); err != nil {
		return none, err
	}
	l, err := s.lower(t)
	if err != nil {
		return none, err
	}
	if err := s.checkSort(l.terms[0], boolean); err != nil {
		return none, err
	}
	values, err := s.script.Evaluate(l.terms[0])
	if err != nil {
		return none, err
	}
	return values[0], nil
}

// Core returns, after Unsat, those assumptions of the question that the refutation uses. With
// the assertions they are unsatisfiable by themselves, but they need not be the fewest that are.
func (s *Solver) Core() ([]Term, error) {
	if err := s.usable(); err != nil {
		return nil, err
	}
	used, err := s.script.UnsatAssumptions()
	var core []Term
	for _, at := range used {
		core = append(core, s.assumptions[at])
	}
	return core, err
}
