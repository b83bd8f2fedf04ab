package search

import (
	"container/heap"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A node is a subproblem. It is kept until it and all below it are closed.
type node struct {
	parent   *node
	sibling  *node   // put in the frontier when this node was plunged into
	changes  []step  // until it is solved, just its branch
	from     *start  // the parent's
	limit    float64 // on the objective
	rank     float64 // the limit, and a part of what making the solution whole is expected to add
	moved    float64 // how far the branch is from the parent's solution
	depth    int
	index    int // in the frontier, or notOpen
	place    guide.Place
	lent     bool  // whether a partner has it, and must leave its ancestors alone
	children int32 // those that are not closed
}

const notOpen = -1

// estimateShare is that part. With more, the search stays among deep nodes, whose gains then mislead the branches near the root.
const estimateShare = 0.15

// A step is what a node keeps of a change.
type step struct {
	slot, reason int32
	value        float64
}

const (
	maxFrontierBytes     = 128 << 20
	nodeBytes, stepBytes = 120, 16
)

// A frontier is a heap of open nodes, by their ranks. One that is full goes by depth, and so stops growing.
type frontier struct {
	nodes []*node
	bytes int // of the open nodes and their ancestors
	full  bool
}

// admit counts a new node.
func (f *frontier) admit(n *node) *node {
	f.bytes += nodeBytes + stepBytes*len(n.changes) + n.from.bytes()/2
	n.parent.children++
	return n
}

// expand gives a node the changes that its children start from.
func (f *frontier) expand(n *node, changes []change) {
	f.dropStart(n)
	f.bytes += stepBytes * (len(changes) - len(n.changes))
	n.changes = slices.Grow(n.changes[:0], len(changes))
	for _, c := range changes {
		n.changes = append(n.changes, step{c.slot, c.reason, c.value})
	}
}

func (f *frontier) dropStart(n *node) {
	if n.from != nil {
		f.bytes, n.from = f.bytes-n.from.bytes()/2, nil
	}
}

// close frees a node with no children, and the ancestors that this leaves with none.
func (f *frontier) close(n *node) {
	for f.dropStart(n); n.parent != nil && n.children == 0 && !n.lent; n = n.parent {
		f.bytes, n.changes = f.bytes-nodeBytes-stepBytes*len(n.changes), nil
		n.parent.children--
	}
}

// measure notes whether the frontier is full. Once it is, it must shrink a good deal, since each change sorts it again.
func (f *frontier) measure() {
	if f.full && f.bytes < maxFrontierBytes/8*7 || !f.full && f.bytes > maxFrontierBytes {
		f.full = !f.full
		heap.Init(f)
	}
}

func (f *frontier) Len() int { return len(f.nodes) }

func (f *frontier) Swap(i, j int) {
	f.nodes[i], f.nodes[j] = f.nodes[j], f.nodes[i]
	f.nodes[i].index, f.nodes[j].index = i, j
}

func (f *frontier) Push(x any) {
	n := x.(*node)
	n.index, f.nodes = len(f.nodes), append(f.nodes, n)
}

func (f *frontier) Less(i, j int) bool {
	first, second := f.nodes[i], f.nodes[j]
	if a, b := first.rank, second.rank; a != b && !f.full {
		return a < b
	}
	return first.depth > second.depth
}

func (f *frontier) Pop() any {
	last := len(f.nodes) - 1
	n := f.nodes[last]
	n.index, f.nodes[last], f.nodes = notOpen, nil, f.nodes[:last]
	return n
}

// pop returns the most promising open node, with the domain and the LP set to its parent.
func (t *tree) pop() *node {
	t.open.measure()
	for t.open.Len() > 0 {
		n := heap.Pop(&t.open).(*node)
		if n.limit <= t.cutoff && t.enter(n.parent) {
			return t.take(n)
		}
		t.open.close(n)
	}
	return nil
}

func (t *tree) take(n *node) *node {
	if n.from != nil {
		t.restoreStart(n.from)
	}
	return n
}

// promising reports whether a node is near enough to the least limit to be solved out of turn.
// The depth is limited, since with unbounded columns a plunge need not end.
func (t *tree) promising(n *node) bool {
	return (t.open.full || n.limit <= t.floor+0.4*(t.cutoff-t.floor)) && n.depth <= 20*len(t.m.Lower)
}

// backtrack returns the open sibling of a closed node or of a near ancestor, if that is still promising.
func (t *tree) backtrack(n *node) *node {
	for steps := 0; n != nil && !n.lent && steps < 8; n, steps = n.parent, steps+1 {
		next := n.sibling
		if n.sibling = nil; next == nil || next.index == notOpen || next.limit > t.cutoff {
			continue
		}
		if !t.promising(next) || math.IsInf(t.cutoff, 0) && steps > 0 || !t.enter(next.parent) {
			return nil
		}
		heap.Remove(&t.open, next.index)
		return t.take(next)
	}
	return nil
}
