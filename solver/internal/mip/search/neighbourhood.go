package search

import (
	"cmp"
	"math"
	"slices"
)

// searchAroundRoot gives the second core a job from the root's solution, if it has none: dives and neighbourhoods by turns.
func (s *search) searchAroundRoot() {
	const few = 6 // with so few fractional columns, the tree itself is soon searched
	if s.aside || s.excursion != nil || len(s.fractional) < few || s.root.objective >= s.tieLevel() {
		return
	}
	budget := s.work/3 + 500_000
	if s.effort.searchCount%3 == 0 {
		s.diveAside(budget)
	} else {
		s.searchAround(s.incumbent != nil && s.effort.searchCount%3 == 2, budget)
	}
}

// diveAside sets out to dive by the rules that the main search leaves to it.
func (s *search) diveAside(budget int64) {
	m, kept := s.m.reduce(s.dom.lower, s.dom.upper)
	basis, incumbent := gather(s.lp.Basis(nil), kept), s.incumbent
	s.spend(m.nonzeros() / 2)
	s.setOut(m, budget, func(*excursion) {}, func(inner *search) {
		inner.incumbent = incumbent
		inner.newLP(basis)
		if _, open := inner.solveRoot(); open {
			inner.diveFromRoot(ownRules, diveRules, budget/3)
		}
	})
}

// searchAround sets out to search the problem in which integer columns are held near the LP's solution
// (Berthold's RENS) or, if guided, at the best point where that is near it (RINS, of Danna, Rothberg and
// Le Pape).
func (s *search) searchAround(guided bool, budget int64) {
	m, kept := s.m.reduce(s.m.low, s.m.high)
	ranges, free, basis := s.neighbourhood(guided, kept[:len(m.Lower)]), s.freeShare[direction(guided)], gather(s.lp.Basis(nil), kept)
	s.spend(m.nonzeros() / 2)
	var share float64 // of the integer columns that were left free
	learn := func(e *excursion) { adapt(&s.freeShare[direction(guided)], share, e) }
	s.setOut(m, budget, learn, func(inner *search) {
		inner.spend(2 * m.nonzeros())
		if share = inner.confine(ranges, free); share <= 0.8 {
			inner.run(basis)
		}
	})
}

// adapt fixes fewer columns after a neighbourhood that was soon exhausted,
// and more after one that was not, as in Hendel's adaptive search.
func adapt(free *float64, share float64, e *excursion) {
	switch {
	case !e.exhausted && !e.improved:
		*free = 0.7 * share
	case e.exhausted && 3*e.last.work < e.budget:
		*free = min(max(*free, share)*1.4+0.01, 0.7)
	}
}

// A confinement is a range for a column.
type confinement struct {
	column       int32
	lower, upper float64
	doubt        float64
}

// neighbourhood returns ranges for some of the integer columns, numbered by their place
// there. The surest come first: those that the LP would pay most to move.
func (s *search) neighbourhood(guided bool, columns []int32) (ranges []confinement) {
	for k, j := range columns {
		if !s.m.Integer[j] || s.m.Implied[j] {
			continue
		}
		x := s.x[j]
		c := confinement{column: int32(k), lower: math.Floor(x + wholeTolerance), upper: math.Ceil(x - wholeTolerance)}
		c.doubt = s.random.Float64()
		if guided {
			best := math.Round(s.incumbent[s.m.columns[j]])
			c.lower, c.upper, c.doubt = best, best, c.doubt+10*math.Abs(x-best)
		} else if c.lower < c.upper && s.dom.twoValued[j] {
			c.lower, c.upper, c.doubt = math.Round(x), math.Round(x), c.doubt+10*math.Abs(x-math.Round(x))+1
		}
		if cost := math.Abs(s.root.costs[j]); cost > 1e-7 && c.lower == s.root.x[j] {
			c.doubt *= s.typicalGain.or(0) / (s.typicalGain.or(0) + cost)
		}
		ranges = append(ranges, c)
	}
	slices.SortStableFunc(ranges, func(a, b confinement) int { return cmp.Compare(a.doubt, b.doubt) })
	s.dom.work += 10 * int64(len(ranges))
	return ranges
}

// confine puts ranges in force, but for those that propagation refutes, until no more than a share of their columns
// is free. It returns the share that is.
func (s *search) confine(ranges []confinement, share float64) float64 {
	d := s.dom
	free := len(ranges)
	if !d.propagate() {
		return 1
	}
	counted := 0
	for _, c := range ranges {
		for _, change := range d.trail[counted:] {
			if j := change.slot / 2; d.integer[j] && d.fixed(int(j)) && d.latest[change.slot] == int32(counted) && d.latest[change.slot^1] < int32(counted) {
				free--
			}
			counted++
		}
		if float64(free) <= share*float64(len(ranges)) {
			break
		}
		if !d.tighten(2*c.column, c.lower, decided) || !d.tighten(2*c.column+1, c.upper, decided) || !d.propagate() {
			d.undo(counted)
		}
	}
	return float64(free) / float64(max(len(ranges), 1))
}
