package fsimplex

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// State returns the role of variable v in the basis.
func (s *Solver) State(v int) State { return s.state[v] }

// Basis overwrites dst with the states of all variables and returns it.
func (s *Solver) Basis(dst []State) []State { return append(dst[:0], s.state...) }

// SetBasis installs a basis. Variables beyond its end are basic. A basis that is
// singular or of the wrong size is repaired.
func (s *Solver) SetBasis(basis []State) {
	for i, old := range s.state {
		v, state := int32(i), Basic
		if i < len(basis) {
			state = basis[i]
		}
		if state == old {
			continue
		}
		s.primalKnown, s.dualSound = false, false
		if state == Basic || old == Basic {
			s.factored, s.dualKnown = false, false
		}
		if state == Basic {
			s.state[v], s.freedom[v], s.weight[v] = Basic, 0, 1
		} else {
			s.rest(v, s.possible(v, state))
		}
	}
	s.operations += int64(len(s.state))
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// possible returns the wanted nonbasic state if v has that bound, or else another.
func (s *Solver) possible(v int32, wanted State) State {
	switch hasLow, hasHigh := finite(s.low[v]), finite(s.high[v]); {
	case hasHigh && (wanted == AtUpper || !hasLow):
		return AtUpper
	case hasLow:
		return AtLower
	}
	return AtZero
}

// nearestBound returns the nonbasic state that moves v least.
func (s *Solver) nearestBound(v int32) State {
	if s.high[v]-s.value[v] < s.value[v]-s.low[v] {
		return s.possible(v, AtUpper)
	}
	return s.possible(v, AtLower)
}

// cheapestBound returns the state that the reduced cost of nonbasic v asks for.
func (s *Solver) cheapestBound(v int32) State {
	switch d := s.reduced[v]; {
	case d > s.Tolerance:
		return s.possible(v, AtLower)
	case d < -s.Tolerance:
		return s.possible(v, AtUpper)
	}
	return s.possible(v, s.state[v])
}

// rest makes v nonbasic in the given state. It does not adjust the basic values.
func (s *Solver) rest(v int32, state State) {
	s.state[v] = state
	switch state {
	case AtLower:
		s.value[v], s.freedom[v] = s.low[v], up
	case AtUpper:
		s.value[v], s.freedom[v] = s.high[v], down
	default:
		s.value[v], s.freedom[v] = 0, either
	}
	if s.low[v] == s.high[v] {
		s.freedom[v] = 0
	}
}

// move is rest, and adds the effect on the rows to s.shift for applyShift.
func (s *Solver) move(v int32, state State) {
	old := s.value[v]
	s.rest(v, state)
	if change := s.value[v] - old; change != 0 && s.primalKnown {
		column := s.columns.At(v)
		s.shift.AddMultiple(change, column)
		s.objective += change * s.reduced[v]
		s.noteStep(change)
		s.operations += int64(2*len(column) + 5)
	}
}

// applyShift brings the basic values up to date after calls of move.
func (s *Solver) applyShift() {
	if len(s.shift.Index) > 0 {
		s.lu.Solve(&s.shift)
		s.stepBasics(1, &s.shift)
		s.shift.Clear()
		s.drift++
	}
}

// noteStep remembers a step so long that it costs the basic values their accuracy.
func (s *Solver) noteStep(step float64) {
	if math.Abs(step) > 1e5 {
		s.drift += maxDrift
	}
}

// stepBasics subtracts step times direction from the basic values.
func (s *Solver) stepBasics(step float64, direction *sparse.Vector) {
	value, head, blocks := s.value, s.head, s.blocks
	for _, row := range direction.Index {
		value[head[row]] -= step * direction.Value[row]
		blocks[row>>6].suspects |= 1 << (row & 63)
	}
	s.operations += int64(2 * len(direction.Index))
}

// factorize factorises the basis, replacing dependent columns by rows.
func (s *Solver) factorize() {
	if len(s.pivotRow.Value) != s.n+s.m+1 {
		for _, v := range [...]*sparse.Vector{&s.inverseRow, &s.column, &s.edge, &s.shift} {
			v.Resize(s.m)
		}
		s.pivotRow.Resize(s.n + s.m)
		s.head = sparse.Zeroed(s.head, s.m)
	}
	s.candidates = s.candidates[:0]
	for v, state := range s.state {
		if state == Basic {
			s.candidates = append(s.candidates, int32(v))
			s.place[v] = -1
		}
	}
	s.lu.Factorize(&s.columns, int32(s.n), s.candidates, s.head, s.threshold)
	repaired := false
	for row, v := range s.head {
		s.place[v] = int32(row)
		if s.state[v] != Basic {
			s.state[v], s.freedom[v], s.weight[v], repaired = Basic, 0, 1, true
		}
	}
	for _, v := range s.candidates {
		if s.place[v] < 0 {
			s.rest(v, s.nearestBound(v))
			repaired = true
		}
	}
	if repaired {
		s.primalKnown, s.dualKnown, s.dualSound = false, false, false
		s.distrust()
	}
	s.factored = true
	s.suspectAll()
	s.operations += int64(len(s.state))
}
