package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// An impliedBound is a bound on a column that is not binary, which holds if a literal is true. As a
// row it is a variable bound: the root's bound where the literal is false, and this one where it is true.
type impliedBound struct {
	literal literal
	slot    int32
	value   float64
	row     *guide.Row // once it has been wanted; with an ID once the host has accepted it
}

// provisionalID is the ID that the first variable bound of a round has until a cut uses it. The others count down.
const provisionalID = guide.SplitID - 1

// tightestBounds returns for each slot the variable bound that is nearest to the LP's solution,
// unless the column is at a plain bound and away from that one.
func (s *search) tightestBounds() (tightest []*impliedBound) {
	im, lower, upper := s.implied, s.dom.lower, s.dom.upper
	best, slack := make([]*impliedBound, 2*len(lower)), make([]float64, 2*len(lower))
	for k := range im.bounds {
		b := &im.bounds[k]
		j, i := b.slot/2, b.literal/2
		sign, outer, weight := -1.0, lower[j], s.x[i]-lower[i]
		if b.slot&1 == 1 {
			sign, outer = 1, upper[j]
		}
		if b.literal&1 == 1 {
			weight = upper[i] - s.x[i]
		}
		step := sign * (outer - b.value)
		if lower[i] == upper[i] || !(step > 1e-6 && step < largeBound) {
			continue
		}
		// Of two that tie, the one with a fractional literal has more to give.
		gap := sign*(outer-s.x[j]) - step*weight - 1e-7*weight*(1-weight)
		if (gap < 1e-6 || min(s.x[j]-lower[j], upper[j]-s.x[j]) > 1e-6) && (best[b.slot] == nil || gap < slack[b.slot]) {
			best[b.slot], slack[b.slot] = b, gap
		}
	}
	s.dom.work += int64(len(im.bounds) + len(lower)/2)
	return slices.DeleteFunc(best, func(b *impliedBound) bool { return b == nil })
}

// variableBound returns an implied bound as a row.
func (d *domain) variableBound(b *impliedBound) *guide.Row {
	if b.row != nil && b.row.ID > 0 {
		return b.row
	}
	j, l, sign, grid := b.slot/2, b.literal, float64(2*(b.slot&1)-1), float64(guide.RealGrid)
	if d.integer[j] {
		grid = 1
	}
	outer := math.Round(grid * roundBound(sign**d.bound(b.slot), math.Abs(*d.bound(b.slot)), d.integer[j]))
	step := (outer - math.Round(grid*sign*b.value)) * float64(1-2*(l&1))
	row := guide.Row{Index: []int32{j, l / 2}, Value: []float64{sign * grid, step}, Upper: outer + step**d.bound(l)}
	if j > l/2 {
		slices.Reverse(row.Index)
		slices.Reverse(row.Value)
	}
	d.work += 20
	b.row = new(cuts.Normal(row, d.integer[j]))
	return b.row
}

// admitBound has the host accept a variable bound, unless it has already.
func (s *search) admitBound(b *impliedBound) bool {
	if b.row.ID > 0 {
		return true
	}
	d := s.dom
	mark := len(d.trail)
	isTrue, isFalse := &guide.Node{Weights: []guide.Weight{violation}}, &guide.Node{Weights: []guide.Weight{violation}}
	if !d.assume(b.literal) {
		isTrue = s.explainConflict(mark)
	} else if weaker(b.slot, b.value, *d.bound(b.slot)) == b.value {
		s.explainBounds(isTrue, mark, []int32{b.slot})
	} else {
		isTrue = nil
	}
	d.undo(mark)
	cut := guide.Cut{Row: *b.row, Why: new(s.branchOn(b.literal, isTrue, isFalse))}
	if isTrue == nil || !s.admit(&cut) {
		return false
	}
	b.row.ID = cut.ID
	return true
}

// admitBoundsOf replaces the provisional IDs in a cut by real ones, and reports whether it could.
func (s *search) admitBoundsOf(cut *guide.Cut, bounds []*impliedBound) bool {
	admit := func(id *int32) bool {
		if *id > provisionalID {
			return true
		}
		b := bounds[provisionalID-*id]
		if !s.admitBound(b) {
			return false
		}
		*id = b.row.ID
		return true
	}
	for _, weights := range [...][]guide.Weight{cut.Down, cut.Up} {
		for k := range weights {
			if !admit(&weights[k].Row) {
				return false
			}
		}
	}
	return admit(&cut.ID)
}
