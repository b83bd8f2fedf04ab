package search

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// probe tries both values of each binary column, for as long as that pays. On a conflict it returns the weights that show it.
func (s *search) probe() (conflict []guide.Weight) {
	d := s.dom
	s.spend(0)
	patience := 20*s.m.nonzeros() + 100_000
	deadline := s.work + patience
	found := links{linked: make([]bool, len(d.lower))}
	for j := range int32(len(d.lower)) {
		mark, known := len(d.trail), len(found.list)
		if conflict = s.probeColumn(j, nil, &found); conflict != nil {
			return conflict
		}
		if len(d.trail) > mark || len(found.list) > known {
			deadline += patience / 50
		}
		if !s.spend(1) || s.work > deadline {
			break
		}
	}
	s.restate(found.list)
	return nil
}

// findImplications probes columns for the first time, and notes what they imply: those that are
// fractional at the root and, if there are variable bounds to be found, the others. It reports whether
// the root's bounds have changed.
func (s *search) findImplications(budget int64) bool {
	mark, deadline := len(s.dom.trail), s.work+budget
	columns := slices.Clone(s.fractional)
	if slices.Contains(s.m.Integer, false) {
		for j := range int32(len(s.m.Lower)) {
			columns = append(columns, j)
		}
	}
	for _, j := range columns {
		if s.implied.probed[j] {
			continue
		}
		if s.implied.probed[j] = true; s.probeColumn(j, s.implied, nil) != nil {
			return true
		}
		if !s.spend(1) || s.work > deadline {
			break
		}
	}
	return len(s.dom.trail) > mark
}

// probeColumn rules out a value of a binary column that propagation refutes, and keeps the bounds
// that follow from both values. The other implications go to im and the links to found, unless these are nil.
func (s *search) probeColumn(j int32, im *implications, found *links) (conflict []guide.Weight) {
	d := s.dom
	if !d.binary(j) {
		return nil
	}
	mark := len(d.trail)
	first := s.probed[:0]
	var shared []change
	for l := 2 * j; l <= 2*j+1; l++ {
		kept := *d.bound(l)
		if !d.assume(l) {
			why := s.explainConflict(mark)
			d.undo(mark)
			s.infer(nil, l^1, kept, *why)
			return s.propagate(nil)
		}
		changes := d.trail[mark+1:]
		s.history[s.m.columns[j]].implied[l&1^1].add(float64(len(changes) + 1))
		if im != nil {
			im.record(d, l, changes)
		}
		if l == 2*j {
			for _, c := range changes {
				if c.value == *d.bound(c.slot) {
					c.old = *d.bound(c.slot ^ 1) // the same as the value, if the column is fixed
					first = append(first, c)
				}
			}
		} else {
			for _, c := range first {
				if k := c.slot / 2; found != nil && c.old == c.value && d.fixed(int(k)) {
					found.add(link{j, k, [2]float64{c.value, d.lower[k]}})
				}
				if int(d.latest[c.slot]) > mark {
					shared = append(shared, change{slot: c.slot, value: weaker(c.slot, c.value, *d.bound(c.slot))})
				}
			}
		}
		d.undo(mark)
	}
	if s.probed = first; len(shared) == 0 {
		return nil
	}
	return s.inferFromBoth(j, shared)
}

func weaker(slot int32, a, b float64) float64 {
	if slot&1 == 1 {
		return math.Max(a, b)
	}
	return math.Min(a, b)
}

// inferFromBoth tightens bounds that follow from either value of a binary column.
func (s *search) inferFromBoth(j int32, shared []change) (conflict []guide.Weight) {
	d := s.dom
	mark := len(d.trail)
	sides := make([][2]guide.Node, len(shared))
	for l := 2 * j; l <= 2*j+1; l++ {
		d.assume(l)
		for k, c := range shared {
			if weaker(c.slot, c.value, *d.bound(c.slot)) != c.value {
				shared[k].reason = decided // propagation has taken another course
			}
			s.explainBounds(&sides[k][l&1], mark, []int32{c.slot})
		}
		d.undo(mark)
	}
	for k, c := range shared {
		if c.reason != decided {
			s.infer(nil, c.slot, c.value, s.branchOn(2*j, &sides[k][0], &sides[k][1]))
		}
	}
	return s.propagate(nil)
}
