package mip

import (
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/num"
)

func TestARootThatIsCutShortHasABound(t *testing.T) {
	const size = 250
	random := rand.New(rand.NewPCG(4, 0))
	sys, costs := &linear.System{}, make([]int64, size)
	for j := range size {
		sys.Columns = append(sys.Columns, linear.Column{Integer: j%2 == 0, Range: enginetest.AtLeast(0)})
		coefs := make([]int64, size)
		for range 10 {
			coefs[random.IntN(size)] = 1 + random.Int64N(99)
		}
		sys.Rows, costs[j] = append(sys.Rows, enginetest.Row(enginetest.AtLeast(1000), coefs...)), 1+random.Int64N(99)
	}
	trial := enginetest.Pose(t, sys, engine.Options{})
	relaxed := lp.Minimize(trial.Env, trial.System, objectiveOf(trial, costs...)).Value
	var last num.Rat
	rises := 0
	for work := int64(40_000); work < 300_000; work += work / 2 {
		limit := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
			run := Solver{}.Start(trial.Env, trial.System, objective)
			run.Turn(work)
			return run.Prove(engine.Unlimited)
		}).Limit
		if limit.Cmp(last) > 0 && limit.Float64() < 0.999*relaxed.Float64() {
			last, rises = limit, rises+1
		}
	}
	if rises < 2 {
		t.Errorf("only %d bounds fell short of the relaxation's", rises)
	}
}
