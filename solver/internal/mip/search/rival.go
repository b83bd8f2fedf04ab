package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A rival is a second relaxation of the root, which goes on cutting beside the tree. Where the
// relaxation has many optimal vertices, the bound can stand still for twenty rounds and then jump,
// which is too long to wait for before trying a tree. If all columns are
// integer, its cuts tend to be dense, so it takes few a round, at wide angles.
type rival struct {
	lp      *fsimplex.Solver
	rows    []guide.Row
	basis   []fsimplex.State // from which lp starts, once it is wanted
	root    rootLP
	ages    []int
	floor   float64 // the tree's at the last turn, and a little more
	stalled int     // the rounds since the last gain
	spent   int64
}

const rivalPatience = 25

// newRival copies the root's relaxation.
func (s *search) newRival() *rival {
	return &rival{rows: slices.Clone(s.m.Rows), basis: s.lp.Basis(nil), floor: math.Inf(-1)}
}

// rivalDue reports whether the tree has had its share of the work, which is less once a rival
// has won, or while neither the bound nor the best point moves.
func (t *tree) rivalDue() bool {
	r := t.rival
	if r == nil || r.stalled >= rivalPatience {
		return false
	}
	if t.rivalWon || t.floor <= r.floor && t.incumbent != nil && t.work > 3*t.foundAt {
		return t.work-t.start > 3*r.spent/2+3_000_000
	}
	return t.work-t.start > 3*r.spent+t.start/2+3_000_000
}

// cutRival gives the rival some rounds, with the domain at the root. If its bound
// has caught up with the tree's, it replaces the root's relaxation, and the result is true.
func (t *tree) cutRival() (ahead bool) {
	r, start, old := t.rival, t.work, t.root.objective
	t.swapRival()
	if t.lp == nil {
		t.newLP(r.basis)
	}
	angle := wideAngle
	if slices.Contains(t.m.Integer, false) {
		angle = narrowAngle
	}
	_, open := t.solveRoot()
	for round := 0; open && round < 4 && len(t.fractional) > 0 && t.root.objective < t.tieLevel(); round++ {
		before, added := t.root.objective, 0
		if added, open = t.cutRound(true, angle); open {
			r.ages = t.dropSlackCuts(r.ages, maxCutAge)
		}
		if r.stalled++; added == 0 {
			r.stalled += 4
		} else if t.root.objective-before > 0.01*t.gapAbove(before) {
			r.stalled = 0
		}
	}
	r.spent, r.floor = r.spent+t.work-start, t.floor+guide.Tolerance(t.floor)
	if len(t.fractional) == 0 || t.root.objective >= t.tieLevel() {
		r.stalled = rivalPatience
	}
	gain := t.root.objective - old
	if !t.stopped && (!open || gain > 0.7*(t.floor-old) && gain > 0.15*t.gapAbove(old)) {
		t.cutGain, t.rivalWon = t.cutGain+gain, true
		return true
	}
	t.swapRival()
	return false
}

// gapAbove returns how far the objective must rise from a bound. It is a guess while the best point is far off.
func (s *search) gapAbove(bound float64) float64 {
	return max(min(s.cutoff-bound, 0.2*math.Abs(bound+s.m.offset)+s.m.Objective.Unit), guide.Tolerance(bound))
}

func (t *tree) swapRival() {
	t.spend(0)
	r := t.rival
	t.lp, r.lp = r.lp, t.lp
	t.m.Rows, r.rows = r.rows, t.m.Rows
	t.root, r.root = r.root, t.root
	for j := range int32(len(t.m.Lower)) {
		t.dom.touch(j)
	}
}
