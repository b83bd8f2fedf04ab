package whole

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// drawSystem has three integer columns and two real ones, in rows of the shapes that can be rounded.
func drawSystem(t *rapid.T) *linear.System {
	small := rapid.Int64Range(-4, 4)
	sys := enginetest.System("iiirr")
	for j := range sys.Columns {
		sys.Columns[j].Range = enginetest.Between(-2, 3)
	}
	for range rapid.IntRange(1, 4).Draw(t, "rows") {
		a := rapid.Int64Range(1, 3).Draw(t, "coef")
		reals := rapid.SampledFrom([][]int64{{a, 0}, {0, -a}, {a, -a}}).Draw(t, "reals")
		form := enginetest.Form(append(rapid.SliceOfN(small, 3, 3).Draw(t, "integers"), reals...)...)
		bound := linear.Bound{Value: num.NewRat(small.Draw(t, "bound"), 2), Lit: 1}
		sys.Restrict(form, rapid.SampledFrom([]linear.Range{{Lower: bound}, {Upper: bound}}).Draw(t, "side"), num.Rat{})
	}
	return sys
}

func TestRoundingKeepsTheOptimumAndItsProof(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sys, sign := drawSystem(t), rapid.SampledFrom([]int64{1, -1}).Draw(t, "sign")
		form := enginetest.Form(rapid.Int64Range(-2, 2).Draw(t, "cost"), 0, 0, sign, sign*rapid.Int64Range(0, 2).Draw(t, "other"))
		best := enginetest.Pose(t, sys, engine.Options{})
		goal := linear.Objective{Form: form, Term: best.Env.Sum(best.System.Columns, form), Scale: num.Whole(1)}
		want := mip.Solver{}.Start(best.Env, best.System, goal).Turn(engine.Unlimited)

		trial := enginetest.Pose(t, sys, engine.Options{})
		env := trial.Env
		goal.Term = env.Sum(trial.System.Columns, form)
		r := round(env, trial.System, goal)
		got := r.restore(mip.Solver{}.Start(env, &r.System, r.objective).Turn(engine.Unlimited))
		if got.Status != want.Status || got.Value.Cmp(want.Value) != 0 || got.Values != nil && !trial.System.Satisfied(got.Values) {
			t.Fatalf("got %v %v at %v, want %v %v, for\n%s", got.Status, got.Value, got.Values, want.Status, want.Value, trial.Source)
		}
		if got.Status == linear.Infeasible {
			trial.Check(got)
			return
		}
		// The checker verifies a step that has been written, whether the claim needs it or not.
		env.Log.Keep(got.Step)
		env.Log.Tidy()
		trial.Check(linear.Outcome{Status: linear.Feasible, Values: got.Values})
		if slices.ContainsFunc(got.Used, func(l format.Lit) bool { return r.origins[l].lit != 0 && r.origins[l].lit != l }) {
			t.Fatalf("the refutation assumes a rounded bound of\n%s", trial.Source)
		}
	})
}

func TestOtherShapesAreLeftAlone(t *testing.T) {
	strict := enginetest.AtLeast(0)
	strict.Lower.Strict = true
	for name, c := range map[string]struct {
		row  linear.Row
		goal linear.Form
	}{
		"a sum of reals":     {enginetest.Row(enginetest.AtLeast(1), 1, 1, 1), enginetest.Form(0, 1, 0)},
		"a strict bound":     {enginetest.Row(strict, 1, 1, 0), enginetest.Form(0, 1, 0)},
		"a fine grid":        {enginetest.Row(enginetest.AtLeast(0), 1, 1009, 0), enginetest.Form(0, 1, 0)},
		"a definition":       {enginetest.Row(enginetest.Between(1, 1), 1, 2, 0), enginetest.Form(0, 1, 0)},
		"costs of two signs": {enginetest.Row(enginetest.AtLeast(0), 1, 1, -1), enginetest.Form(0, 1, -1)},
	} {
		trial := enginetest.Pose(t, enginetest.System("irr", c.row), engine.Options{})
		if round(trial.Env, trial.System, linear.Objective{Form: c.goal}) != nil {
			t.Errorf("%s is rounded", name)
		}
	}
}
