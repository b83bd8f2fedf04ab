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

// computePrimal derives the basic values from the nonbasic ones.
func (s *Solver) computePrimal() {
	rhs := &s.column
	rhs.Clear()
	for v, x := range s.value {
		if x != 0 && s.state[v] != Basic {
			column := s.columns.At(int32(v))
			sparse.Scatter(rhs.Value, -x, column)
			s.operations += int64(len(column) + 4)
		}
	}
	rhs.Reindex()
	s.lu.Solve(rhs)
	for row, v := range s.head {
		s.value[v] = rhs.Value[row]
	}
	s.primalKnown, s.drift = true, 0
	s.suspectAll()
	s.computeObjective()
}

func (s *Solver) computeObjective() {
	sum, value := 0.0, s.value[:len(s.price)]
	for v, c := range s.price {
		sum += c * value[v]
	}
	s.objective = sum
	s.operations += int64(len(value))
}

// computeDual derives the reduced costs from the working costs.
func (s *Solver) computeDual() {
	y := &s.edge
	y.Clear()
	for row, v := range s.head {
		y.Value[row] = s.price[v]
	}
	y.Reindex()
	s.lu.SolveTransposed(y)
	copy(s.reduced, s.price)
	for _, i := range y.Index {
		row := s.rows.At(i)
		sparse.Scatter(s.reduced, -y.Value[i], row)
		s.reduced[s.n+int(i)] -= y.Value[i]
		s.operations += int64(len(row) + 4)
	}
	for _, v := range s.head {
		s.reduced[v] = 0
	}
	s.dualKnown = true
	s.operations += int64(3*s.m + s.n/4)
}

// computePivotRow sets inverseRow and pivotRow to a row of the inverse and of the
// tableau. The latter has rounding noise at the other basic variables.
func (s *Solver) computePivotRow(row int32) {
	s.lu.InverseRow(row, &s.inverseRow)
	s.priceRow()
}

// priceRow sets pivotRow to the combination of rows that inverseRow gives.
func (s *Solver) priceRow() {
	rho, result := &s.inverseRow, &s.pivotRow
	result.Clear()
	entries := 0
	for _, i := range rho.Index {
		entries += int(s.rows.Count(i))
	}
	if 4*entries < s.n {
		for _, i := range rho.Index {
			result.AddMultiple(rho.Value[i], s.rows.At(i))
		}
		s.operations += int64(3 * entries)
	} else {
		for _, i := range rho.Index {
			sparse.Scatter(result.Value, rho.Value[i], s.rows.At(i))
		}
		result.ReindexFirst(s.n)
		s.operations += int64(entries + s.n)
	}
	for _, i := range rho.Index {
		v := int32(s.n) + i
		result.Value[v] = rho.Value[i]
		result.Index = append(result.Index, v)
	}
	s.operations += int64(8 * len(rho.Index))
}

func (s *Solver) loadColumn(v int32) {
	s.column.Clear()
	s.column.AddMultiple(1, s.columns.At(v))
}

// computeColumn sets column to the tableau column of the entering variable.
func (s *Solver) computeColumn(entering int32) {
	s.loadColumn(entering)
	s.lu.SolveEntering(&s.column)
}

// pivotAgrees compares the pivot as computed by row and by column.
func (s *Solver) pivotAgrees(row, entering int32) bool {
	byColumn, byRow := s.column.Value[row], s.pivotRow.Value[entering]
	tolerance := 1e-7
	if s.lu.Updates() == 0 {
		tolerance = 1e-3
	}
	return math.Abs(byColumn-byRow) < tolerance*math.Abs(byColumn)
}

// exchange completes a pivot for which column and pivotRow are computed: the
// entering variable takes a step, and the basic variable of row comes to rest.
func (s *Solver) exchange(row, entering int32, step float64, rest State) {
	leaving := s.head[row]
	s.stepBasics(step, &s.column)
	s.value[entering] += step
	s.objective += step * s.reduced[entering]
	s.noteStep(step)

	reduced, alpha := s.reduced, s.pivotRow.Value
	theta := reduced[entering] / alpha[entering]
	if theta != 0 {
		for _, v := range s.pivotRow.Index {
			reduced[v] -= theta * alpha[v]
		}
		s.operations += int64(len(s.pivotRow.Index))
	}
	reduced[entering], reduced[leaving] = 0, -theta

	s.rest(leaving, rest)
	s.state[entering], s.freedom[entering] = Basic, 0
	s.head[row], s.place[entering] = entering, row
	s.lu.Update(row, s.column.Value[row])
	s.drift++
	s.Iterations++
	s.operations += 150
}
