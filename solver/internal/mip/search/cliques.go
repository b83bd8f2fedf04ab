package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/cliques"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// maxExtension limits the literals that a clique takes in, since its proof grows with their square.
const maxExtension = 100

// mergeCliques replaces inequalities that are cliques by larger ones, and drops
// those that these imply. It reports whether there was any.
func (s *search) mergeCliques() (changed bool) {
	s.implied = newImplications(s.dom)
	im, d := s.implied, s.dom
	var order []cliques.Clique
	open := make([]bool, im.Len())
	for c, from := range im.origins {
		if row := d.sides[from.side].row; from.whole && row.Lower != row.Upper {
			order, open[c] = append(order, cliques.Clique(c)), true
		}
	}
	slices.SortStableFunc(order, func(a, b cliques.Clique) int { return cmp.Compare(len(im.Members(b)), len(im.Members(a))) })
	size := s.m.nonzeros()
	deadline, room := im.Work+30*size+100_000, size/10
	anyFree := func(literal) float64 { return 0 }
	for _, c := range order {
		if im.Work > deadline {
			break
		} else if !open[c] {
			continue
		}
		own := im.Members(c)
		clique := im.Extend(slices.Clone(own), maxExtension, anyFree)
		implied := slices.DeleteFunc(im.Within(clique), func(other cliques.Clique) bool { return !open[other] })
		growth := int64(len(clique))
		for _, other := range implied {
			growth -= int64(len(im.Members(other)))
		}
		side := &d.sides[im.origins[c].side]
		if len(clique) > len(own) {
			cut := &guide.Cut{Row: s.m.atMost(1, clique)}
			if growth > room || !s.oneSided(side) {
				continue
			} else if cut.Why = s.proveClique(clique); cut.Why == nil || !s.admit(cut) {
				continue
			}
			s.m.Rows[side.index], room, changed = cut.Row, room-growth, true
		}
		for _, other := range implied {
			if open[other] = false; other != c {
				s.m.dropSide(&d.sides[im.origins[other].side])
				changed = true
			}
		}
	}
	s.spend(0)
	return changed
}

// oneSided reports whether the other side of a side's row says nothing.
func (s *search) oneSided(side *side) bool {
	other := *side.row
	if other.Lower = math.Inf(-1); side.sign > 0 {
		other.Lower, other.Upper = side.row.Lower, math.Inf(1)
	}
	return redundant(&other, s.dom.lower, s.dom.upper)
}

func (m *model) dropSide(side *side) {
	if row := &m.Rows[side.index]; side.sign > 0 {
		row.Upper = math.Inf(1)
	} else {
		row.Lower = math.Inf(-1)
	}
}

// separateCliques proposes the cliques that the root's solution violates, extended by the literals
// that are cheapest to make true.
func (s *search) separateCliques(separator *cuts.Separator, budget int64) {
	im, d := s.implied, s.dom
	weights := make([]float64, 2*len(d.lower))
	for _, j := range s.fractional {
		if d.binary(j) {
			weights[2*j], weights[2*j+1] = d.weightOf(2*j, s.x), d.weightOf(2*j+1, s.x)
		}
	}
	// A true literal is in no violated clique, unless the relaxation knows nothing of some edge.
	for c := range cliques.Clique(im.Len()) {
		if int(c) < len(im.origins) && im.origins[c].whole {
			continue
		}
		members := im.Members(c)
		if slices.ContainsFunc(members, func(l literal) bool { return weights[l] > 0 && weights[l] < 1 }) {
			for _, l := range members {
				if weights[l] == 0 && d.binary(l/2) && d.weightOf(l, s.x) > 0.5 {
					weights[l] = 1
				}
			}
		}
		im.Work += int64(len(members)) / 2
	}
	cost := func(l literal) float64 {
		if !d.binary(l / 2) {
			return -1
		}
		return max(1-d.weightOf(l, s.x), 0) * (1e-6 + math.Abs(s.duals[l/2]))
	}
	deadline := im.Work + budget
	for _, clique := range im.Heavy(weights) {
		if im.Work < deadline {
			clique = im.Extend(clique, maxExtension, cost)
		}
		columns := make([]int32, len(clique))
		for k, l := range clique {
			columns[k] = l / 2
		}
		if slices.Sort(columns); len(slices.Compact(columns)) == len(clique) {
			separator.Propose(s.m.atMost(1, clique), func() *guide.Node { return s.proveClique(clique) })
		}
	}
}
