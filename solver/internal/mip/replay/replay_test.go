package replay

import (
	"slices"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// script is a guide whose tree is fixed. Its weights are for the rows as they are written.
type script func(weight func(row int32, value float64) guide.Weight) *guide.Node

func (s script) Search(p *guide.Problem, _ guide.Host) *guide.Node {
	return s(func(row int32, value float64) guide.Weight {
		return guide.Weight{Row: row, Value: value / p.Rows[row].Unit}
	})
}

// refuted replays a script, which must need no exact solving, and returns the certificate's steps by rule.
func refuted(t *testing.T, sys *linear.System, s script) map[string]int {
	t.Helper()
	trial := enginetest.Pose(t, sys, engine.Options{})
	out := New(trial.Env, trial.System, linear.Objective{}, engine.Unlimited).Run(s)
	if stats := &trial.Env.Stats; out.Status != linear.Infeasible || stats.Count("mip.leaves.exact")+stats.Count("mip.leaves.resolved") != 0 {
		t.Fatalf("got %v, with the counters %v", out.Status, stats.Counters())
	}
	return trial.Check(out)
}

func binaries(count int, rows ...linear.Row) *linear.System {
	return &linear.System{Columns: slices.Repeat([]linear.Column{{Integer: true, Range: enginetest.Between(0, 1)}}, count), Rows: rows}
}

func leaf(weights ...guide.Weight) *guide.Node { return &guide.Node{Weights: weights} }

func TestNeedlessBranchAndBoundAreLeftOut(t *testing.T) {
	sys := binaries(3, enginetest.Row(enginetest.Between(2, 2), 3, 4))
	rules := refuted(t, sys, func(weight func(int32, float64) guide.Weight) *guide.Node {
		second := &guide.Node{Branch: &guide.Branch{Column: 1, Down: leaf(weight(0, -1)), Up: leaf(weight(0, 1))}}
		first := &guide.Node{Branch: &guide.Branch{Column: 0, Down: second, Up: leaf(weight(0, 1))}}
		// Neither the false bound nor the missing subtree may be looked at.
		first.Inferences = []guide.Inference{{Bounds: []guide.Bound{{Column: 2, Value: 1}}}}
		return &guide.Node{Branch: &guide.Branch{Column: 2, Down: nil, Up: first, Floor: -1}}
	})
	if rules["branch"] != 2 || rules["farkas"] != 3 {
		t.Errorf("the steps are %v", rules)
	}
}

func TestOneStepFixesManyColumns(t *testing.T) {
	sys := binaries(6, enginetest.Row(enginetest.AtMost(4), 1, 5, 6, 7, 8, 9), enginetest.Row(enginetest.AtLeast(2), 1, 9, 9, 9, 9, 9))
	rules := refuted(t, sys, func(weight func(int32, float64) guide.Weight) *guide.Node {
		fixing := guide.Inference{Why: *leaf(weight(0, 1))}
		for j := range int32(5) {
			fixing.Bounds = append(fixing.Bounds, guide.Bound{Column: j + 1, Upper: true})
		}
		return &guide.Node{Inferences: []guide.Inference{fixing}, Weights: []guide.Weight{weight(1, -1)}}
	})
	if rules["farkas"] != 2 {
		t.Errorf("the steps are %v", rules)
	}
}

func TestFreeColumnsCancelByContinuedFractions(t *testing.T) {
	sys := enginetest.System("rr",
		enginetest.Row(enginetest.AtMost(0), 7, 3), enginetest.Row(enginetest.AtMost(0), -2, 11), enginetest.Row(enginetest.AtLeast(1), 1, 1))
	refuted(t, sys, func(weight func(int32, float64) guide.Weight) *guide.Node {
		return leaf(weight(0, 13.0/83+1e-15), weight(1, 4.0/83), weight(2, -1))
	})
}
