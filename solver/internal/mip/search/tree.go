package search

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A tree is the state of branch and bound. The domain holds the changes of
// the nodes of path, each from its mark on.
type tree struct {
	*search
	open           frontier
	path           []*node
	marks          []int
	floor          float64 // no open node has a lower limit
	floorElsewhere float64 // likewise of those that the other core has, or +Inf

	reason  guide.Node   // of the node being visited
	store   *guide.Store // nil but in the main search
	borrows bool         // whether this is a partner
	visits  []visit      // of a partner's turn

	rootLower, rootUpper []float64          // bounds that hold at every node
	cuts                 []*treeCut         // those of the LP, in its order
	known                map[int32]*treeCut // by ID
	states               []fsimplex.State   // scratch
	size                 int64              // the entries of the rows that are no cuts
	rival                *rival             // or nil
	partner              *partner           // or nil
	start                int64              // the work before the tree
}

// branchAndBound searches from the root's LP. It gives up, and returns false, if starting again is
// better: the rival has won, or the root has come to fix many columns.
func (s *search) branchAndBound(mayRestart bool, second *rival) (reason *guide.Node, done bool) {
	t := &tree{
		search: s, rival: second, start: s.work, floor: s.root.objective, floorElsewhere: math.Inf(1), known: map[int32]*treeCut{},
		rootLower: slices.Clone(s.dom.lower), rootUpper: slices.Clone(s.dom.upper), size: s.m.nonzeros(),
	}
	if !s.aside {
		t.store = guide.NewStore(s.host.Spool())
	}
	defer func() {
		if s.excursion != nil && s.excursion.delegated {
			s.recallExcursion()
		}
	}()
	first := s.nodes
	var last *node
	n := &node{limit: t.floor, index: notOpen}
	for !s.stopped {
		if s.listen(); n == nil && t.open.Len() == 0 {
			t.awaitPartner()
		}
		won := false
		if t.rival != nil && t.rival.back {
			t.findFloor(n)
			won = t.rivalWins()
		}
		if s.improved || won {
			if n != nil {
				heap.Push(&t.open, n)
			}
			if conflict := t.tightenRoot(); conflict != nil {
				return &guide.Node{Weights: conflict}, true
			}
			if won || mayRestart && t.open.Len() > 5 && (s.nodes-first < 500 || s.work-t.start < 3*t.start) && s.worthRestarting() {
				return nil, false
			}
			n = nil
		}
		if n == nil {
			if n = t.pop(); n == nil && math.IsInf(t.floorElsewhere, 1) {
				return t.storedRoot(), true
			} else if n == nil {
				continue
			}
		}
		t.employSecondCore()
		last, n = n, t.visit(n)
	}
	if reason = t.storedRoot(); reason.Branch == nil {
		return nil, true
	}
	// A child is no worse than its parent, whose weights stand in for those of an unfinished node.
	t.findFloor(n)
	t.host.Report(0, min(t.floor, cmp.Or(last.parent, last).limit)+t.m.offset)
	return reason, true
}

func (t *tree) storedRoot() *guide.Node {
	if t.store == nil {
		return &guide.Node{}
	}
	return t.store.Root()
}

// tightenRoot returns to the root, and infers there from the cutoff. On a conflict it returns the weights that show it.
func (t *tree) tightenRoot() (conflict []guide.Weight) {
	t.retreat(0)
	t.improved = false
	if r := t.rival; r != nil {
		for _, c := range r.news {
			if !t.dom.tighten(c.slot, c.value, decided) {
				return []guide.Weight{} // the host sees that the bounds cross
			}
		}
		r.news = nil
	}
	t.dom.setCutoff(t.cutoff)
	t.fixByCost(nil, &t.root)
	conflict = t.propagate(nil)
	copy(t.rootLower, t.dom.lower)
	copy(t.rootUpper, t.dom.upper)
	return conflict
}

func (t *tree) retreat(depth int) {
	if depth < len(t.path) {
		t.dom.undo(t.marks[depth])
		t.path, t.marks = t.path[:depth], t.marks[:depth]
	}
}

// enter makes n the end of the path. It fails if the root's later bounds rule n out.
func (t *tree) enter(n *node) bool {
	switch {
	case n == nil:
		t.retreat(0)
		return true
	case n.depth < len(t.path) && t.path[n.depth] == n:
		t.retreat(n.depth + 1)
		return true
	}
	defer t.dom.forget()
	return t.enter(n.parent) && t.descend(n)
}

func (t *tree) descend(n *node) bool {
	t.path, t.marks = append(t.path, n), append(t.marks, len(t.dom.trail))
	for _, c := range n.changes {
		if int(c.reason) >= len(t.dom.sides) {
			c.reason = decided // the clause may be gone
		}
		if !t.dom.tighten(c.slot, c.value, c.reason) {
			t.retreat(n.depth)
			return false
		}
	}
	return true
}

// report tells the host of one more node, and now and then of the least limit.
func (t *tree) report(n *node) {
	if t.nodes%int64(16+t.open.Len()/16) == 0 {
		t.findFloor(n)
	}
	t.host.Report(1, t.floor+t.m.offset)
}

// findFloor finds the least limit of the open nodes and of n, which may be nil.
func (t *tree) findFloor(n *node) {
	if t.floor = t.floorElsewhere; n != nil {
		t.floor = min(t.floor, n.limit)
	}
	for _, other := range t.open.nodes {
		t.floor = min(t.floor, other.limit)
	}
}
