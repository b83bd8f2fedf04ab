package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const (
	maxCutRounds = 60
	patience     = 3   // the rounds in a row that may bring little
	plainRounds  = 6   // the most before cuts are aggregated too
	maxCutAge    = 3   // the rounds for which a cut may be slack
	reviewPeriod = 100 // the fewest nodes between two reviews of the cuts

	// The greatest cosines between two cuts of a round.
	narrowAngle, wideAngle = 0.9, 0.2

	// Cuts that close less of the root's gap than this are not worth a slower LP,
	// and those that close more than that are looked for in the tree too.
	idleCutShare, strongCutShare = 0.03, 0.3
)

// cutRounds adds cuts at the root for as long as they raise the bound, and leaves those that are tight.
func (s *search) cutRounds(mayRestart bool) {
	if s.aside {
		return
	}
	var ages []int
	stalled, deep := 0, false
	for round := 0; round < maxCutRounds && stalled < patience && len(s.fractional) > 0 && s.root.objective < s.tieLevel(); round++ {
		before, start := s.root.objective, s.work
		deep = deep || stalled > 0 || round >= plainRounds
		s.searchAroundRoot()
		added, open := s.cutRound(deep, narrowAngle)
		if !open {
			return
		} else if added == 0 && deep {
			break
		}
		ages = s.dropSlackCuts(ages, maxCutAge)
		gain := s.root.objective - before
		// The longer a round takes, the more it must bring.
		if s.cutGain += gain; gain > (0.02+min(float64(s.work-start)/30e6, 0.3))*s.cutGain+guide.Tolerance(before) {
			stalled = 0
		} else {
			stalled++
		}
		if mayRestart && s.worthRestarting() {
			break
		}
	}
	s.dropSlackCuts(ages, 0)
}

// cutRound adds one round of cuts at the root, and solves it again.
func (s *search) cutRound(deep bool, parallelism float64) (added int, open bool) {
	if s.implied == nil {
		s.implied = newImplications(s.dom)
	}
	if s.findImplications(10*s.m.nonzeros() + 100_000) {
		if _, open = s.solveRoot(); !open {
			return 0, false
		}
	}
	added = s.separate(separation{lower: s.dom.lower, upper: s.dom.upper, limit: 200, deep: deep, atRoot: true, parallelism: parallelism})
	_, open = s.solveRoot()
	return added, open
}

// cutShare returns how much of the root's first gap the cuts have closed.
func (s *search) cutShare() float64 {
	return s.cutGain / (s.cutGain + min(s.best-s.root.objective, math.Abs(s.root.objective+s.m.offset)) + 1e-9)
}

// A usage counts the nodes since the last review that had a cut in their LP, and those at which it had a dual.
type usage struct{ present, used int }

// noteUsage counts the cuts that the last LP relied on.
func (t *tree) noteUsage() {
	t.usage = append(t.usage, make([]usage, len(t.m.Rows)-len(t.usage))...)
	for i, dual := range t.duals[len(t.m.Lower)+t.m.base:] {
		u := &t.usage[t.m.base+i]
		if u.present++; dual != 0 {
			u.used++
		}
	}
}

// reviewCuts now and then removes the cuts that few nodes use, from the LP and from the bases of the open nodes.
func (t *tree) reviewCuts() {
	if t.nodes < t.nextReview || len(t.usage) != len(t.m.Rows) {
		return
	}
	t.nextReview = t.nodes + int64(reviewPeriod+len(t.open)/4)
	n, before := len(t.m.Lower), len(t.m.Rows)
	kept := t.dropCuts(func(i int) bool {
		u := t.usage[i]
		if u.present < reviewPeriod/2 {
			return false
		}
		t.usage[i] = usage{}
		return 10*u.used < u.present
	})
	if t.usage = gather(t.usage, kept); len(kept) == before {
		return
	}
	for _, open := range t.open {
		if open.basis != nil {
			count, _ := slices.BinarySearch(kept, int32(len(open.basis)-n))
			open.basis = append(open.basis[:n:n], gather(open.basis[n:], kept[:count])...)
		}
	}
}

// cutNode spends a share of the work on cuts that the node's solution violates,
// if cuts did much at the root. They hold throughout the tree. It reports whether it added any.
func (t *tree) cutNode() bool {
	e := &t.effort
	if t.aside || t.cutShare() < strongCutShare || 10*e.cuts >= e.nodes {
		return false
	}
	defer func(start int64) { e.cuts += t.work - start }(t.work)
	return t.separate(separation{lower: t.rootLower, upper: t.rootUpper, limit: 20, deep: true, parallelism: narrowAngle}) > 0
}
