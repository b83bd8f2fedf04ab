package shrink

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	lt "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/integer/branch"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func pose(t lt.T, sys *linear.System) (*lt.Trial, *derive.Problem) {
	trial := lt.Pose(t, sys, engine.Options{})
	return trial, derive.NewProblem(trial.Env, trial.System, nil)
}

// reduceAndSolve applies every reduction for as long as one applies.
func reduceAndSolve(p *derive.Problem) derive.Result {
	reduction, found := Equalities(p, engine.Unlimited)
	if !found {
		reduction, found = Columns(p)
	}
	switch {
	case !found:
		return branch.Complete(p, 1<<30)
	case reduction.Problem == nil:
		return reduction.Result
	}
	result := reduceAndSolve(reduction.Problem)
	if result.Status == linear.Feasible {
		result.Point = reduction.Lift(result.Point)
	}
	return result
}

func TestReductionsCarryAnswersBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sys := lt.Draw(t, lt.Shape{Columns: 5, Rows: 5, Coefficient: 6, Reals: true})
		for range rapid.IntRange(0, 2).Draw(t, "twins") {
			v, twin := linear.Var(rapid.IntRange(0, len(sys.Columns)-1).Draw(t, "column")), linear.Var(len(sys.Columns))
			sign := num.NewInt(rapid.SampledFrom([]int64{1, -1}).Draw(t, "sign"))
			bounds := rapid.SampledFrom([]linear.Range{{}, lt.AtLeast(2), lt.AtMost(-3)}).Draw(t, "bounds")
			sys.Columns = append(sys.Columns, linear.Column{Integer: sys.Columns[v].Integer, Range: bounds})
			for r, row := range sys.Rows {
				if coef := row.Form.Coef(v); !coef.IsZero() {
					sys.Rows[r].Form = append(row.Form, linear.Entry{Var: twin, Coef: coef.Mul(sign)})
				}
			}
		}
		trial, p := pose(t, sys)
		trial.Check(p.Ledger.Outcome(reduceAndSolve(p)))
	})
}

func TestEqualitiesTighten(t *testing.T) {
	// x = 4y, so 1 <= x + 8z <= 9 says that y + 2z is 1 or 2.
	_, p := pose(t, lt.System("iii", lt.Row(lt.Between(0, 0), 1, -4), lt.Row(lt.Between(1, 9), 1, 0, 8)))
	reduction, _ := Equalities(p, engine.Unlimited)
	row := reduction.Problem.Rows[0]
	if !row.Form.Equal(lt.Form(1, 2)) || row.Lower.Value.Cmp(num.Whole(1)) != 0 || row.Upper.Value.Cmp(num.Whole(2)) != 0 {
		t.Errorf("got %v <= %v <= %v", row.Lower.Value, row.Form, row.Upper.Value)
	}
}

func TestColumnsMergesADifference(t *testing.T) {
	sys := lt.System("iii", lt.Row(lt.Between(0, 1), 3, -3, 5), lt.Row(lt.Between(0, 1), 2, -2, -7))
	sys.Columns[0].Range, sys.Columns[1].Range = lt.AtLeast(0), lt.AtLeast(0)
	_, p := pose(t, sys)
	if reduction, found := Columns(p); !found || len(reduction.Problem.Columns) != 2 || bounded(reduction.Problem.Range(0)) {
		t.Errorf("got %+v, want two free columns", reduction.Problem)
	}
}

func TestFixedColumnsDoNotConnect(t *testing.T) {
	sys := lt.System("iiii", lt.Row(lt.AtLeast(9), 1, 1), lt.Row(lt.AtLeast(9), 1, 0, 1), lt.Row(lt.AtMost(9), 1, 0, 0, 1))
	sys.Columns[0].Range = lt.Between(2, 2)
	_, p := pose(t, sys)
	if _, open := Unsolved(p); len(open) != 2 {
		t.Errorf("got %v, want the two rows that fail at 0, apart", open)
	}
}
