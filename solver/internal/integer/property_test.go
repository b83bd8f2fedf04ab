package integer_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/lineartest"
)

const ample = 1 << 31

var searchers = []linear.Engine{linear.EngineAuto, linear.EngineBranch, linear.EngineCuts, linear.EngineHermite, linear.EngineLattice}

func name(engine linear.Engine) string { return linear.EngineNames()[engine] }

// decide runs one engine, and has the checker verify any answer.
func decide(t lineartest.T, sys *linear.System, engine linear.Engine, budget int64) (linear.Outcome, map[string]int) {
	t.Helper()
	trial := lineartest.Pose(t, sys, linear.Options{Engine: engine})
	outcome := integer.New(trial.Env).Decide(trial.System, nil, budget)
	if outcome.Status == linear.Unknown && budget < ample {
		return outcome, nil
	}
	return outcome, trial.Check(outcome)
}

func TestEnginesAgreeWithBruteForce(t *testing.T) {
	for _, shape := range []lineartest.Shape{
		{Columns: 4, Rows: 6, Coefficient: 12, Box: 4},
		{Columns: 5, Rows: 7, Coefficient: 9, Box: 3, Reals: true},
		{Columns: 3, Rows: 4, Coefficient: 1 << 58, Box: 6, Reals: true},
	} {
		rapid.Check(t, func(t *rapid.T) {
			sys := lineartest.Draw(t, shape)
			want := lineartest.BruteForce(sys)
			for _, engine := range searchers {
				if got, _ := decide(t, sys, engine, ample); got.Status != want {
					t.Fatalf("%s says %v, brute force %v", name(engine), got.Status, want)
				}
			}
		})
	}
}

func TestEnginesAgreeOnUnboundedSystems(t *testing.T) {
	for _, shape := range []lineartest.Shape{
		{Columns: 5, Rows: 5, Coefficient: 20},
		{Columns: 6, Rows: 7, Coefficient: 12, Reals: true},
		{Columns: 4, Rows: 4, Coefficient: 1 << 40, Reals: true},
	} {
		rapid.Check(t, func(t *rapid.T) {
			sys := lineartest.Draw(t, shape)
			want, _ := decide(t, sys, linear.EngineAuto, ample)
			for _, engine := range searchers[1:] {
				if got, _ := decide(t, sys, engine, 1<<18); got.Status != linear.Unknown && got.Status != want.Status {
					t.Fatalf("%s says %v, auto %v", name(engine), got.Status, want.Status)
				}
			}
		})
	}
}
