package search

import (
	"container/heap"
	"math"
	"slices"
	"testing"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

func TestFullFrontierGoesByDepth(t *testing.T) {
	for bytes, want := range map[int][]int{maxFrontierBytes: {2, 1, 3}, maxFrontierBytes + 1: {3, 2, 1}} {
		f := frontier{bytes: bytes}
		for _, n := range []node{{depth: 1, rank: 5}, {depth: 2, rank: 3}, {depth: 3, rank: 8}} {
			heap.Push(&f, &n)
		}
		var got []int
		for f.measure(); f.Len() > 0; {
			got = append(got, heap.Pop(&f).(*node).depth)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d bytes give the depths %v, want %v", bytes, got, want)
		}
	}
}

func TestFrontierCountsAncestorsUntilTheyAreClosed(t *testing.T) {
	const many = 1000
	var f frontier
	child := func(parent *node) *node {
		return f.admit(&node{parent: parent, changes: make([]step, 1), from: &start{basis: make([]fsimplex.State, many)}})
	}
	inner := child(&node{})
	f.expand(inner, make([]change, many))
	first, second := child(inner), child(inner)
	if f.close(first); f.bytes < many*stepBytes || inner.changes == nil {
		t.Errorf("with one open node, %d bytes are counted", f.bytes)
	}
	if f.close(second); f.bytes != 0 || inner.changes != nil {
		t.Errorf("with no open node, %d bytes are counted", f.bytes)
	}
}

func TestStartBringsBackItsCuts(t *testing.T) {
	sum := guide.Row{Index: []int32{0, 1}, Value: []float64{1, 1}, Lower: math.Inf(-1), Upper: 3, ID: 1}
	p := &guide.Problem{
		Lower: []float64{0, 0}, Upper: []float64{2, 2}, Integer: []bool{true, true},
		Objective: guide.Row{Index: sum.Index, Value: []float64{-2, -1}},
	}
	tr := tree{search: newSearch(newModel(p), &trustingHost{p, math.Inf(1)}, nil), known: map[int32]*treeCut{}}
	tr.newLP(nil)
	tr.addRow(sum)
	tr.solve(0)
	from := tr.saveStart()

	tr.dom.tighten(slotOf(0, true), 0, decided)
	tr.solve(0)
	tr.nodes += maxIdleNodes + 1
	tr.trackCuts()
	if tr.dropIdleCuts(maxIdleNodes); len(tr.m.Rows) != 0 || len(tr.pool) != 1 {
		t.Fatalf("the slack cut is still in the LP: %v", tr.m.Rows)
	}

	tr.dom.undo(0)
	tr.restoreStart(from)
	before := tr.lp.Iterations
	if status := tr.solve(0); status != fsimplex.Optimal || tr.lp.Objective() != -5 || tr.lp.Iterations != before || len(tr.pool) != 0 {
		t.Errorf("got %v %v after %d pivots", status, tr.lp.Objective(), tr.lp.Iterations-before)
	}
}

func TestImpliedColumnIsBranchedOnLast(t *testing.T) {
	p := &guide.Problem{Lower: make([]float64, 2), Upper: []float64{9, 9}, Integer: []bool{true, true}, Implied: []bool{true, false}}
	s := newSearch(newModel(p), &trustingHost{p, math.Inf(1)}, make([]history, 2))
	s.x = []float64{0.5, 0.01}
	for want, fractional := range [][]int32{{0}, {0, 1}} {
		if s.fractional = fractional; s.chooseBranch(nil, 0) != int32(want) {
			t.Errorf("column %d was not chosen", want)
		}
	}
}
