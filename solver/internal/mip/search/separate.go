package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A family is a way to find cuts.
type family int

const (
	pooled family = iota
	variableBounds
	roundings
	cliqueCuts
	zeroHalves
	gomory
	families
)

// A rest keeps a family out of as many rounds as it has had in a row without a cut taken.
type rest struct{ failures, rounds int }

// A separation says how one round looks for cuts.
type separation struct {
	lower, upper []float64 // the root's bounds
	limit        int       // of the cuts that it adds
	deep         bool      // whether earlier cuts are aggregated too, which gives stronger and denser ones
	atRoot       bool      // whether the domain is the root's, as proofs by propagation need
	parallelism  float64   // see cuts.Separator.Select
}

const maxPool = 1000

// separate adds cuts to the LP that its solution violates, and returns their number.
func (s *search) separate(how separation) int {
	view := s.m.Problem
	view.Lower, view.Upper = how.lower, how.upper
	var bounds []*impliedBound
	if how.atRoot {
		bounds, view.Rows = s.tightestBounds(), slices.Clip(view.Rows)
		for k, b := range bounds {
			row := *s.dom.variableBound(b)
			row.ID = provisionalID - int32(k)
			view.Rows = append(view.Rows, row)
		}
	}
	separator := cuts.New(&view, s.x)
	var tried []family
	for f := range families {
		if rest := &s.rests[f]; rest.rounds > 0 {
			rest.rounds--
		} else if separator.Label = int(f); s.propose(f, separator, view.Rows[len(s.m.Rows):], how) {
			tried = append(tried, f)
		}
	}
	// Zero-half cuts come in crowds of dense and similar ones.
	parallelism := func(label int) float64 {
		if family(label) == zeroHalves {
			return wideAngle
		}
		return how.parallelism
	}
	var taken [families]bool
	room := 2*s.m.nonzeros() + 2000 - s.m.cutNonzeros()
	count := separator.Select(how.limit, parallelism, func(cut *guide.Cut, label int) bool {
		if length := int64(len(cut.Index)); length > 10 && length > room || !s.admitBoundsOf(cut, bounds) {
			return false
		}
		if family(label) == pooled {
			s.takeFromPool(cut.ID)
		} else if family(label) != variableBounds && !s.admit(cut) {
			return false
		}
		room, taken[label] = room-int64(len(cut.Index)), true
		s.addRow(cut.Row)
		return true
	})
	for _, f := range tried {
		if rest := &s.rests[f]; taken[f] {
			rest.failures = 0
		} else {
			rest.failures, rest.rounds = rest.failures+1, rest.failures
		}
	}
	s.spend(separator.Work)
	return count
}

func (s *search) addRow(cut guide.Row) {
	s.m.Rows = append(s.m.Rows, cut)
	s.lp.AddRow(cut.Index, cut.Value, cut.Lower, cut.Upper)
}

// propose gives a separator the cuts of one family. It reports whether that was an effort.
func (s *search) propose(f family, separator *cuts.Separator, implied []guide.Row, how separation) bool {
	budget := 60*s.m.nonzeros() + 200_000
	switch {
	case f == pooled || f == variableBounds:
		if f == pooled {
			implied = s.pool
		}
		for i := range implied {
			separator.Propose(implied[i], nil)
		}
		return false
	case f == roundings && how.deep:
		separator.MIR(len(s.m.Rows), budget)
	case f == roundings:
		separator.MIR(s.m.base, budget)
		return false
	case f == gomory:
		s.separateGomory(separator, how.limit, budget)
	case !how.atRoot:
		return false
	case f == cliqueCuts:
		s.separateCliques(separator, budget/4)
	case f == zeroHalves:
		separator.ZeroHalf(budget / 4)
	}
	return true
}

// separateGomory tries the rows of the tableau, for the most fractional columns first, until too many have failed.
func (s *search) separateGomory(separator *cuts.Separator, limit int, budget int64) {
	const firstCredit = 20
	nearness := func(j int32) float64 { return math.Abs(s.x[j] - math.Floor(s.x[j]) - 0.5) }
	slices.SortStableFunc(s.fractional, func(a, b int32) int { return cmp.Compare(nearness(a), nearness(b)) })
	var rows []int32
	var weights []float64
	deadline, credit := separator.Work+budget, firstCredit
	for _, j := range s.fractional[:min(len(s.fractional), limit)] {
		if separator.Work > deadline || credit == 0 {
			break
		} else if s.lp.State(int(j)) != fsimplex.Basic {
			continue
		}
		rows, weights = s.lp.InverseRow(int(j), rows, weights)
		if credit--; separator.Gomory(rows, weights) {
			credit += firstCredit / 2
		}
	}
}

// dropCuts moves the cuts that are stale to the pool, and returns the old index of each row that is left.
func (s *search) dropCuts(stale func(row int) bool) (kept []int32) {
	drop := make([]bool, len(s.m.Rows))
	for i := range drop {
		if drop[i] = i >= s.m.base && stale(i); drop[i] {
			s.pool = append(s.pool, s.m.Rows[i])
		} else {
			kept = append(kept, int32(i))
		}
	}
	s.pool = s.pool[max(len(s.pool)-maxPool, 0):]
	if len(kept) < len(drop) {
		s.m.Rows = gather(s.m.Rows, kept)
		s.lp.DeleteRows(drop)
	}
	return kept
}

// takeFromPool looks from the end, where the cuts are that were of use last.
func (s *search) takeFromPool(id int32) {
	for k := len(s.pool) - 1; k >= 0; k-- {
		if s.pool[k].ID == id {
			s.pool = slices.Delete(s.pool, k, k+1)
			return
		}
	}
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
