package search

import (
	"cmp"
	"container/heap"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A node is a subproblem. Until it is solved, changes holds just its branch.
type node struct {
	parent          *node
	reason          *guide.Node
	changes         []change
	from            *start  // the parent's
	limit, estimate float64 // of the objective
	sibling         *node   // put in the frontier when this node was plunged into
	taken           bool    // whether it is no longer open, though it may still be in the frontier
	moved           float64 // how far the branch is from the parent's solution
	depth           int
}

// A tree is the state of branch and bound. The domain holds the changes of
// the nodes of path, each from its mark on.
type tree struct {
	*search
	open  frontier
	path  []*node
	marks []int
	floor float64 // no open node has a lower limit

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
	reason = &guide.Node{}
	first := s.nodes
	var last *node
	n := &node{reason: reason, limit: t.floor}
	for !s.stopped {
		s.listen()
		if due := t.rivalDue(); n == nil || s.improved || due {
			if n != nil {
				again := *n
				again.taken = false
				heap.Push(&t.open, &again)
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
				return reason, true
			}
		}
		last = n
		if n = t.visit(n); n == nil && last.reason.Branch == nil {
			n = t.backtrack(last)
		}
	}
	if reason.Branch == nil {
		return nil, true
	}
	// A child is no worse than its parent, whose weights stand in for those of an unfinished node.
	if t.findFloor(cmp.Or(last.parent, last)); n != nil {
		t.floor = min(t.floor, n.limit)
	}
	t.host.Report(0, t.floor+t.m.offset)
	return reason, true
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

// visit solves a child of the path's end, and returns the child to plunge into, if any.
func (t *tree) visit(n *node) *node {
	t.nodes++
	t.report(n)
	t.dom.forgetClauses()
	if n.from = nil; !t.descend(n) {
		return nil
	}
	t.dom.setCutoff(t.cutoff)
	for pass := 0; !t.stopped; pass++ {
		first := pass == 0
		if conflict := t.propagate(n.reason); conflict != nil {
			n.reason.Weights = conflict
			t.learnFromPropagation(t.marks[n.depth])
			return nil
		}
		if !t.relax(n, first) {
			return nil
		}
		limit := n.limit
		if t.roundPoint(); limit > t.cutoff {
			return nil
		}
		t.fixByCost(n.reason, &rootLP{objective: limit, x: t.x, costs: t.duals, weights: n.reason.Weights})
		if len(t.fractional) == 0 || limit >= t.tieLevel() {
			if !t.settle() {
				return nil
			}
		} else if first && t.heuristics() || pass < maxNodeRounds && t.cutNode(first) {
			continue
		}
		if column := t.chooseBranch(n.reason, limit); column >= 0 {
			return t.branch(n, column)
		}
	}
	return nil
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
	if n.reason.Weights = t.weights(status); refuted(status) {
		t.learnFromLP(status, t.marks[n.depth], func() []guide.Weight { return n.reason.Weights })
		return false
	}
	t.trackCuts()
	n.limit = t.lp.Objective()
	t.readPoint()
	return true
}

// branch makes the children of the path's end, and returns the one to plunge into, if any.
func (t *tree) branch(n *node, column int32) *node {
	n.changes = slices.Clone(t.dom.trail[t.marks[n.depth]:])
	floor := math.Floor(t.x[column])
	reasons := new([2]guide.Node)
	n.reason.Branch = &guide.Branch{Column: t.m.columns[column], Floor: floor, Down: &reasons[0], Up: &reasons[1], Limit: n.limit + t.m.offset}
	estimate := n.limit
	for _, j := range t.fractional {
		if j != column {
			estimate += min(t.expectedGain(j, false), t.expectedGain(j, true))
		}
	}
	from := t.saveStart()
	child := func(up bool, value float64, reason *guide.Node) *node {
		return &node{
			parent: n, reason: reason, depth: n.depth + 1, from: from,
			changes: []change{{slot: slotOf(column, !up), reason: decided, value: value}},
			limit:   n.limit, estimate: estimate + t.expectedGain(column, up), moved: math.Abs(t.x[column] - value),
		}
	}
	near, far := child(false, floor, &reasons[0]), child(true, floor+1, &reasons[1])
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
		if !other.taken {
			t.floor = min(t.floor, other.limit)
		}
	}
}
