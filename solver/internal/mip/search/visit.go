package search

import (
	"container/heap"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// visit solves a child of the path's end, and returns the node to go on with, if any is near.
func (t *tree) visit(n *node) *node {
	t.nodes++
	t.report(n)
	t.dom.forgetClauses()
	t.reason = guide.Node{Inferences: t.reason.Inferences[:0]}
	limit := n.limit
	if column := t.narrow(n); column >= 0 {
		return t.branch(n, column)
	} else if t.borrows && t.stopped {
		n.limit = limit // no weights are kept for a higher one
		return n
	}
	t.record(visit{node: n, reason: t.reason})
	t.open.close(n)
	return t.backtrack(n)
}

// record stores the reason of a node, and gives its children their places. A partner leaves that to the main search.
func (t *tree) record(v visit) {
	if t.borrows {
		v.reason.Inferences = slices.Clone(v.reason.Inferences)
		t.visits = append(t.visits, v)
	} else if t.store != nil {
		if down, up := t.store.Put(v.node.place, &v.reason); v.down != nil {
			v.down.place, v.up.place = down, up
		}
	}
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
		if t.roundPoint(); limit > t.cutoff || t.stopped && t.borrows {
			break
		}
		t.fixByCost(&t.reason, &rootLP{objective: limit, x: t.x, costs: t.duals, weights: t.reason.Weights})
		if len(t.fractional) == 0 || limit >= t.tieLevel() {
			if !t.settle() {
				break
			}
		} else if first && !t.borrows && t.heuristics() || pass < maxNodeRounds && t.cutNode(first) {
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
	estimate := 0.0
	for _, j := range t.fractional {
		if j != column {
			estimate += min(t.expectedGain(j, false), t.expectedGain(j, true))
		}
	}
	from := t.saveStart()
	child := func(up bool, value float64) *node {
		return t.open.admit(&node{
			parent: n, index: notOpen, depth: n.depth + 1, from: from,
			changes: []step{{slotOf(column, !up), decided, value}},
			limit:   n.limit, rank: n.limit + estimateShare*(estimate+t.expectedGain(column, up)), moved: math.Abs(t.x[column] - value),
		})
	}
	near, far := child(false, floor), child(true, floor+1)
	t.record(visit{n, near, far, t.reason})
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
