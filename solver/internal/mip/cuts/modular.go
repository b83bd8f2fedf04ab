package cuts

import (
	"cmp"
	"math"
	"slices"
)

// A residue is an entry of a congruence. Its variable is a column, or after those a row.
type residue struct {
	variable int32
	value    int8
}

// A congruence is a sum of rows over integers, modulo a prime, with each variable measured from
// its nearer bound. It lists the columns that are off their bounds, and then the rows summed.
type congruence struct {
	entries  []residue
	constant int8
	slack    float64 // of the rows summed
	retired  bool
}

// An elimination cancels columns from congruences. One that is left with a constant, and little else,
// is a sum of rows that rounding makes much tighter.
type elimination struct {
	*Separator
	prime       int8
	congruences []congruence
	holding     [][]int32 // for each column, the congruences that have ever had it
	distance    []float64 // of each variable from its bound, in whole steps
	spare       []residue
	tries       int
}

const maxModularTries = 150

// Modular looks for cuts from sums of rows whose coefficients, on the columns that are off their
// bounds, are multiples of a prime: Caprara and Fischetti's zero-half cuts for 2, by the elimination
// of Koster, Zymolka and Kutschka, and otherwise the mod-k cuts of Caprara, Fischetti and Letchford.
func (s *Separator) Modular(prime int8, budget int64) {
	n := len(s.lower)
	e := elimination{Separator: s, prime: prime, holding: make([][]int32, n), distance: make([]float64, len(s.point))}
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
		if prime == 2 && math.Abs(e.distance[a]-e.distance[b]) > slight {
			return cmp.Compare(e.distance[b], e.distance[a])
		}
		return cmp.Compare(len(e.holding[a]), len(e.holding[b]))
	})
	for _, j := range order {
		if s.Work > deadline || e.tries >= maxModularTries {
			return
		}
		e.eliminate(j)
	}
}

// room is the most that slacks and distances may add up to in a congruence that gives a cut.
func (e *elimination) room() float64 {
	if e.prime == 2 {
		return 0.9
	}
	return 0.1
}

func (e *elimination) reduce(x float64) int8 {
	p := int64(e.prime)
	return int8((int64(x)%p + p) % p)
}

func (e *elimination) addRow(i int32) {
	row, n := &e.rows[i], int32(len(e.lower))
	slack, upper := e.slack(i)
	if slack /= row.Unit; slack > e.room() || !row.Integral {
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
		if e.distance[j] > slight {
			if value := e.reduce(a); value != 0 {
				c.entries = append(c.entries, residue{j, value})
			}
		}
	}
	if !(math.Abs(constant) < 1e15) || constant != math.Floor(constant) {
		return
	}
	for _, r := range c.entries {
		e.holding[r.variable] = append(e.holding[r.variable], int32(len(e.congruences)))
	}
	e.distance[n+i], c.constant, c.entries = slack, e.reduce(constant), append(c.entries, residue{n + i, 1})
	e.consider(&c)
	e.congruences = append(e.congruences, c)
}

func (c *congruence) at(variable int32) int8 {
	k, found := slices.BinarySearchFunc(c.entries, variable, func(r residue, v int32) int { return int(r.variable - v) })
	if !found || c.retired {
		return 0
	}
	return c.entries[k].value
}

// eliminate cancels a column from all congruences but the tightest and shortest, which retires.
func (e *elimination) eliminate(j int32) {
	var pivot *congruence
	cost := func(c *congruence) float64 { return c.slack + 1e-4*float64(len(c.entries)) }
	for _, at := range e.holding[j] {
		if c := &e.congruences[at]; c.at(j) != 0 && (pivot == nil || cost(c) < cost(pivot)) {
			pivot = c
		}
	}
	e.Work += 4 * int64(len(e.holding[j]))
	if pivot == nil {
		return
	}
	value := pivot.at(j)
	pivot.retired = true
	for _, at := range e.holding[j] {
		if own := e.congruences[at].at(j); own != 0 {
			factor := int8(1)
			for (own+factor*value)%e.prime != 0 {
				factor++
			}
			e.addTo(at, pivot, factor)
			e.consider(&e.congruences[at])
		}
	}
}

func (e *elimination) addTo(at int32, from *congruence, factor int8) {
	c, n := &e.congruences[at], int32(len(e.lower))
	sum, own := e.spare[:0], c.entries
	for _, r := range from.entries {
		for len(own) > 0 && own[0].variable < r.variable {
			sum, own = append(sum, own[0]), own[1:]
		}
		r.value *= factor
		if len(own) > 0 && own[0].variable == r.variable {
			r.value, own = r.value+own[0].value, own[1:]
		} else if r.variable < n {
			e.holding[r.variable] = append(e.holding[r.variable], at)
		}
		if r.value %= e.prime; r.value != 0 {
			sum = append(sum, r)
		}
	}
	e.spare, c.entries, c.constant = c.entries, append(sum, own...), (c.constant+factor*from.constant)%e.prime
	e.Work += 5 + int64(len(c.entries)+len(from.entries))/2
}

// consider tries a congruence for a cut, if little is left in it. Then it retires, as it does with too much slack.
func (e *elimination) consider(c *congruence) {
	n, columns := int32(len(e.lower)), 0.0
	c.slack = 0
	for _, r := range c.entries {
		if r.variable < n {
			columns += e.distance[r.variable]
		} else {
			c.slack += e.distance[r.variable]
		}
	}
	if c.retired = c.slack > e.room(); c.constant == 0 || c.slack+columns > e.room() || e.tries >= maxModularTries {
		return
	}
	e.tries++
	c.retired = true
	e.equation.clear()
	for _, r := range c.entries {
		if i := r.variable - n; i >= 0 {
			e.include(&e.equation.combination, i, float64(r.value)/e.rows[i].Unit)
		}
	}
	if !e.measure(true) {
		return
	}
	scale, best := 0.0, 0.0
	for k := int8(1); 2*k <= e.prime; k++ {
		if efficacy := e.estimate(float64(k) / float64(e.prime)); efficacy > best {
			scale, best = float64(k)/float64(e.prime), efficacy
		}
	}
	if best > 0 {
		e.round(scale, math.MaxInt)
	}
}
