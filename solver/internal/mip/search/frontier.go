package search

import (
	"container/heap"
	"math"
)

// An order says which open node is next.
type order uint8

const (
	byEstimate   order = iota // which leads to good points
	byLimit                   // which leads to the nodes that hold the bound down, where cuts do most
	deepestFirst              // which keeps the frontier from growing
)

const (
	longTree         = 15_000_000 // the work after which a tree is mostly a proof
	maxFrontierBytes = 128 << 20
)

// A frontier is a heap of open nodes.
type frontier struct {
	nodes []*node
	order order
}

func (f *frontier) arrange(by order) {
	if f.order != by {
		f.order = by
		heap.Init(f)
	}
}

func (f *frontier) Len() int      { return len(f.nodes) }
func (f *frontier) Swap(i, j int) { f.nodes[i], f.nodes[j] = f.nodes[j], f.nodes[i] }
func (f *frontier) Push(x any)    { f.nodes = append(f.nodes, x.(*node)) }

func (f *frontier) Less(i, j int) bool {
	first, second := f.nodes[i], f.nodes[j]
	var a, b float64
	switch f.order {
	case byEstimate:
		a, b = first.limit+first.estimate, second.limit+second.estimate
	case byLimit:
		a, b = first.limit, second.limit
	}
	return a < b || a == b && first.depth > second.depth
}

func (f *frontier) Pop() any {
	last := len(f.nodes) - 1
	n := f.nodes[last]
	f.nodes[last], f.nodes = nil, f.nodes[:last]
	return n
}

// nextOrder turns from estimates to limits once the tree is long and the best point has stood for a while.
func (t *tree) nextOrder() order {
	const nodeBytes = 600 // with its reason, its changes and its share of ancestors, but not its basis
	switch {
	case t.open.Len()*(nodeBytes+len(t.m.Lower)+len(t.m.Rows)) > maxFrontierBytes:
		return deepestFirst
	case t.work-t.start > longTree && t.incumbent != nil && t.work > 3*t.foundAt/2:
		return byLimit
	}
	return byEstimate
}

// pop returns the most promising open node, with the domain and the LP set to its parent.
func (t *tree) pop() *node {
	t.open.arrange(t.nextOrder())
	for t.open.Len() > 0 {
		n := heap.Pop(&t.open).(*node)
		if n.taken || n.limit > t.cutoff || !t.enter(n.parent) {
			continue
		}
		n.popped = true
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
	return (t.open.order == deepestFirst || n.limit <= t.floor+0.4*(t.cutoff-t.floor)) && n.depth <= 20*len(t.m.Lower)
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
