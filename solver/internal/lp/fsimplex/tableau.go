package fsimplex

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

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
