package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const (
	maxCutRounds = 60
	plainRounds  = 6   // the most before cuts are aggregated too
	maxCutAge    = 3   // the rounds for which a cut may be slack
	reviewPeriod = 100 // the fewest nodes between two reviews of the cuts

	// Cuts that close less of the root's gap than this are not worth a slower LP,
	// and those that close more than that are looked for in the tree too.
	idleCutShare, strongCutShare = 0.03, 0.3
)

// cutRounds adds cuts at the root for as long as they raise the bound, and leaves those that are tight.
func (s *search) cutRounds(mayRestart bool) {
	if s.depth > 0 {
		return
	}
	var ages []int
	stalled, deep := 0, false
	for round := 0; round < maxCutRounds && stalled < 3 && len(s.fractional) > 0 && s.root.objective < s.tieLevel(); round++ {
		before := s.root.objective
		deep = deep || stalled > 0 || round >= plainRounds
		if s.separate(s.dom.lower, s.dom.upper, 200, deep) == 0 && deep {
			break
		}
		if _, open := s.solveRoot(); !open {
			return
		}
		ages = s.dropSlackCuts(ages, maxCutAge)
		gain := s.root.objective - before
		if s.cutGain += gain; gain > 0.02*s.cutGain+guide.Tolerance(before) {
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

// cutShare returns how much of the root's first gap the cuts have closed.
func (s *search) cutShare() float64 {
	return s.cutGain / (s.cutGain + min(s.best-s.root.objective, math.Abs(s.root.objective+s.m.offset)) + 1e-9)
}

// separate adds up to limit cuts to the LP, which hold within the given bounds, and returns their number.
// If deep, it aggregates earlier cuts too, which gives stronger and denser ones.
func (s *search) separate(lower, upper []float64, limit int, deep bool) int {
	view := s.m.Problem
	view.Lower, view.Upper = lower, upper
	separator := cuts.New(&view, s.x)
	size := s.m.nonzeros()
	budget := 60*size + 200_000
	if deep {
		separator.MIR(len(s.m.Rows), budget)
	} else {
		separator.MIR(s.m.base, budget)
	}

	nearness := func(j int32) float64 { return math.Abs(s.x[j] - math.Floor(s.x[j]) - 0.5) }
	slices.SortStableFunc(s.fractional, func(a, b int32) int { return cmp.Compare(nearness(a), nearness(b)) })
	var rows []int32
	var weights []float64
	deadline := separator.Work + budget
	for _, j := range s.fractional[:min(len(s.fractional), limit)] {
		if s.lp.State(int(j)) == fsimplex.Basic && separator.Work < deadline {
			rows, weights = s.lp.InverseRow(int(j), rows, weights)
			separator.Gomory(rows, weights)
		}
	}
	room := 2*size + 2000 - s.m.cutNonzeros()
	count := separator.Select(limit, func(cut *guide.Cut) bool {
		if length := int64(len(cut.Index)); length > 10 && length > room || !s.admit(cut) {
			return false
		}
		room -= int64(len(cut.Index))
		s.m.Rows = append(s.m.Rows, cut.Row)
		s.lp.AddRow(cut.Index, cut.Value, cut.Lower, cut.Upper)
		return true
	})
	s.spend(separator.Work)
	return count
}

// dropCuts removes the cuts that are stale, and returns the old index of each row that is left.
func (s *search) dropCuts(stale func(row int) bool) (kept []int32) {
	drop := make([]bool, len(s.m.Rows))
	for i := range drop {
		if drop[i] = i >= s.m.base && stale(i); !drop[i] {
			kept = append(kept, int32(i))
		}
	}
	if len(kept) < len(drop) {
		s.m.Rows = gather(s.m.Rows, kept)
		s.lp.DeleteRows(drop)
	}
	return kept
}

func (s *search) slack(row int) bool { return s.lp.State(len(s.m.Lower)+row) == fsimplex.Basic }

// dropSlackCuts ages the cuts that are slack, removes those older than limit, and returns the ages of the rest.
func (s *search) dropSlackCuts(ages []int, limit int) []int {
	ages = append(ages, make([]int, len(s.m.Rows)-len(ages))...)
	ages = gather(ages, s.dropCuts(func(i int) bool {
		if ages[i]++; !s.slack(i) {
			ages[i] = 0
		}
		return ages[i] > limit
	}))
	s.solve(0)
	return ages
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
	if t.depth > 0 || t.cutShare() < strongCutShare || 10*e.cuts >= e.nodes {
		return false
	}
	defer func(start int64) { e.cuts += t.work - start }(t.work)
	return t.separate(t.rootLower, t.rootUpper, 20, true) > 0
}
