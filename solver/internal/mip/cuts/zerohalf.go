package cuts

import (
	"cmp"
	"math"
	"slices"
)

// A congruence is a sum of rows over integers, modulo 2, with each variable measured from its nearer
// bound. It lists the columns that are odd and off their bounds, and then the rows summed.
type congruence struct {
	variables []int32
	odd       bool    // whether the constant is
	slack     float64 // of the rows summed
	retired   bool
}

// An elimination cancels columns from congruences. One that is left with an odd constant, and little
// else, is a sum of rows that rounding makes much tighter.
type elimination struct {
	*Separator
	congruences []congruence
	holding     [][]int32 // for each column, the congruences that have ever had it
	distance    []float64 // of each variable from its bound, in whole steps
	spare       []int32
	tries       int
}

const (
	maxZeroHalfTries = 150
	zeroHalfRoom     = 0.9 // the most that slacks and distances may add up to in a congruence that gives a cut
)

// ZeroHalf looks for Caprara and Fischetti's cuts from sums of rows whose coefficients are even on the
// columns that are off their bounds, by the elimination of Koster, Zymolka and Kutschka.
func (s *Separator) ZeroHalf(budget int64) {
	n := len(s.lower)
	e := elimination{Separator: s, holding: make([][]int32, n), distance: make([]float64, len(s.point))}
	var order []int32
	for j, x := range s.point[:n] {
		if e.distance[j] = min(x-s.lower[j], s.upper[j]-x); s.integer[j] && e.distance[j] > slight {
			order = append(order, int32(j))
		}
	}
	deadline := s.Work + budget
	for i := range s.rows {
		e.addRow(int32(i))
	}
	slices.SortStableFunc(order, func(a, b int32) int {
		if math.Abs(e.distance[a]-e.distance[b]) > slight {
			return cmp.Compare(e.distance[b], e.distance[a])
		}
		return cmp.Compare(len(e.holding[a]), len(e.holding[b]))
	})
	for _, j := range order {
		if s.Work > deadline || e.tries >= maxZeroHalfTries {
			return
		}
		e.eliminate(j)
	}
}

func isOdd(x float64) bool { return int64(x)&1 == 1 }

func (e *elimination) addRow(i int32) {
	row, n := &e.rows[i], int32(len(e.lower))
	slack, upper := e.slack(i)
	if slack /= row.Unit; slack > zeroHalfRoom || !row.Integral {
		return
	}
	constant := row.Lower / row.Unit
	if upper {
		constant = row.Upper / row.Unit
	}
	c := congruence{slack: slack}
	e.Work += 5 + int64(len(row.Index))/2
	for k, j := range row.Index {
		a, bound := row.Value[k]/row.Unit, e.lower[j]
		if e.upper[j]-e.point[j] < e.point[j]-bound {
			bound = e.upper[j]
		}
		if !(math.Abs(a) < weakSize/2) {
			return
		} else if !math.IsInf(bound, 0) {
			constant -= a * bound
		}
		if e.distance[j] > slight && isOdd(a) {
			c.variables = append(c.variables, j)
		}
	}
	if !(math.Abs(constant) < 1e15) || constant != math.Floor(constant) {
		return
	}
	for _, j := range c.variables {
		e.holding[j] = append(e.holding[j], int32(len(e.congruences)))
	}
	e.distance[n+i], c.odd, c.variables = slack, isOdd(constant), append(c.variables, n+i)
	e.consider(&c)
	e.congruences = append(e.congruences, c)
}

func (c *congruence) holds(variable int32) bool {
	_, found := slices.BinarySearch(c.variables, variable)
	return found && !c.retired
}

// eliminate cancels a column from all congruences but the tightest and shortest, which retires.
func (e *elimination) eliminate(j int32) {
	var pivot *congruence
	cost := func(c *congruence) float64 { return c.slack + 1e-4*float64(len(c.variables)) }
	for _, at := range e.holding[j] {
		if c := &e.congruences[at]; c.holds(j) && (pivot == nil || cost(c) < cost(pivot)) {
			pivot = c
		}
	}
	e.Work += 4 * int64(len(e.holding[j]))
	if pivot == nil {
		return
	}
	pivot.retired = true
	for _, at := range e.holding[j] {
		if e.congruences[at].holds(j) {
			e.addTo(at, pivot)
			e.consider(&e.congruences[at])
		}
	}
}

func (e *elimination) addTo(at int32, from *congruence) {
	c := &e.congruences[at]
	sum, own := e.spare[:0], c.variables
	for _, v := range from.variables {
		for len(own) > 0 && own[0] < v {
			sum, own = append(sum, own[0]), own[1:]
		}
		if len(own) > 0 && own[0] == v {
			own = own[1:]
		} else if sum = append(sum, v); int(v) < len(e.lower) {
			e.holding[v] = append(e.holding[v], at)
		}
	}
	e.spare, c.variables, c.odd = c.variables, append(sum, own...), c.odd != from.odd
	e.Work += 5 + int64(len(c.variables)+len(from.variables))/2
}

// consider tries a congruence for a cut, if little is left in it. Then it retires, as it does with too much slack.
func (e *elimination) consider(c *congruence) {
	n, columns := int32(len(e.lower)), 0.0
	c.slack = 0
	for _, v := range c.variables {
		if v < n {
			columns += e.distance[v]
		} else {
			c.slack += e.distance[v]
		}
	}
	if c.retired = c.slack > zeroHalfRoom; !c.odd || c.slack+columns > zeroHalfRoom || e.tries >= maxZeroHalfTries {
		return
	}
	e.tries++
	c.retired = true
	e.equation.clear()
	for _, v := range c.variables {
		if i := v - n; i >= 0 {
			e.include(&e.equation.combination, i, 1/e.rows[i].Unit)
		}
	}
	if e.measure(true) && e.estimate(0.5, 0) > 0 {
		e.round(0.5, math.MaxInt)
	}
}
