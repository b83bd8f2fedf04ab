package search

import (
	"container/heap"
	"math"
)

const maxFrontierBytes = 128 << 20

// A frontier is a heap of open nodes, by their limits and estimates. One that is full goes by depth, and so stops growing.
type frontier struct {
	nodes []*node
	full  bool
}

// measure notes whether the frontier is full, given the number of variables in a node's basis.
func (f *frontier) measure(variables int) {
	const nodeBytes = 600 // with its reason, its changes and its share of ancestors
	if full := len(f.nodes)*(nodeBytes+variables) > maxFrontierBytes; full != f.full {
		f.full = full
		heap.Init(f)
	}
}

func (f *frontier) Len() int      { return len(f.nodes) }
func (f *frontier) Swap(i, j int) { f.nodes[i], f.nodes[j] = f.nodes[j], f.nodes[i] }
func (f *frontier) Push(x any)    { f.nodes = append(f.nodes, x.(*node)) }

func (f *frontier) Less(i, j int) bool {
	first, second := f.nodes[i], f.nodes[j]
	if a, b := first.limit+first.estimate, second.limit+second.estimate; a != b && !f.full {
		return a < b
	}
	return first.depth > second.depth
}

func (f *frontier) Pop() any {
	last := len(f.nodes) - 1
	n := f.nodes[last]
	f.nodes[last], f.nodes = nil, f.nodes[:last]
	return n
}

// pop returns the most promising open node, with the domain and the LP set to its parent.
func (t *tree) pop() *node {
	t.open.measure(len(t.m.Lower) + t.m.base)
	for t.open.Len() > 0 {
		n := heap.Pop(&t.open).(*node)
		if n.taken || n.limit > t.cutoff || !t.enter(n.parent) {
			continue
		}
		return t.take(n)
	}
	return nil
}

func (t *tree) take(n *node) *node {
	if n.taken = true; n.from != nil {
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
	for steps := 0; n != nil && steps < 8; n, steps = n.parent, steps+1 {
		next := n.sibling
		if n.sibling = nil; next == nil || next.taken || next.limit > t.cutoff {
			continue
		}
		if !t.promising(next) || math.IsInf(t.cutoff, 0) && steps > 0 || !t.enter(next.parent) {
			return nil
		}
		return t.take(next)
	}
	return nil
}
