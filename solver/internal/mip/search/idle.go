package search

import (
	"math"
	"slices"
)

// pinIdleColumns returns the bounds of the domain, with the columns fixed that no row and no cost
// stands against moving to a bound. That needs no proof: such a column only ever weakens a row, so
// whatever weights refute a node without it do so with it.
func (s *search) pinIdleColumns() (lower, upper []float64, pinned bool) {
	d := s.dom
	lower, upper = d.lower, d.upper
	locked := make([]bool, 2*len(lower)) // for each slot, whether something is worse off at its bound
	lock := func(index []int32, value []float64, sign float64) {
		for k, j := range index {
			locked[slotOf(j, sign*value[k] > 0)] = true
		}
	}
	lock(s.m.Objective.Index, s.m.Objective.Value, 1)
	for i := range s.m.Rows {
		row := &s.m.Rows[i]
		if !math.IsInf(row.Upper, 0) {
			lock(row.Index, row.Value, 1)
		}
		if !math.IsInf(row.Lower, 0) {
			lock(row.Index, row.Value, -1)
		}
	}
	for slot, isLocked := range locked {
		j, bound := slot/2, *d.bound(int32(slot))
		if isLocked || lower[j] == upper[j] || !(math.Abs(bound) < largeBound) {
			continue
		}
		if !pinned {
			lower, upper, pinned = slices.Clone(lower), slices.Clone(upper), true
		}
		lower[j], upper[j] = bound, bound
	}
	return lower, upper, pinned
}
