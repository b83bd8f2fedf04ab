package branch

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	lt "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func pose(t lt.T, sys *linear.System) (*lt.Trial, *derive.Problem) {
	trial := lt.Pose(t, sys, engine.Options{})
	return trial, derive.NewProblem(trial.Env, trial.System, nil)
}

func TestCompleteDecidesUnboundedSystems(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trial, p := pose(t, lt.Draw(t, lt.Shape{Columns: 5, Rows: 6, Coefficient: 9, Reals: rapid.Bool().Draw(t, "reals")}))
		trial.Check(p.Ledger.Outcome(Complete(p, 1<<30)))
	})
}

func TestRecessionFindsImpliedBounds(t *testing.T) {
	// A triangle in x-z and y-z, and a half-space that leaves the prism over it endless one way.
	_, p := pose(t, lt.System("iii",
		lt.Row(lt.AtLeast(0), 1, 0, -1), lt.Row(lt.AtLeast(0), 0, 1, -1), lt.Row(lt.AtMost(5), 1, 1, -2), lt.Row(lt.AtMost(0), 1, 1, 1)))
	bounded, ray := recession(p, engine.Unlimited)
	if len(bounded) != 3 || ray[0].Sign() >= 0 || ray[0].Cmp(ray[1]) != 0 || ray[0].Cmp(ray[2]) != 0 {
		t.Errorf("bounded %v and ray %v, want the triangle's rows and a multiple of (-1, -1, -1)", bounded, ray)
	}
}

// Presolve would take the equalities out first; here the cuts meet them.
func TestCutsAreCertifiedWithoutPresolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sys := lt.Draw(t, lt.Shape{Columns: 4, Rows: 6, Coefficient: 15, Box: 5, Reals: true})
		for _, advisor := range []func(*derive.Problem) Advisor{Gomory, Hermite} {
			trial, p := pose(t, sys)
			trial.Check(p.Ledger.Outcome(Search(p, advisor(p), 1<<30)))
		}
	})
}

func TestFitRealsKeepsTheIntegers(t *testing.T) {
	_, p := pose(t, lt.System("ir", lt.Row(lt.Between(1, 1), 1, 3), lt.Row(lt.AtLeast(0), 1, 1)))
	if point := FitReals(p, []num.Rat{num.Whole(2), {}}, engine.Unlimited); point == nil || point[1].Cmp(num.NewRat(-1, 3)) != 0 {
		t.Errorf("got %v, want (2, -1/3)", point)
	}
	if point := FitReals(p, []num.Rat{num.Whole(-1), {}}, engine.Unlimited); point != nil {
		t.Errorf("got %v, want none", point)
	}
}

// Splits next to the point creep along this strip one step a level, for thousands of levels.
func TestLongStripsAreBisected(t *testing.T) {
	sys := lt.System("ii", lt.Row(lt.Between(1, 1), 9001, -9000))
	for _, bounds := range []linear.Range{lt.AtLeast(2), lt.AtMost(0), lt.Between(2, 9000)} {
		sys.Columns[0].Range = bounds
		trial, p := pose(t, sys)
		trial.Check(p.Ledger.Outcome(Search(p, nil, 1<<25)))
	}
}
