package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A rival is a copy of the root, which goes on cutting on the second core. Where the
// relaxation has many optimal vertices, the bound can stand still for twenty rounds and then jump,
// which is too long to wait for before trying a tree. If all columns are
// integer, its cuts tend to be dense, so it takes few a round, at wide angles.
type rival struct {
	*search
	basis   []fsimplex.State // from which it starts
	ages    []int
	stalled int  // the rounds since the last gain
	closed  bool // whether it has refuted the root, or has failed to solve it

	// These belong to the tree.
	news  []change // the bounds of its last turn, until the root has them
	back  bool     // whether its last turn is still to be judged
	floor float64  // the tree's at that turn, and a little more
	spent int64
}

const (
	rivalRounds   = 4 // in a turn
	rivalPatience = 25
)

// newRival copies the root's relaxation, and takes over the implications.
func (s *search) newRival() *rival {
	r := &rival{search: s.twin(len(s.m.Rows)), basis: s.lp.Basis(nil), floor: math.Inf(-1)}
	r.implied, s.implied = s.implied, nil
	return r
}

// rivalDue reports whether the rival has had less than its share of the second core, which is more once a rival
// has won, or while neither the bound nor the best point moves.
func (t *tree) rivalDue() bool {
	r := t.rival
	if r == nil || r.stalled >= rivalPatience {
		return false
	}
	percent := int64(40)
	if t.rivalWon || t.floor <= r.floor && t.incumbent != nil && t.work > 3*t.foundAt {
		percent = 70
	}
	return 100*r.spent < percent*(t.work-t.start-headStart)
}

// sendRival gives the rival a turn.
func (t *tree) sendRival() {
	r, known := t.rival, 0
	t.delegate(r.search, false, func() {
		if known = len(r.dom.trail); r.lp == nil {
			r.newLP(r.basis)
		}
		r.cutRounds()
	}, func(e *excursion) {
		r.news, r.back, r.spent = r.dom.trail[known:], true, r.spent+e.last.work
		t.improved = t.improved || len(r.news) > 0
	})
}

func (r *rival) cutRounds() {
	angle := wideAngle
	if slices.Contains(r.m.Integer, false) {
		angle = narrowAngle
	}
	_, open := r.solveRoot()
	worthCutting := func() bool { return open && len(r.fractional) > 0 && r.root.objective < r.tieLevel() }
	for round := 0; round < rivalRounds && worthCutting(); round++ {
		before, added := r.root.objective, 0
		if added, open = r.cutRound(true, angle); open {
			r.ages = r.dropSlackCuts(r.ages, maxCutAge)
		}
		if r.stalled++; added == 0 {
			r.stalled += 4
		} else if r.root.objective-before > 0.01*r.gapAbove(before) {
			r.stalled = 0
		}
	}
	if r.closed = !open && !r.stopped; !worthCutting() {
		r.stalled = rivalPatience
	}
}

// rivalWins judges a rival that is back. If its bound has caught up with the tree's, it replaces the root's relaxation.
func (t *tree) rivalWins() bool {
	r, old := t.rival, t.root.objective
	r.back, r.floor = false, t.floor+guide.Tolerance(t.floor)
	gain := r.root.objective - old
	if !r.closed && (r.root.weights == nil || gain <= 0.7*(t.floor-old) || gain <= 0.15*t.gapAbove(old)) {
		return false
	}
	if t.lp, t.m.Rows, t.rivalWon = r.lp, r.m.Rows, true; r.root.weights != nil {
		t.root, t.cutGain = r.root, t.cutGain+gain
	}
	return true
}

// gapAbove returns how far the objective must rise from a bound. It is a guess while the best point is far off.
func (s *search) gapAbove(bound float64) float64 {
	return max(min(s.cutoff-bound, 0.2*math.Abs(bound+s.m.offset)+s.m.Objective.Unit), guide.Tolerance(bound))
}
