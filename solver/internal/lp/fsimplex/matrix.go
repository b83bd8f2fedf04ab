package fsimplex

import (
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// loadColumns builds the columns from the rows.
func (s *Solver) loadColumns() {
	s.columns.Reset(0)
	s.columns.Expect(s.rows.Room() + s.m)
	sparse.Transpose(&s.columns, &s.rows, s.n, 0)
	s.columns.AddLists(s.m)
	for i := range s.m {
		s.addUnitColumn(i)
	}
	s.Work += int64(s.rows.Room() + s.n + s.m)
}

func (s *Solver) loadRow(i int, index []int32, value []float64) {
	s.rows.Reserve(int32(i), int32(len(index)))
	factor := -1 / s.scale[s.n+i]
	for k, j := range index {
		if value[k] != 0 {
			s.rows.Put(int32(i), sparse.Entry{Index: j, Value: value[k] * s.scale[j] * factor})
		}
	}
}

func (s *Solver) addUnitColumn(i int) {
	s.columns.Reserve(int32(s.n+i), 1)
	s.columns.Put(int32(s.n+i), sparse.Entry{Index: int32(i), Value: 1})
}

// AddRow appends a basic row with the given entries and bounds, and returns its number.
func (s *Solver) AddRow(index []int32, value []float64, lower, upper float64) int {
	i := s.m
	s.m++
	_, largest := extremes(index, value, s.scale)
	scale := powerOfTwo(largest)
	s.scale = append(s.scale, scale)
	s.rows.AddLists(1)
	s.columns.AddLists(1)
	s.loadRow(i, index, value)
	for _, e := range s.rows.At(int32(i)) {
		s.columns.Push(e.Index, sparse.Entry{Index: int32(i), Value: e.Value})
	}
	s.addUnitColumn(i)

	s.lower, s.upper = append(s.lower, lower/scale), append(s.upper, upper/scale)
	s.low, s.high = append(s.low, lower/scale), append(s.high, upper/scale)
	s.cost, s.price, s.reduced = append(s.cost, 0), append(s.price, 0), append(s.reduced, 0)
	s.value = append(s.value, -sparse.Dot(s.value, s.rows.At(int32(i))))
	s.weight, s.state = append(s.weight, 1), append(s.state, Basic)
	s.freedom, s.place = append(s.freedom, 0), append(s.place, 0)
	s.moved = append(s.moved, int32(s.n+i))
	s.factored = false
	s.Work += int64(len(index) + 10)
	return i
}

// DeleteRows removes each row i for which drop[i] is set. The others keep their
// order. Dropping only basic rows keeps an optimal basis optimal.
func (s *Solver) DeleteRows(drop []bool) {
	s.settleMoved()
	kept := 0
	for i := range s.m {
		if !drop[i] {
			kept++
		} else if v := s.n + i; s.state[v] != Basic || s.cost[v] != 0 {
			s.primalKnown, s.dualKnown, s.dualSound = false, false, false
		}
	}
	if kept == s.m {
		return
	}
	s.rows.Delete(drop)
	for _, array := range [...]*[]float64{&s.scale, &s.cost, &s.price, &s.lower, &s.upper, &s.low, &s.high, &s.value, &s.reduced, &s.weight} {
		*array = without(*array, s.n, drop)
	}
	s.state, s.freedom, s.place = without(s.state, s.n, drop), without(s.freedom, s.n, drop), s.place[:s.n+kept]
	s.m, s.factored = kept, false
	s.loadColumns()
}

// without removes from items[first:] those that drop marks.
func without[T any](items []T, first int, drop []bool) []T {
	kept := items[:first]
	for i, item := range items[first:] {
		if !drop[i] {
			kept = append(kept, item)
		}
	}
	return kept
}
