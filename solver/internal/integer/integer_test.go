package integer_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	lt "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func parallelogram() *linear.System {
	return lt.System("ii", lt.Row(lt.Between(27, 45), 11, 13), lt.Row(lt.Between(-10, 4), 7, -9))
}

// prism has no point, and its relaxation is endless along (1, 1, 1).
func prism() *linear.System {
	return lt.System("iii", lt.Row(lt.AtLeast(1), 5, -1, -4), lt.Row(lt.AtLeast(1), -1, 5, -4), lt.Row(lt.AtMost(4), 2, 3, -5))
}

// rhombus is long, thin and empty. If mixed, its second column is real and close to a third.
func rhombus(scale int64, mixed bool) *linear.System {
	rows := []linear.Row{
		lt.Row(lt.Between(0, scale-1), 283*scale, -245*scale-1),
		lt.Row(lt.Between(1, scale), 283*scale+1, -245*scale),
	}
	if !mixed {
		return lt.System("ii", rows...)
	}
	near := lt.Row(lt.Between(0, 0), 0, 1, -1)
	near.Lower.Value, near.Upper.Value = num.NewRat(-1, 246*scale), num.NewRat(1, 246*scale)
	return lt.System("iri", append(rows, near)...)
}

// thinSimplex has n sparse rows, and one more that is nearly their negated sum, with large weights.
func thinSimplex(seed uint64, n int, reals bool) *linear.System {
	random := rand.New(rand.NewPCG(seed, 1))
	sys := &linear.System{Columns: make([]linear.Column, n)}
	var sum linear.Form
	var limit int64
	for v := range n {
		sys.Columns[v].Integer = !reals || v%5 != 0
		coefs := make([]int64, n)
		for j := range coefs {
			coefs[j] = []int64{0, 0, 0, 1, -1, 2}[random.IntN(6)]
		}
		coefs[v] = 1
		bound, weight := random.Int64N(3)-1, 1+random.Int64N(9999)
		sys.Rows = append(sys.Rows, lt.Row(lt.AtMost(bound), coefs...))
		sum, limit = linear.Combine(num.NewInt(1), sum, num.NewInt(weight), lt.Form(coefs...)), limit+weight*bound
	}
	sum, content := sum.Primitive()
	last := linear.Row{Form: sum, Range: lt.AtLeast(0)}
	last.Lower.Value = num.Ratio(num.NewInt(limit-2000*int64(n)), content).Ceil().Rat()
	sys.Rows = append(sys.Rows, last)
	return sys
}

// hiddenLine has a point, and is bounded in all directions but one, which no short vector is near.
func hiddenLine(n int) *linear.System {
	random := rand.New(rand.NewPCG(7, 1))
	sys := &linear.System{Columns: slices.Repeat([]linear.Column{{Integer: true}}, n)}
	for v := range n - 1 {
		coefs := make([]int64, n)
		for j := range coefs {
			coefs[j] = random.Int64N(9) - 4
		}
		coefs[v] = 1
		sys.Rows = append(sys.Rows, lt.Row(lt.Between(coefs[0]+7*coefs[n-1], coefs[0]+7*coefs[n-1]+1), coefs...))
	}
	return sys
}

// slacked writes each column as the difference of two that are not negative.
func slacked(sys *linear.System) *linear.System {
	split := &linear.System{}
	for _, c := range sys.Columns {
		c.Range = lt.AtLeast(0)
		split.Columns = append(split.Columns, c, c)
	}
	for _, row := range sys.Rows {
		var form linear.Form
		for _, e := range row.Form {
			form = append(form, linear.Entry{Var: 2 * e.Var, Coef: e.Coef}, linear.Entry{Var: 2*e.Var + 1, Coef: e.Coef.Neg()})
		}
		split.Rows = append(split.Rows, linear.Row{Form: form, Range: row.Range})
	}
	return split
}

func TestEachEngineWritesItsOwnSteps(t *testing.T) {
	for _, test := range []struct {
		engine engine.Kind
		rules  []string
	}{
		{engine.Branch, []string{"branch"}},
		{engine.Cuts, []string{"gomory", "mir"}},
		{engine.Hermite, []string{"gomory"}},
		{engine.Lattice, []string{"branch"}},
		{engine.Omega, []string{"dark-shadow"}},
		{engine.MIP, []string{"farkas"}},
	} {
		outcome, steps := decide(t, parallelogram(), test.engine, ample)
		if outcome.Status != linear.Infeasible || !slices.ContainsFunc(test.rules, func(rule string) bool { return steps[rule] > 0 }) {
			t.Errorf("%s: %v by %v, want a refutation by %v", name(test.engine), outcome.Status, steps, test.rules)
		}
	}
}

// Plain branching finishes none of these within the budget.
func TestHardShapes(t *testing.T) {
	const budget = 1 << 24
	thin := []engine.Kind{engine.Auto, engine.Lattice, engine.Hermite}
	for _, test := range []struct {
		name    string
		sys     *linear.System
		engines []engine.Kind
		want    linear.Status
	}{
		{"prism", prism(), thin, linear.Infeasible},
		{"slacked prism", slacked(prism()), thin[:2], linear.Infeasible},
		{"rhombus", rhombus(1e7, false), thin, linear.Infeasible},
		{"rhombus beyond floats", rhombus(1e16, false), thin, linear.Infeasible},
		{"mixed rhombus", rhombus(1e15, true), thin, linear.Infeasible},
		{"hidden line", hiddenLine(30), thin[:2], linear.Feasible},
		{"parity", lt.System("iii", lt.Row(lt.Between(0, 0), 1, -2, 0), lt.Row(lt.Between(1, 1), 1, 0, -2)), searchers[2:], linear.Infeasible},
		{"remainder", lt.System("iri", lt.Row(lt.Between(0, 0), 8, -1, 0), lt.Row(lt.Between(1, 3), 0, 1, -4)), searchers[2:], linear.Infeasible},
	} {
		for _, kind := range test.engines {
			if got, _ := decide(t, test.sys, kind, budget); got.Status != test.want {
				t.Errorf("%s by %s: %v, want %v", test.name, name(kind), got.Status, test.want)
			}
		}
	}
}

func TestThinSimplicesAreDecided(t *testing.T) {
	count := map[linear.Status]int{}
	for seed := range uint64(24) {
		got, _ := decide(t, thinSimplex(seed, 18, seed%2 == 1), engine.Lattice, 1<<23)
		count[got.Status]++
	}
	if count[linear.Unknown] > 0 || count[linear.Feasible] == 0 || count[linear.Infeasible] == 0 {
		t.Errorf("got %v, want both answers and no other", count)
	}
}

func TestRefutationUsesOnlyItsComponent(t *testing.T) {
	sys := parallelogram()
	sys.Columns = append(sys.Columns, lt.System("ii").Columns...)
	sys.Rows = append(sys.Rows, lt.Row(lt.Between(5, 5), 0, 0, 2, 3))
	for _, kind := range searchers {
		if got, _ := decide(t, sys, kind, ample); got.Status != linear.Infeasible || len(got.Used) != 4 {
			t.Errorf("%s: %v using %d bounds, want the 4 of the parallelogram", name(kind), got.Status, len(got.Used))
		}
	}
}

func TestBudgetAndStopAreHonoured(t *testing.T) {
	const budget = 200_000
	for _, kind := range searchers {
		for _, stopped := range []bool{false, true} {
			trial := lt.Pose(t, thinSimplex(1, 60, false), engine.Options{Engine: kind})
			trial.Env.Stop.Store(stopped)
			terms := trial.Env.Terms.Len()
			got := integer.New(trial.Env).Decide(trial.System, nil, budget)
			if got.Status != linear.Unknown || trial.Env.Work > 3*budget || stopped && trial.Env.Work > 0 {
				t.Errorf("%s: %v after %d work", name(kind), got.Status, trial.Env.Work)
			}
			if made := trial.Env.Terms.Len() - terms; made > 0 && kind != engine.Auto {
				t.Errorf("%s gave up, but made %d terms", name(kind), made)
			}
		}
	}
}

// The slice in hand starts again, so each budget must be enough for one.
func TestSmallBudgetsAddUp(t *testing.T) {
	sys := thinSimplex(3, 26, false)
	whole := lt.Pose(t, sys, engine.Options{Engine: engine.Lattice})
	whole.Check(integer.New(whole.Env).Decide(whole.System, nil, ample))

	trial := lt.Pose(t, sys, engine.Options{Engine: engine.Lattice})
	solver := integer.New(trial.Env)
	var outcome linear.Outcome
	calls := 0
	for ; outcome.Status == linear.Unknown && calls < 20; calls++ {
		outcome = solver.Decide(trial.System, nil, whole.Env.Work/4)
	}
	if trial.Check(outcome); calls < 2 {
		t.Error("one quarter of the work was enough")
	}
}

func BenchmarkDecide(b *testing.B) {
	for _, test := range []struct {
		name string
		sys  *linear.System
	}{
		{"simplex", thinSimplex(2, 20, false)},
		{"mixed-simplex", thinSimplex(2, 20, true)},
		{"slacked-simplex", slacked(thinSimplex(2, 20, false))},
		{"rhombus", rhombus(1e11, true)},
		{"hidden-line", hiddenLine(40)},
	} {
		b.Run(test.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				if integer.New(&engine.Env{}).Decide(test.sys, nil, ample).Status == linear.Unknown {
					b.Fatal("no answer")
				}
			}
		})
	}
}
