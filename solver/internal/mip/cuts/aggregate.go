package cuts

import (
	"math"
	"slices"
)

const (
	maxAggregated = 6
	slight        = 1e-6
)

// An entry is a column's place in a row.
type entry struct {
	row  int32
	coef float64
}

// An aggregator sums rows so that real columns far from their bounds cancel.
type aggregator struct {
	*Separator
	sum            combination
	occurrences    [][]entry // of each real column, but for variable bounds
	variableBounds [][]entry // of each real column: rows that hold it and one integer column
	divisors       []float64
	itemsFrom      int     // the divisors from here on belong to columns at their upper bounds
	chosen         []entry // the variable bounds to substitute, with their weights
}

// MIR looks for roundings of sums of a few of the first count rows, within a budget of work.
// Any row may serve as a variable bound.
func (s *Separator) MIR(count int, budget int64) {
	n := len(s.lower)
	a := aggregator{Separator: s, sum: newCombination(n, len(s.rows)), occurrences: make([][]entry, n), variableBounds: make([][]entry, n)}
	var starts []int32
	for i := range int32(len(s.rows)) {
		row := &s.rows[i]
		lists := a.occurrences
		if len(row.Index) == 2 && s.integer[row.Index[0]] != s.integer[row.Index[1]] {
			lists = a.variableBounds
		} else if int(i) >= count {
			continue
		} else if slices.ContainsFunc(row.Index, s.offBounds) {
			starts = append(starts, i)
		}
		for k, j := range row.Index {
			if !s.integer[j] {
				lists[j] = append(lists[j], entry{i, row.Value[k]})
			}
		}
	}
	deadline := s.Work + budget
	for _, i := range starts {
		if s.Work > deadline {
			return
		}
		a.from(i)
	}
}

func (s *Separator) offBounds(j int32) bool {
	return min(s.point[j]-s.lower[j], s.upper[j]-s.point[j]) > slight
}

// slack returns the distance of a row from its nearer bound, and whether that is the upper one.
func (s *Separator) slack(i int32) (float64, bool) {
	row, activity := &s.rows[i], s.point[len(s.lower)+int(i)]
	below, above := activity-row.Lower, row.Upper-activity
	return max(0, min(below, above)), above < below
}

// from aggregates from one row until it gets a cut.
func (a *aggregator) from(start int32) {
	a.sum.clear()
	weight := -1.0
	if _, upper := a.slack(start); upper {
		weight = 1
	}
	a.include(&a.sum, start, weight)
	for step := 1; ; step++ {
		found := a.tryRounding(1)
		if step > 1 || a.rows[start].Lower == a.rows[start].Upper {
			found = a.tryRounding(-1) || found
		}
		if found || step == maxAggregated || !a.eliminate() {
			return
		}
	}
}

// nearest returns how far a real column is from its nearest bound and, if that
// is a variable bound, its entry. Of bounds that tie, it prefers one from
// which the column has a positive coefficient, since rounding drops those.
func (a *aggregator) nearest(j int32, coef float64) (distance float64, bound *entry) {
	handicap := func(upper bool) float64 {
		if upper == (coef > 0) {
			return slight
		}
		return 0
	}
	x := a.point[j]
	distance = min(x-a.lower[j]+handicap(false), a.upper[j]-x+handicap(true)) + slight/2
	for k := range a.variableBounds[j] {
		e := &a.variableBounds[j][k]
		slack, upper := a.slack(e.row)
		if d := slack/math.Abs(e.coef) + handicap(upper == (e.coef > 0)); d < distance {
			distance, bound = d, e
		}
	}
	return distance, bound
}

// eliminate cancels the real column that is farthest from its bounds, by the tightest and shortest row.
func (a *aggregator) eliminate() bool {
	var best *entry
	var column int32
	farthest := 0.0
	for _, j := range a.sum.columns.index {
		coef := a.sum.columns.value[j]
		if a.integer[j] || math.Abs(coef) < 1e-9 {
			continue
		}
		distance, _ := a.nearest(j, coef)
		if distance < 10*slight || distance*math.Abs(coef) <= farthest {
			continue
		}
		least := math.Inf(1)
		for k := range a.occurrences[j] {
			e := &a.occurrences[j][k]
			slack, _ := a.slack(e.row)
			slack /= math.Abs(e.coef)
			cost := slack + slight*float64(len(a.rows[e.row].Index))
			if ratio := math.Abs(coef / e.coef); !a.sum.weights.listed[e.row] && slack < distance/2 && cost < least && ratio > 1e-5 && ratio < 1e5 {
				least, best, column, farthest = cost, e, j, distance*math.Abs(coef)
			}
		}
		a.Work += int64(len(a.occurrences[j]))
	}
	if best != nil {
		a.include(&a.sum, best.row, -a.sum.columns.value[column]/best.coef)
	}
	return best != nil
}

// tryRounding substitutes variable bounds in the sum times sign, and looks for its best rounding.
func (a *aggregator) tryRounding(sign float64) bool {
	return a.roundWith(sign, false) || a.roundWith(sign, true)
}

// roundWith measures each real column from its nearest bound. If covering, a column that would
// then stay in the cut is measured from a variable bound on the other side, however far that is:
// rounding drops the distance, and leaves the integer column in its place, as in a flow cover.
func (a *aggregator) roundWith(sign float64, covering bool) bool {
	a.chosen = a.chosen[:0]
	differs := false
	for _, j := range a.sum.columns.index {
		coef := a.sum.columns.value[j]
		if a.integer[j] || coef == 0 || len(a.variableBounds[j]) == 0 {
			continue
		}
		distance, bound := a.nearest(j, sign*coef)
		if covering && distance > 10*slight {
			if other := a.covering(j, sign*coef); other != nil && other != bound {
				bound, differs = other, true
			}
		}
		if bound != nil {
			a.chosen = append(a.chosen, entry{bound.row, -coef / bound.coef})
		}
	}
	if a.Work += int64(len(a.sum.columns.index)) / 2; covering && !differs {
		return false
	}
	e := &a.equation
	e.weights.set(&a.sum.weights)
	e.columns.set(&a.sum.columns)
	for _, bound := range a.chosen {
		a.include(&e.combination, bound.row, bound.coef)
	}
	if !a.measure(false) {
		return false
	}
	scale := a.bestScale(sign)
	return scale != 0 && a.round(scale, math.MaxInt)
}

// covering returns the nearest variable bound from which a real column has a positive coefficient, or nil.
func (a *aggregator) covering(j int32, coef float64) (bound *entry) {
	least := math.Inf(1)
	for k := range a.variableBounds[j] {
		e := &a.variableBounds[j][k]
		slack, upper := a.slack(e.row)
		if d := slack / math.Abs(e.coef); d < least && upper == (e.coef > 0) != (coef > 0) {
			least, bound = d, e
		}
	}
	return bound
}
