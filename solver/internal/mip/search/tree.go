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
	store  *guide.Store // nil in an excursion
	reason guide.Node   // of the node being visited
	open   frontier
	path   []*node
	marks  []int
	floor  float64 // no open node has a lower limit

	rootLower, rootUpper []float64          // bounds that hold at every node
	cuts                 []*treeCut         // those of the LP, in its order
	known                map[int32]*treeCut // by ID
	states               []fsimplex.State   // scratch
	size                 int64              // the entries of the rows that are no cuts
	rival                *rival             // or nil
	start                int64              // the work before the tree
}

// branchAndBound searches from the root's LP. It gives up, and returns false,
// if the root has come to fix so many columns that starting again is better.
func (s *search) branchAndBound(mayRestart bool, second *rival) (reason *guide.Node, done bool) {
	t := tree{search: s, rival: second, start: s.work, floor: s.root.objective, rootLower: slices.Clone(s.dom.lower), rootUpper: slices.Clone(s.dom.upper)}
	t.known, t.size = map[int32]*treeCut{}, s.m.nonzeros()
	if !s.aside {
		t.store = guide.NewStore(s.host.Spool())
	}
	first := s.nodes
	var last *node
	n := &node{limit: t.floor, index: notOpen}
	for !s.stopped {
		s.listen()
		if due := t.rivalDue(); n == nil || s.improved || due {
			if n != nil {
				heap.Push(&t.open, n)
			}
			if due && t.open.Len() > 5 {
				t.retreat(0)
				if t.findFloor(t.open.nodes[0]); t.cutRival() {
					return nil, false
				}
				s.improved = true
			} else if due {
				t.rival.spent += 100_000
			}
			if s.improved {
				if conflict := t.tightenRoot(); conflict != nil {
					return &guide.Node{Weights: conflict}, true
				}
				if mayRestart && t.open.Len() > 5 && (s.nodes-first < 500 || s.work-t.start < 3*t.start) && s.worthRestarting() {
					return nil, false
				}
			}
			if n = t.pop(); n == nil {
				return t.storedRoot(), true
			}
		}
		last, n = n, t.visit(n)
	}
	if reason = t.storedRoot(); reason.Branch == nil {
		return nil, true
	}
	// A child is no worse than its parent, whose weights stand in for those of an unfinished node.
	if t.findFloor(cmp.Or(last.parent, last)); n != nil {
		t.floor = min(t.floor, n.limit)
	}
	t.host.Report(0, t.floor+t.m.offset)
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

// visit solves a child of the path's end, and returns the node to go on with, if any is near.
func (t *tree) visit(n *node) *node {
	t.nodes++
	t.report(n)
	t.dom.forgetClauses()
	t.open.dropStart(n)
	t.reason = guide.Node{Inferences: t.reason.Inferences[:0]}
	if column := t.narrow(n); column >= 0 {
		return t.branch(n, column)
	}
	t.record(n)
	t.open.close(n)
	return t.backtrack(n)
}

// record stores the reason of the node being visited, and returns the places of its children.
func (t *tree) record(n *node) (down, up guide.Place) {
	if t.store == nil {
		return down, up
	}
	return t.store.Put(n.place, &t.reason)
}

// narrow propagates, solves and cuts until the node is closed. If it stays open, the result is the column to branch on, and otherwise -1.
func (t *tree) narrow(n *node) (column int32) {
	if !t.descend(n) {
		return -1
	}
	t.dom.setCutoff(t.cutoff)
	for pass := 0; !t.stopped; pass++ {
		first := pass == 0
		if conflict := t.propagate(&t.reason); conflict != nil {
			t.reason.Weights = conflict
			t.learnFromPropagation(t.marks[n.depth])
			break
		}
		if !t.relax(n, first) {
			break
		}
		limit := n.limit
		if t.roundPoint(); limit > t.cutoff {
			break
		}
		t.fixByCost(&t.reason, &rootLP{objective: limit, x: t.x, costs: t.duals, weights: t.reason.Weights})
		if len(t.fractional) == 0 || limit >= t.tieLevel() {
			if !t.settle() {
				break
			}
		} else if first && t.heuristics() || pass < maxNodeRounds && t.cutNode(first) {
			continue
		}
		if column = t.chooseBranch(&t.reason, limit); column >= 0 {
			return column
		}
	}
	return -1
}

// relax solves a node's LP, and reports whether the node is still open.
func (t *tree) relax(n *node, first bool) bool {
	work, iterations := t.work, t.lp.Iterations
	status := t.solve(0)
	t.effort.nodes += t.work - work
	t.effort.nodeIterations += t.lp.Iterations - iterations
	if first && n.parent != nil && (status == fsimplex.Optimal || status == fsimplex.Cutoff) {
		t.learn(n.changes[0].slot, t.lp.Objective()-n.limit, n.moved)
	}
	if status != fsimplex.Optimal && !refuted(status) {
		return false
	}
	if t.reason.Weights = t.weights(status); refuted(status) {
		t.learnFromLP(status, t.marks[n.depth], func() []guide.Weight { return t.reason.Weights })
		return false
	}
	t.trackCuts()
	n.limit = t.lp.Objective()
	t.readPoint()
	return true
}

// branch makes the children of the path's end, and returns the one to plunge into, if any.
func (t *tree) branch(n *node, column int32) *node {
	t.open.expand(n, t.dom.trail[t.marks[n.depth]:])
	floor := math.Floor(t.x[column])
	t.reason.Branch = &guide.Branch{Column: t.m.columns[column], Floor: floor, Limit: n.limit + t.m.offset}
	down, up := t.record(n)
	estimate := n.limit
	for _, j := range t.fractional {
		if j != column {
			estimate += min(t.expectedGain(j, false), t.expectedGain(j, true))
		}
	}
	from := t.saveStart()
	child := func(up bool, value float64, place guide.Place) *node {
		return t.open.admit(&node{
			parent: n, place: place, index: notOpen, depth: n.depth + 1, from: from,
			changes: []step{{slotOf(column, !up), decided, value}},
			limit:   n.limit, estimate: estimate + t.expectedGain(column, up), moved: math.Abs(t.x[column] - value),
		})
	}
	near, far := child(false, floor, down), child(true, floor+1, up)
	if t.prefersUp(column) {
		near, far = far, near
	}
	near.sibling = far
	heap.Push(&t.open, far)
	if t.promising(near) {
		return near
	}
	heap.Push(&t.open, near)
	return nil
}

// report tells the host of one more node, and now and then of the least limit.
func (t *tree) report(n *node) {
	if t.nodes%int64(16+t.open.Len()/16) == 0 {
		t.findFloor(n)
	}
	t.host.Report(1, t.floor+t.m.offset)
}

// findFloor finds the least limit of n and the frontier.
func (t *tree) findFloor(n *node) {
	t.floor = n.limit
	for _, other := range t.open.nodes {
		t.floor = min(t.floor, other.limit)
	}
}
