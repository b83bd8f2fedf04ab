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
	for variables, want := range map[int][]int{10: {2, 1, 3}, maxFrontierBytes / 2: {3, 2, 1}} {
		var f frontier
		for _, n := range []node{{depth: 1, limit: 0, estimate: 5}, {depth: 2, limit: 1, estimate: 2}, {depth: 3, limit: 4, estimate: 4}} {
			heap.Push(&f, &n)
		}
		var got []int
		for f.measure(variables); f.Len() > 0; {
			got = append(got, heap.Pop(&f).(*node).depth)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%d variables give the depths %v, want %v", variables, got, want)
		}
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
