package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/cliques"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A literal says that a binary column, one with two values, has a slot tightened: 2j that
// column j is at its upper bound, and 2j+1 that it is at its lower.
type literal = cliques.Literal

// implications is what follows from single literals at the root. The graph's first cliques come
// from rows, and the others are pairs that probing has found.
type implications struct {
	*cliques.Graph
	origins []origin // of the cliques that come from rows
	bounds  []impliedBound
	probed  []bool // for each column
	room    int    // for more pairs and bounds
}

// An origin is the side that shows a clique.
type origin struct {
	side  int32
	whole bool // whether the side says just what the clique does
}

// binary reports whether a column has two values, and has had no more since the model was made.
func (d *domain) binary(j int32) bool { return d.twoValued[j] && d.lower[j] < d.upper[j] }

func (d *domain) hasNewBinaries() bool {
	for j, known := range d.twoValued {
		if !known && d.integer[j] && d.upper[j]-d.lower[j] == 1 {
			return true
		}
	}
	return false
}

// assume makes a literal true, and reports whether propagation finds no conflict.
func (d *domain) assume(l literal) bool {
	return d.tighten(l, *d.bound(l ^ 1), decided) && d.propagate()
}

// newImplications takes from each side the clique of its heaviest literals.
func newImplications(d *domain) *implications {
	n := len(d.lower)
	im := &implications{Graph: cliques.New(2 * n), probed: make([]bool, n), room: len(d.watches) + 50_000}
	type weighted struct {
		literal literal
		weight  float64
	}
	var terms []weighted
	var members []literal
	for i := range int32(len(d.sides) - 1) {
		side := &d.sides[i]
		room := side.limit - side.least
		if room += 1e-9 * (1 + math.Abs(side.limit)); side.infinite > 0 || 2*side.swing <= room {
			continue
		}
		terms, members = terms[:0], members[:0]
		free := 0
		for k, j := range side.row.Index {
			if coef := side.sign * side.row.Value[k]; d.binary(j) {
				terms = append(terms, weighted{slotOf(j, coef < 0), math.Abs(coef)})
			}
			if !d.fixed(int(j)) {
				free++
			}
		}
		slices.SortStableFunc(terms, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
		for k, t := range terms {
			if k == 0 || terms[k-1].weight+t.weight > room {
				members = append(members, t.literal)
			}
		}
		if d.work += int64(len(side.row.Index)); len(members) > 1 {
			im.Add(members...)
			im.origins = append(im.origins, origin{i, len(members) == free && terms[0].weight <= room && terms[free-1].weight > room*(1-1e-7)})
		}
	}
	return im
}

// record notes the changes that a literal has brought.
func (im *implications) record(d *domain, l literal, changes []change) {
	if len(changes) == 0 {
		return
	}
	im.MarkNeighbours(l)
	for _, c := range changes {
		switch {
		case im.room <= 0:
		case !d.twoValued[c.slot/2]:
			if *d.bound(c.slot) == c.value && !d.joins(c.reason, l/2) {
				im.bounds, im.room = append(im.bounds, impliedBound{literal: l, slot: c.slot, value: c.value}), im.room-1
			}
		case !im.Marked(c.slot ^ 1):
			im.Add(l, c.slot^1)
			im.room--
		}
	}
}

// joins reports whether a reason is a side with just two columns, of which j is one.
func (d *domain) joins(reason, j int32) bool {
	return int(reason) < len(d.sides) && len(d.sides[reason].row.Index) == 2 && slices.Contains(d.sides[reason].row.Index, j)
}

// weightOf returns how true a literal is at a point.
func (d *domain) weightOf(l literal, point []float64) float64 {
	return math.Abs(point[l/2] - *d.bound(l))
}

// atMost returns the row which says that no more than count of some literals are true.
func (m *model) atMost(count int, literals []literal) guide.Row {
	row := guide.Row{Lower: math.Inf(-1), Upper: float64(count), Unit: 1, Integral: true}
	row.Index, row.Value = slices.Sorted(slices.Values(literals)), make([]float64, len(literals))
	for k, l := range row.Index {
		if row.Index[k], row.Value[k] = l/2, float64(1-2*(l&1)); l&1 == 0 {
			row.Upper += m.low[l/2]
		} else {
			row.Upper -= m.high[l/2]
		}
	}
	return row
}

// branchOn returns the node that is divided by a literal.
func (s *search) branchOn(l literal, isTrue, isFalse *guide.Node) guide.Node {
	branch := &guide.Branch{Column: s.m.columns[l/2], Floor: s.dom.lower[l/2], Down: isFalse, Up: isTrue, Limit: math.Inf(-1)}
	if l&1 == 1 {
		branch.Down, branch.Up = isTrue, isFalse
	}
	return guide.Node{Branch: branch}
}

// violation is the weight that uses the negation of the cut being proved.
var violation = guide.Weight{Row: guide.ClaimID, Value: -1}

// proveClique refutes that two literals of a clique are true, or returns nil if it cannot. It
// branches on one after the other, until a single row holds the rest.
func (s *search) proveClique(clique []literal) *guide.Node {
	im := s.implied
	rest, last := slices.Clone(clique), &guide.Node{Weights: []guide.Weight{violation}}
	inner := rest[:1]
	if c, ok := s.widestRow(clique); ok {
		im.Mark(im.Members(c))
		inner = slices.DeleteFunc(slices.Clone(clique), func(l literal) bool { return !im.Marked(l) })
		rest = append(inner, slices.DeleteFunc(rest, im.Marked)...)
		last.Weights = append(last.Weights, s.rowWeight(c))
	}
	for k := len(inner); k < len(rest); k++ {
		excluding := s.exclude(rest[k], rest[:k])
		if excluding == nil {
			return nil
		}
		last = new(s.branchOn(rest[k], excluding, last))
	}
	return last
}

// widestRow returns the whole row that holds most of a clique, if any holds two of its literals.
func (s *search) widestRow(clique []literal) (widest cliques.Clique, ok bool) {
	im, most := s.implied, 1
	var holding []cliques.Clique
	for _, l := range clique {
		holding = append(holding, im.Holding(l)...)
	}
	slices.Sort(holding)
	im.Work += 3 * int64(len(holding))
	run := 0
	for k, c := range holding {
		if run++; k > 0 && c != holding[k-1] {
			run = 1
		}
		if run > most && int(c) < len(im.origins) && im.origins[c].whole {
			widest, most = c, run
		}
	}
	return widest, most > 1
}

// rowWeight returns the weight that makes a whole row read as its clique.
func (s *search) rowWeight(c cliques.Clique) guide.Weight {
	side := &s.dom.sides[s.implied.origins[c].side]
	k := slices.Index(side.row.Index, s.implied.Members(c)[0]/2)
	return guide.Weight{Row: side.row.ID, Value: side.sign / math.Abs(side.row.Value[k])}
}

// exclude refutes that l and one of some other literals are true, or returns nil if it cannot.
// Whole rows go into one sum, and propagation does the rest.
func (s *search) exclude(l literal, others []literal) *guide.Node {
	im, d := s.implied, s.dom
	node := &guide.Node{Weights: []guide.Weight{violation}}
	im.Mark(others)
	left := len(others)
	for _, c := range im.Holding(l) {
		if left == 0 || int(c) >= len(im.origins) {
			break
		}
		if im.Work += int64(1 + len(im.Members(c))/6); !im.origins[c].whole {
			continue
		}
		before := left
		for _, member := range im.Members(c) {
			if im.Marked(member) {
				im.Unmark(member)
				left--
			}
		}
		if left < before {
			node.Weights = append(node.Weights, s.rowWeight(c))
		}
	}
	if left == 0 {
		return node
	}
	mark := len(d.trail)
	defer d.undo(mark)
	if !d.assume(l) {
		return s.explainConflict(mark)
	}
	var falsified []int32
	var late []guide.Inference
	for _, other := range others {
		switch {
		case !im.Marked(other):
		case d.binary(other / 2):
			// Propagation can find a pair from one end only.
			inner, kept := len(d.trail), *d.bound(other)
			if d.assume(other) {
				return nil
			}
			late = append(late, guide.Inference{Bounds: []guide.Bound{s.m.liftBound(other^1, kept)}, Why: *s.explainConflict(inner)})
			d.undo(inner)
		case d.latest[other^1] < int32(mark):
			return nil
		default:
			falsified = append(falsified, other^1)
		}
	}
	if late != nil {
		s.explain(node, mark)
	} else {
		s.explainBounds(node, mark, falsified)
	}
	node.Inferences = append(node.Inferences, late...)
	return node
}
