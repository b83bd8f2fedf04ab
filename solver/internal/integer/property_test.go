package integer_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
)

const ample = 1 << 31

var searchers = []engine.Kind{engine.Auto, engine.Branch, engine.Cuts, engine.Hermite, engine.Lattice}

func name(kind engine.Kind) string { return engine.Names()[kind] }

// decide runs one kind, and has the checker verify any answer.
func decide(t enginetest.T, sys *linear.System, kind engine.Kind, budget int64) (linear.Outcome, map[string]int) {
	t.Helper()
	trial := enginetest.Pose(t, sys, engine.Options{Engine: kind})
	outcome := integer.New(trial.Env).Decide(trial.System, nil, budget)
	if outcome.Status == linear.Unknown && budget < ample {
		return outcome, nil
	}
	return outcome, trial.Check(outcome)
}

func TestEnginesAgreeWithBruteForce(t *testing.T) {
	for _, shape := range []enginetest.Shape{
		{Columns: 4, Rows: 6, Coefficient: 12, Box: 4},
		{Columns: 5, Rows: 7, Coefficient: 9, Box: 3, Reals: true},
		{Columns: 3, Rows: 4, Coefficient: 1 << 58, Box: 6, Reals: true},
	} {
		rapid.Check(t, func(t *rapid.T) {
			sys := enginetest.Draw(t, shape)
			want := enginetest.BruteForce(sys)
			for _, kind := range searchers {
				if got, _ := decide(t, sys, kind, ample); got.Status != want {
					t.Fatalf("%s says %v, brute force %v", name(kind), got.Status, want)
				}
			}
		})
	}
}

func TestEnginesAgreeOnUnboundedSystems(t *testing.T) {
	for _, shape := range []enginetest.Shape{
		{Columns: 5, Rows: 5, Coefficient: 20},
		{Columns: 6, Rows: 7, Coefficient: 12, Reals: true},
		{Columns: 4, Rows: 4, Coefficient: 1 << 40, Reals: true},
	} {
		rapid.Check(t, func(t *rapid.T) {
			sys := enginetest.Draw(t, shape)
			want, _ := decide(t, sys, engine.Auto, ample)
			for _, kind := range searchers[1:] {
				if got, _ := decide(t, sys, kind, 1<<18); got.Status != linear.Unknown && got.Status != want.Status {
					t.Fatalf("%s says %v, auto %v", name(kind), got.Status, want.Status)
				}
			}
		})
	}
}
