package lp

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func TestTheCheckerAcceptsOutcomes(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sys := enginetest.Draw(t, enginetest.Shape{Columns: 6, Rows: 9, Coefficient: 40, Box: 2, Reals: true})
		for j := range sys.Columns {
			sys.Columns[j].Integer = false
		}
		guide := rapid.SampledFrom([]engine.Guide{engine.GuideBuiltin, engine.GuideNone}).Draw(t, "guide")
		trial := enginetest.Pose(t, sys, engine.Options{LP: guide})
		trial.Check(Feasible(trial.Env, trial.System))
	})
}

func TestLongMultipliersOfColumnsAreLeftToTheChecker(t *testing.T) {
	for _, test := range []struct{ bits, boxes int }{{1, 0}, {400, 1}} {
		// A sum of non-negative terms is to be negative.
		sys, row := new(linear.System), linear.Row{Range: enginetest.AtMost(-1)}
		for j := range 10 {
			sys.Columns = append(sys.Columns, linear.Column{Range: enginetest.AtLeast(0)})
			row.Form = append(row.Form, linear.Entry{Var: linear.Var(j), Coef: powerOfTwo(test.bits).Add(num.NewInt(int64(j)))})
		}
		sys.Rows = []linear.Row{row}
		trial := enginetest.Pose(t, sys, engine.Options{})
		if steps := trial.Check(Feasible(trial.Env, trial.System)); steps["farkas"] != 1 || steps["and-intro"] != test.boxes {
			t.Errorf("with %d bits the steps are %v, want %d of and-intro", test.bits, steps, test.boxes)
		}
	}
}
