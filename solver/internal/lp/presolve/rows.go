package presolve

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// atMost reports whether a <= b, but for rounding errors.
func atMost(a, b float64) bool { return a <= b || a-b < 1e-11*(1+math.Abs(b)) }

// activity is the range that the columns' bounds give a row.
type activity struct {
	least, most sparse.Extreme
	largest     float64 // magnitude of an entry
	known       bool
}

// ordered returns a·low and a·high, the lesser first.
func ordered(a, low, high float64) (float64, float64) {
	if a < 0 {
		return a * high, a * low
	}
	return a * low, a * high
}

func (r *reducer) activity(i int32) *activity {
	a := &r.activities[i]
	if !a.known {
		*a = activity{known: true}
		for _, e := range r.row(i) {
			least, most := ordered(e.Value, r.lower[e.Index], r.upper[e.Index])
			a.least.Add(least)
			a.most.Add(most)
			if size := math.Abs(e.Value); size > a.largest {
				a.largest = size
			}
			r.changed[e.Index] = true
		}
	}
	return a
}

func (r *reducer) examineRow(i int32) {
	a, v := r.activity(i), r.rowVariable(i)
	entries, lower, upper := r.row(i), r.lower[v], r.upper[v]
	least, most := a.least.Without(0, -1), a.most.Without(0, 1)
	switch {
	case !atMost(least, upper) || !atMost(lower, most):
	case atMost(lower, least) && atMost(most, upper):
		r.removeRow(i)
	case len(entries) == 1:
		r.imply(i, entries[0], sparse.Entry{Index: v, Value: -1}, 0)
		r.removeRow(i)
	case atMost(upper, least):
		r.force(i, fsimplex.AtUpper)
	case atMost(most, lower):
		r.force(i, fsimplex.AtLower)
	case len(entries) == 2 && lower == upper:
		r.eliminateDoubleton(i, entries[0], entries[1])
	}
}

func (r *reducer) removeRow(i int32) {
	for _, e := range r.row(i) {
		r.changed[e.Index] = true
	}
	r.remove(r.rowVariable(i))
}

// imply moves the bounds of partner onto column, given that row i makes the sum of
// the two entries equal to constant.
func (r *reducer) imply(i int32, column, partner sparse.Entry, constant float64) {
	j := column.Index
	least, most := ordered(partner.Value, r.lower[partner.Index], r.upper[partner.Index])
	lower, upper := ordered(1/column.Value, constant-most, constant-least)
	s := step{kind: impliedBounds, row: i, column: column, partner: partner}
	if s.tightLower = lower > r.lower[j]; s.tightLower {
		r.lower[j] = min(lower, r.upper[j])
	}
	if s.tightUpper = upper < r.upper[j]; s.tightUpper {
		r.upper[j] = max(upper, r.lower[j])
	}
	if s.tightLower || s.tightUpper {
		r.record(s, nil)
		for _, e := range r.column(j) {
			r.touchRow(e.Index)
		}
	}
}

// force fixes the columns of a row that only just reaches its bound on one side.
func (r *reducer) force(i int32, side fsimplex.State) {
	entries := r.row(i)
	r.record(step{kind: forcingRow, row: i, side: side}, entries)
	r.remove(r.rowVariable(i))
	for _, e := range entries {
		r.fix(e.Index, across(side, e.Value), fixedAtSide)
	}
}

// eliminateDoubleton removes an equation of two columns along with the shorter one.
func (r *reducer) eliminateDoubleton(i int32, kept, dropped sparse.Entry) {
	if len(r.column(kept.Index)) < len(r.column(dropped.Index)) {
		kept, dropped = dropped, kept
	}
	if math.Abs(dropped.Value) < stable*math.Abs(kept.Value) {
		kept, dropped = dropped, kept
	}
	r.imply(i, kept, dropped, r.lower[r.rowVariable(i)])
	r.eliminate(i, dropped)
}
