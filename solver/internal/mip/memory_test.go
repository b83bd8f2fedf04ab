package mip

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
)

// The trial's log frees and writes all that it may at each Tidy, so a step that is not kept shows.
func TestLargeTreeAndProofGoToAFile(t *testing.T) {
	for _, memory := range []int{1, 1 << 18} {
		sys := marketSplit(1, 18, 3)
		plain := enginetest.Pose(t, sys, engine.Options{})
		want := plain.Check(Feasible(plain.Env, plain.System, engine.Unlimited))
		trial := enginetest.Pose(t, sys, engine.Options{})
		got := trial.Check(Solver{MayTidy: true, memory: memory}.Feasible(trial.Env, trial.System, engine.Unlimited))
		if stats := &trial.Env.Stats; stats.Count("mip.subtrees.packed") < 10 || memory == 1 && stats.Count("mip.filed.bytes") == 0 {
			t.Errorf("with %d bytes, the counters are %v", memory, stats.Counters())
		}
		if got["branch"] != want["branch"] {
			t.Errorf("with %d bytes, the steps are %v, want %v", memory, got, want)
		}
	}
}

func TestPackedProofsServeOptimaAndBounds(t *testing.T) {
	s := Solver{MayTidy: true, memory: 1}
	for reals := range 2 {
		sys, costs := covering(3, reals)
		var work int64
		best := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
			defer func() { work = trial.Env.Work }()
			return s.Minimize(trial.Env, trial.System, objective)
		})
		early := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
			run := s.Start(trial.Env, trial.System, objective)
			run.Turn(work / 2)
			return run.Prove(engine.Unlimited)
		})
		if best.Status != linear.Optimal || early.Limit.Cmp(best.Limit) > 0 || early.rules["branch"] == 0 {
			t.Errorf("the optimum is %v, and the bound %v by %v", best.Limit, early.Limit, early.rules)
		}
	}
}

func TestPackedProofsWithoutAGuide(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		shape := enginetest.Shape{Columns: 3, Rows: 3, Coefficient: 1 << 57, Box: 2, Reals: true}
		requireDecided(t, Solver{MayTidy: true, memory: 1}, enginetest.Draw(t, shape), engine.Options{LP: engine.GuideNone})
	})
}
