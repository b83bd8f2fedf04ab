package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A model is what is left of the host's problem once fixed columns and
// redundant rows are gone. Rows keep their IDs, and weights on them stay valid,
// because a fixed column has a bound on either side.
//
// The bounds of the Problem are the LP's. Those of real columns leave out what
// propagation derived, which would only make the LP degenerate.
type model struct {
	guide.Problem
	low, high []float64 // the tightest known bounds
	base      int       // the rows after the first base are cuts, which the LP can do without
	columns   []int32   // the host's index of each column
	template  []float64 // a point of the host, with the values of the columns that are gone
	offset    float64   // what these add to the objective
}

func newModel(p *guide.Problem) *model {
	n := len(p.Lower)
	m := &model{Problem: *p, low: p.Lower, high: p.Upper, base: len(p.Rows), columns: make([]int32, n), template: make([]float64, n)}
	m.Rows, m.Lower, m.Upper = slices.Clone(p.Rows), slices.Clone(p.Lower), slices.Clone(p.Upper)
	if m.Implied == nil {
		m.Implied = make([]bool, n)
	}
	for j := range m.columns {
		m.columns[j] = int32(j)
	}
	return m
}

// reduce returns the model that is left within tighter bounds, and for each of its variables the index here.
func (m *model) reduce(low, high []float64) (reduced *model, kept []int32) {
	reduced = &model{template: slices.Clone(m.template), offset: m.offset}
	lower, upper := slices.Clone(m.Lower), slices.Clone(m.Upper)
	position := make([]int32, len(low))
	kept = make([]int32, 0, len(low)+len(m.Rows))
	for j := range low {
		if m.Integer[j] || low[j] == high[j] {
			lower[j], upper[j] = low[j], high[j]
		}
	}
	for i := range m.base {
		if row := &m.Rows[i]; len(row.Index) > 0 && countUnfixed(row, low, high) == 1 && redundant(row, low, high) {
			for _, j := range row.Index {
				lower[j], upper[j] = low[j], high[j]
			}
		}
	}
	for j := range low {
		if low[j] == high[j] {
			position[j], reduced.template[m.columns[j]] = -1, low[j]
			continue
		}
		position[j], kept = int32(len(kept)), append(kept, int32(j))
	}
	reduced.Lower, reduced.Upper, reduced.Integer = gather(lower, kept), gather(upper, kept), gather(m.Integer, kept)
	reduced.Implied = gather(m.Implied, kept)
	reduced.low, reduced.high, reduced.columns = gather(low, kept), gather(high, kept), gather(m.columns, kept)

	if len(kept) == len(low) {
		position = nil
	}
	reduced.Rows = make([]guide.Row, 0, len(m.Rows))
	var constant float64
	reduced.Objective, constant = restrict(m.Objective, position, low)
	reduced.offset += constant
	for i := range m.Rows {
		if redundant(&m.Rows[i], lower, upper) {
			continue
		}
		row, _ := restrict(m.Rows[i], position, low)
		reduced.Rows, kept = append(reduced.Rows, row), append(kept, int32(len(low)+i))
		if i < m.base {
			reduced.base++
		}
	}
	return reduced, kept
}

func gather[T any](from []T, index []int32) []T {
	picked := make([]T, len(index))
	for k, i := range index {
		picked[k] = from[i]
	}
	return picked
}

func countUnfixed(row *guide.Row, lower, upper []float64) (count int) {
	for _, j := range row.Index {
		if lower[j] < upper[j] {
			count++
		}
	}
	return count
}

func redundant(row *guide.Row, lower, upper []float64) bool {
	least, most := 0.0, 0.0
	for k, j := range row.Index {
		a, b := row.Value[k]*lower[j], row.Value[k]*upper[j]
		if a > b {
			a, b = b, a
		}
		least, most = least+a, most+b
	}
	return least >= row.Lower-1e-13*math.Abs(row.Lower) && most <= row.Upper+1e-13*math.Abs(row.Upper)
}

// restrict renumbers a row's columns, and moves those with no position into its bounds.
// With no positions at all, the columns stay as they are.
func restrict(row guide.Row, position []int32, values []float64) (_ guide.Row, constant float64) {
	if len(position) == 0 {
		return row, 0
	}
	index, value := make([]int32, 0, len(row.Index)), make([]float64, 0, len(row.Index))
	for k, j := range row.Index {
		if position[j] < 0 {
			constant += row.Value[k] * values[j]
		} else {
			index, value = append(index, position[j]), append(value, row.Value[k])
		}
	}
	row.Index, row.Value, row.Lower, row.Upper = index, value, row.Lower-constant, row.Upper-constant
	return row, constant
}

// lift returns a point as the host numbers its columns.
func (m *model) lift(point []float64) []float64 {
	full := slices.Clone(m.template)
	for j, at := range m.columns {
		full[at] = point[j]
	}
	return full
}

func (m *model) liftBound(slot int32, value float64) guide.Bound {
	return guide.Bound{Column: m.columns[slot/2], Upper: slot&1 == 1, Value: value}
}

func (m *model) liftCut(cut guide.Cut) *guide.Cut {
	cut.Index, cut.Split.Index = gather(m.columns, cut.Index), gather(m.columns, cut.Split.Index)
	return &cut
}

func (m *model) nonzeros() int64 { return countEntries(m.Rows[:m.base]) }

func countEntries(rows []guide.Row) (count int64) {
	for i := range rows {
		count += int64(len(rows[i].Index))
	}
	return count
}

// keepBounds gives the LP the derived bounds of some columns.
func (m *model) keepBounds(columns []int32, d *domain) {
	for _, j := range columns {
		m.Lower[j], m.Upper[j] = d.lower[j], d.upper[j]
	}
}

func (m *model) cutNonzeros() int64 { return countEntries(m.Rows[m.base:]) }
