package cube

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	. "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func withEachSimplex(t *testing.T, test func(t *testing.T, options engine.Options)) {
	for _, guide := range []engine.Guide{engine.GuideBuiltin, engine.GuideNone} {
		t.Run(engine.GuideNames()[guide], func(t *testing.T) { test(t, engine.Options{LP: guide}) })
	}
}

func open(low, high int64) linear.Range {
	r := Between(low, high)
	r.Lower.Strict, r.Upper.Strict = true, true
	return r
}

func TestPlacement(t *testing.T) {
	tests := []struct {
		name string
		sys  *linear.System
		by   string // the counter of the test that finds a point; empty if none does
	}{
		{"a cone", System("ii", Row(AtLeast(1), 100, -99), Row(AtLeast(1), -98, 99)), "cube.unit"},
		{"a strip that needs the room up to the next integer", System("ii", Row(Between(1, 7), 3, 4)), "cube.unit"},
		{"reals take no room", System("ir", Row(open(0, 2), 1, 1000), Row(Between(3, 9), 1, 0)), "cube.unit"},
		{"a small cube around a point", System("ii", Row(Between(46, 50), 11, 13), Row(Between(-6, -2), 7, -9)), "cube.largest"},
		{
			"a real that must follow the rounding",
			System("ir", Row(open(0, 1), 10, -7), Row(Between(5, 8), 0, 1)), "cube.largest",
		},
		{"an equation", System("iii", Row(Between(5, 5), 6, 10, 15), Row(AtLeast(100), 1, -1, 0)), "cube.unit"},
		{"divisibility", System("ii", Row(Between(3, 3), 1, -17), Row(Between(100, 160), 1, 0)), "cube.unit"},
		{"an equation with a real", System("iir", Row(Between(1, 1), 3, 5, 7), Row(AtLeast(9), 0, 0, 1)), "cube.unit"},
		{
			"implied equations", // 6x <= 10y + 2 <= 14z + 4 <= 6x
			System("iii", Row(AtMost(1), 3, -5, 0), Row(AtMost(1), 0, 5, -7), Row(AtMost(-2), -3, 0, 7), Row(AtLeast(50), 1)),
			"cube.equalities",
		},
		{"Pugh's parallelogram", System("ii", Row(Between(27, 45), 11, 13), Row(Between(-10, 4), 7, -9)), ""},
		{"the paper's lone point", System("ii", Row(AtMost(0), 3, -1), Row(AtLeast(2), 2, 1), Row(AtMost(1), -2, 1)), ""},
		{"equations with no integer solution", System("iii", Row(Between(0, 0), 1, -2, 0), Row(Between(1, 1), 1, 0, -2)), ""},
		{"no real point", System("ii", Row(AtLeast(3), 1, 1), Row(AtMost(0), 1, 0), Row(AtMost(0), 0, 1)), ""},
	}
	withEachSimplex(t, func(t *testing.T, options engine.Options) {
		for _, test := range tests {
			t.Run(test.name, func(t *testing.T) {
				trial := Pose(t, test.sys, options)
				outcome := Test(trial.Env, trial.System, engine.Unlimited)
				if test.by == "" {
					if outcome.Status != linear.Unknown {
						t.Errorf("got %v at %v", outcome.Status, outcome.Values)
					}
					return
				}
				trial.Check(outcome)
				if trial.Env.Stats.Count(test.by) == 0 {
					t.Errorf("no %s in %v", test.by, trial.Env.Stats.Counters())
				}
			})
		}
	})
}

func TestAgreesWithBruteForce(t *testing.T) {
	withEachSimplex(t, func(t *testing.T, options engine.Options) {
		rapid.Check(t, func(t *rapid.T) {
			trial := Pose(t, Draw(t, Shape{Columns: 4, Rows: 4, Coefficient: 9, Box: 5, Reals: true}), options)
			if outcome := Test(trial.Env, trial.System, engine.Unlimited); outcome.Status != linear.Unknown {
				if want := BruteForce(trial.System); outcome.Status != linear.Feasible || want != linear.Feasible {
					t.Fatalf("got %v, and %v by brute force, for\n%s", outcome.Status, want, trial.Source)
				}
				trial.Check(outcome)
			}
		})
	})
}

// widen moves the bounds of sys apart until the unit cube around centre fits.
func widen(sys *linear.System, centre []num.Rat) {
	for i := range sys.Len() {
		form, r := sys.Form(i), sys.Range(i)
		reach := num.Ratio(norm(sys, form), num.NewInt(2))
		r.Lower = linear.Bound{Value: form.Eval(centre).Sub(reach).Floor().Rat(), Lit: r.Lower.Lit}
		r.Upper = linear.Bound{Value: form.Eval(centre).Add(reach).Ceil().Rat(), Lit: r.Upper.Lit}
	}
}

// The cube may lie so far out that floats cannot tell its corners apart, or overflow.
func TestAUnitCubeIsNeverMissed(t *testing.T) {
	withEachSimplex(t, func(t *testing.T, options engine.Options) {
		rapid.Check(t, func(t *rapid.T) {
			sys := Draw(t, Shape{Columns: 6, Rows: 10, Coefficient: 50, Reals: true})
			distance := num.NewInt(1)
			for range rapid.SampledFrom([]int{0, 1, 2, 4, 70}).Draw(t, "distance") {
				distance = distance.Mul(num.NewInt(100_003))
			}
			centre := make([]num.Rat, len(sys.Columns))
			for v := range centre {
				centre[v] = num.NewRat(rapid.Int64Range(-99, 99).Draw(t, "sixths"), 6).MulInt(distance)
			}
			widen(sys, centre)
			trial := Pose(t, sys, options)
			trial.Check(Test(trial.Env, trial.System, engine.Unlimited))
		})
	})
}

// cone returns a dense random system of infinite lattice width, with every
// fifth column real if mixed.
func cone(columns int, mixed bool) *linear.System {
	random := rand.New(rand.NewPCG(uint64(columns), 1))
	sys := &linear.System{}
	for v := range columns {
		sys.Columns = append(sys.Columns, linear.Column{Integer: !mixed || v%5 != 4})
	}
	for range columns + columns/8 {
		coefs := make([]int64, columns)
		for v := range coefs {
			coefs[v] = random.Int64N(41) - 20
		}
		coefs[0] = -1 // every row falls along the first column
		sys.Rows = append(sys.Rows, Row(AtMost(random.Int64N(41)-20), coefs...))
	}
	return sys
}

func TestBudgetAndStop(t *testing.T) {
	withEachSimplex(t, func(t *testing.T, options engine.Options) {
		sys := cone(30, true)
		for v := range sys.Columns[1:] {
			sys.Columns[1+v].Lower = At(int64(v))
		}
		sys.Rows = append(sys.Rows, Row(AtLeast(1), 0, 1, -1))
		env := &engine.Env{Options: options}
		if got := Test(env, sys, 100).Status; got != linear.Unknown {
			t.Errorf("with no budget to speak of: %v", got)
		}
		if got := Test(env, sys, engine.Unlimited); got.Status != linear.Feasible || !sys.Satisfied(got.Values) {
			t.Errorf("with no limit: %v", got.Status)
		}
		env.Stop.Store(true)
		if got := Test(env, sys, engine.Unlimited).Status; got != linear.Unknown {
			t.Errorf("when stopped: %v", got)
		}
	})
}

func BenchmarkCone(b *testing.B) {
	for _, mixed := range []bool{false, true} {
		b.Run(fmt.Sprint("mixed=", mixed), func(b *testing.B) {
			sys, env := cone(45, mixed), &engine.Env{}
			for b.Loop() {
				Test(env, sys, engine.Unlimited)
			}
			b.ReportMetric(float64(env.Work)/float64(b.N), "work/op")
		})
	}
}
