package presolve

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// stable is the least size of a pivot, relative to the largest entry of its row.
const stable = 0.01

func (r *reducer) examineColumn(j int32) {
	entries, lower, upper := r.column(j), r.lower[j], r.upper[j]
	mayFall, mayRise := r.cost[j] >= 0 && !math.IsInf(lower, 0), r.cost[j] <= 0 && !math.IsInf(upper, 0)
	inEquation := false
	for _, e := range entries {
		v := r.rowVariable(e.Index)
		below, above := ordered(e.Value, r.lower[v], r.upper[v])
		mayFall, mayRise = mayFall && math.IsInf(below, 0), mayRise && math.IsInf(above, 0)
		inEquation = inEquation || below == above
	}
	switch {
	case lower == upper:
		r.fix(j, fsimplex.AtLower, fixedColumn)
	case mayFall:
		r.fix(j, fsimplex.AtLower, fixedAtSide)
	case mayRise:
		r.fix(j, fsimplex.AtUpper, fixedAtSide)
	case !inEquation:
	case len(entries) == 1:
		// A cost that is spread over the row tends to spoil the first dual solution.
		if r.cost[j] == 0 || r.impliedFree(j) {
			r.absorbSlack(entries[0].Index, sparse.Entry{Index: j, Value: entries[0].Value})
		}
	default:
		if pivot, ok := r.cheapPivot(entries); ok && r.impliedFree(j) {
			r.eliminate(pivot.Index, sparse.Entry{Index: j, Value: pivot.Value})
		}
	}
}

// fix removes column j at one of its bounds.
func (r *reducer) fix(j int32, side fsimplex.State, kind kind) {
	value, entries := r.lower[j], r.column(j)
	if side == fsimplex.AtUpper {
		value = r.upper[j]
	}
	r.record(step{kind: kind, column: sparse.Entry{Index: j}, side: side, cost: r.cost[j]}, entries)
	for _, e := range entries {
		r.shiftRow(e.Index, e.Value*value)
	}
	r.remove(j)
}

// priceOut subtracts from the costs the multiple of equation i that cancels the column's.
func (r *reducer) priceOut(i int32, column sparse.Entry) {
	if factor := r.cost[column.Index] / column.Value; factor != 0 {
		for _, e := range r.row(i) {
			r.cost[e.Index] = difference(r.cost[e.Index], factor*e.Value)
		}
	}
}

// difference returns a-b, or zero if only rounding errors are left.
func difference(a, b float64) float64 {
	if math.Abs(a-b) <= 1e-12*math.Abs(a) {
		return 0
	}
	return a - b
}

// absorbSlack turns an equation into a range by removing a column that is in no other row.
func (r *reducer) absorbSlack(i int32, column sparse.Entry) {
	j, v := column.Index, r.rowVariable(i)
	r.record(step{kind: slackColumn, row: i, column: column, cost: r.cost[j]}, nil)
	r.priceOut(i, column)
	least, most := ordered(column.Value, r.lower[j], r.upper[j])
	r.lower[v], r.upper[v] = r.lower[v]-most, r.upper[v]-least
	r.remove(j)
	r.touchRow(i)
}

// cheapPivot returns the entry of a column in an equation by which the column can
// be eliminated with the fewest new entries, if those are few.
func (r *reducer) cheapPivot(column []sparse.Entry) (pivot sparse.Entry, ok bool) {
	fewest := 40
	for _, e := range column {
		fill := (int(r.rows.Count(e.Index))-2)*(len(column)-2) - 2
		if fill < fewest && r.isEquation(e.Index) && math.Abs(e.Value) >= stable*r.activity(e.Index).largest {
			pivot, fewest, ok = e, fill, true
		}
	}
	return pivot, ok
}

// impliedFree reports whether the rows keep column j within its bounds anyway.
func (r *reducer) impliedFree(j int32) bool {
	const long = 100
	below, above := math.IsInf(r.lower[j], 0), math.IsInf(r.upper[j], 0)
	for _, e := range r.columns.At(j) {
		if below && above {
			break
		}
		// A long row is summed again only once in a round, and its columns then get another look.
		if !r.activities[e.Index].known && r.rows.Count(e.Index) > long {
			continue
		}
		a, v := r.activity(e.Index), r.rowVariable(e.Index)
		least, most := ordered(e.Value, r.lower[j], r.upper[j])
		low, high := ordered(1/e.Value, r.lower[v]-a.most.Without(most, 1), r.upper[v]-a.least.Without(least, -1))
		below, above = below || atMost(r.lower[j], low), above || atMost(high, r.upper[j])
	}
	return below && above
}

// eliminate substitutes equation i for a column whose bounds no longer matter.
func (r *reducer) eliminate(i int32, column sparse.Entry) {
	j, cost := column.Index, r.cost[column.Index]
	r.priceOut(i, column)
	r.remove(j)
	r.removeRow(i)
	// The step's copy of the column stays in place while the lists grow.
	for _, e := range r.record(step{kind: eliminatedColumn, row: i, column: column, cost: cost}, r.column(j)) {
		factor := e.Value / column.Value
		r.shiftRow(e.Index, factor*r.lower[r.rowVariable(i)])
		r.subtractRow(e.Index, factor, i)
	}
}

// subtractRow takes factor times row source from row i.
func (r *reducer) subtractRow(i int32, factor float64, source int32) {
	for k, e := range r.row(i) {
		r.place[e.Index] = int32(k + 1)
	}
	for _, e := range r.row(source) {
		j, value := e.Index, -factor*e.Value
		if k := r.place[j] - 1; k >= 0 {
			entry := &r.rows.At(i)[k]
			entry.Value = difference(sparse.Take(&r.columns, j, i), -value)
			value = entry.Value
			r.operations += int(r.columns.Count(j))
		} else if value != 0 {
			r.rows.Push(i, sparse.Entry{Index: j, Value: value})
		}
		if value != 0 {
			r.columns.Push(j, sparse.Entry{Index: i, Value: value})
		}
	}
	entries := r.rows.At(i)
	for k := len(entries) - 1; k >= 0; k-- {
		if r.place[entries[k].Index] = 0; entries[k].Value == 0 {
			r.rows.Remove(i, k)
		}
	}
}
