//go:build glpk

package glpk_test

import (
	"slices"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/glpk"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
)

func TestAnswerIsCertifiedDespiteError(t *testing.T) {
	sys := &linear.System{
		Columns: slices.Repeat([]linear.Column{{Integer: true, Range: enginetest.Between(0, 1)}}, 14),
		Rows: []linear.Row{
			enginetest.Row(enginetest.Between(300, 300), 41, 17, 63, 29, 88, 5, 52, 71, 36, 94, 13, 47, 22, 59),
			enginetest.Row(enginetest.Between(333, 333), 8, 77, 31, 65, 12, 93, 44, 26, 81, 19, 57, 38, 69, 3),
			enginetest.Row(enginetest.Between(311, 311), 55, 9, 84, 21, 40, 67, 15, 98, 33, 6, 72, 49, 27, 61),
		},
	}
	for call, wantErrors := range map[int]int64{0: 0, 1: 1, 4: 1} {
		trial := enginetest.Pose(t, sys, engine.Options{})
		stats := &trial.Env.Stats
		out := mip.Solver{Guide: glpk.Saboteur{Call: call, Stats: stats}}.Feasible(trial.Env, trial.System, engine.Unlimited)
		trial.Check(out)
		if stats.Count("glpk.errors") != wantErrors {
			t.Errorf("with an error at call %d, the counters are %v", call, stats.Counters())
		}
	}
}
