package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A sandbox hosts the search of a neighbourhood. Only the best point leaves it, so it checks nothing.
type sandbox struct {
	outer         *search
	point         []float64
	best          float64
	budget, nodes int64
}

func (b *sandbox) Offer(point []float64) bool {
	m := b.outer.m
	b.point, b.best = point, m.Objective.Activity(gather(point, m.columns))+m.offset
	if m.Objective.Integral {
		b.best = math.Round(b.best/m.Objective.Unit) * m.Objective.Unit
	}
	// Nothing is left to gain once the point is as good as the root's bound.
	if cutoff, _ := guide.Cutoff(&m.Objective, b.best); len(m.Objective.Index) == 0 || cutoff < b.outer.root.limit {
		b.budget = 0
	}
	return true
}

func (b *sandbox) Best() float64                   { return b.best }
func (b *sandbox) Infer(guide.Inference)           {}
func (b *sandbox) AddCut(*guide.Cut) (int32, bool) { return 0, true }
func (b *sandbox) Report(nodes int64, _ float64)   { b.nodes -= nodes }

func (b *sandbox) Spend(work int64) bool {
	b.budget -= work
	return b.outer.spend(work) && b.budget > 0 && b.nodes > 0
}

// searchAroundRoot searches near the root's solution, and then between it and the best point.
func (s *search) searchAroundRoot() {
	const few = 12 // with so few fractional columns, the tree itself is soon searched
	if s.depth > 0 || len(s.fractional) < few || s.root.objective >= s.tieLevel() {
		return
	}
	budget := s.work/4 + 500_000
	s.searchAround(false, budget)
	s.improve(budget)
}

// improve searches around the best point, and again in a wider range for as long as that is cheap.
func (s *search) improve(budget int64) {
	start := s.work
	for tries := 0; tries < 4 && s.incumbent != nil && s.root.objective < s.tieLevel() && 10*(s.work-start) < budget && !s.stopped; tries++ {
		s.searchAround(true, budget-(s.work-start))
	}
}

// searchAround searches the problem in which integer columns are held near the LP's solution (Berthold's RENS)
// or, if guided, between it and the best point (RINS, of Danna, Rothberg and Le Pape). As in Hendel's adaptive
// search, fewer columns are fixed after a neighbourhood that was soon exhausted, and more after one that was not.
func (s *search) searchAround(guided bool, budget int64) {
	s.effort.searchCount++
	free := &s.freeShare[direction(guided)]
	m, kept := s.m.reduce(s.m.low, s.m.high)
	box := &sandbox{outer: s, best: s.best + s.m.offset, budget: budget, nodes: 500}
	inner := newSearch(m, box)
	inner.depth, inner.average, inner.conflictWeight = s.depth+1, s.average, s.conflictWeight
	inner.spend(3 * m.nonzeros())
	share := inner.confine(s.neighbourhood(guided, kept[:len(m.Lower)]), *free)
	if share > 0.8 {
		return
	}
	copy(inner.history, s.history)
	inner.run(gather(s.lp.Basis(nil), kept))
	improved := box.point != nil && s.offerLifted(box.point)
	if improved {
		s.effort.searchSuccesses++
	}
	switch {
	case inner.stopped && !improved:
		*free = 0.7 * share
	case !inner.stopped && box.budget > budget*2/3:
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
		if !s.m.Integer[j] {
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
