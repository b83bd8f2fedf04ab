package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A sandbox hosts the search of a neighbourhood. Only the best point leaves it, so it checks nothing.
type sandbox struct {
	outer         *search
	inner         *model
	point         []float64
	best          float64
	budget, nodes int64
}

func (b *sandbox) Offer(point []float64) bool {
	b.point, b.best = point, b.inner.Objective.Activity(gather(point, b.inner.columns))+b.inner.offset
	if b.inner.Objective.Integral {
		b.best = math.Round(b.best/b.inner.Objective.Unit) * b.inner.Objective.Unit
	}
	if len(b.inner.Objective.Index) == 0 {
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
	if s.incumbent != nil {
		s.searchAround(true, budget)
	}
}

// searchAround searches the problem in which the integer columns that are whole
// in the LP's solution are fixed (Berthold's RENS) or, if guided, those on which
// it agrees with the best point (RINS, of Danna, Rothberg and Le Pape).
func (s *search) searchAround(guided bool, budget int64) {
	s.effort.searchCount++
	low, high := slices.Clone(s.m.low), slices.Clone(s.m.high)
	integers, fixed := 0, 0
	for j, integer := range s.m.Integer {
		if !integer {
			continue
		}
		from, to := math.Floor(s.x[j]+wholeTolerance), math.Ceil(s.x[j]-wholeTolerance)
		if guided {
			best := math.Round(s.incumbent[s.m.columns[j]])
			from, to = min(from, best), max(to, best)
		}
		low[j], high[j] = max(low[j], from), min(high[j], to)
		if integers++; low[j] == high[j] {
			fixed++
		}
	}
	if fixed*10 < integers*3 {
		return
	}
	m, kept := s.m.reduce(low, high)
	box := &sandbox{outer: s, inner: m, best: s.best + s.m.offset, budget: budget, nodes: 500}
	inner := newSearch(m, box)
	inner.depth, inner.average = s.depth+1, s.average
	copy(inner.history, s.history)
	inner.run(gather(s.lp.Basis(nil), kept))
	if box.point != nil && s.offerLifted(box.point) {
		s.effort.searchSuccesses++
	}
}
