package omega

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	. "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func parallelogram() *linear.System {
	return System("ii", Row(Between(27, 45), 11, 13), Row(Between(-10, 4), 7, -9))
}

// rhombus has no integer point, and ranges of width values; width is a power of ten.
func rhombus(width int64) *linear.System {
	a, b := 271*width, 245*width
	return System("ii", Row(Between(0, width-1), a, -b-1), Row(Between(1, width), a+1, -b))
}

// open returns the range strictly between two numbers.
func open(low, high int64) linear.Range {
	r := Between(low, high)
	r.Lower.Strict, r.Upper.Strict = true, true
	return r
}

func TestDecide(t *testing.T) {
	const wide = 1<<62 + 1
	tests := []struct {
		name   string
		sys    *linear.System
		want   linear.Status
		rules  []string
		barred []string
	}{
		{name: "no bounds", sys: System("ir"), want: linear.Feasible},
		{
			name: "Pugh's parallelogram", sys: parallelogram(), want: linear.Infeasible,
			rules: []string{"real-shadow", "dark-shadow", "gray-shadow"},
		},
		{name: "parallelogram with a real side", sys: System("ri", parallelogram().Rows...), want: linear.Feasible},
		{
			name: "one lattice point", want: linear.Feasible,
			sys: System("ii", Row(AtMost(0), 3, -1), Row(AtLeast(2), 2, 1), Row(AtMost(1), -2, 1)),
		},
		{
			name: "unit coefficients are projected exactly", want: linear.Infeasible,
			sys:   System("ii", Row(AtLeast(1), 1, -3), Row(AtMost(2), 1, 3), Row(AtLeast(1), 0, 1)),
			rules: []string{"real-shadow"}, barred: []string{"dark-shadow", "gray-shadow"},
		},
		{
			name: "endless prism", want: linear.Infeasible,
			sys: System("iii", Row(AtLeast(1), 5, -1, -4), Row(AtLeast(1), -1, 5, -4), Row(AtMost(4), 2, 3, -5)),
		},
		{
			name: "equations with no unit coefficient", want: linear.Feasible,
			sys: System("iii", Row(Between(17, 17), 7, 12, 31), Row(Between(7, 7), 3, 5, 14), Row(Between(1, 40), 1)),
		},
		{
			name: "equations that clash in parity", want: linear.Infeasible,
			sys:    System("iii", Row(Between(0, 0), 3, -2, 0), Row(Between(1, 1), 5, 0, -4)),
			barred: []string{"dark-shadow", "gray-shadow"},
		},
		{
			name: "a strict cycle of reals", want: linear.Infeasible,
			sys: System("rrr", Row(AtMost(0), 1, -1, 0), Row(AtMost(0), 0, 1, -1), Row(open(0, 1), 1, 0, -1)),
		},
		{
			name: "a real that is whole and not whole", want: linear.Infeasible,
			sys: System("rii", Row(Between(0, 0), 1, -2, 0), Row(open(0, 1), 3, 0, -1)),
		},
		{
			name: "a real in a narrow open range", want: linear.Feasible,
			sys: System("ri", Row(open(0, 1), 1_000_003, -1), Row(Between(5, 5), 0, 1)),
		},
		{
			name: "numbers beyond a word", want: linear.Feasible,
			sys: System("iii", Row(Between(1, 1), wide, -(wide-2), 0), Row(Between(3, 3), 0, wide, -(wide-4))),
		},
		{name: "bounds that cross", sys: System("ii", Row(Between(3, 2), 2, 5)), want: linear.Infeasible},
	}
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			trial := Pose(t, test.sys, engine.Options{})
			outcome := New(trial.Env).Decide(trial.System, engine.Unlimited)
			if outcome.Status != test.want {
				t.Fatalf("got %v, want %v", outcome.Status, test.want)
			}
			steps := trial.Check(outcome)
			for _, rule := range slices.Concat(test.rules, test.barred) {
				if used := steps[rule] > 0; used != slices.Contains(test.rules, rule) {
					t.Errorf("%d steps by %s", steps[rule], rule)
				}
			}
		})
	}
}

func TestAgreesWithBruteForce(t *testing.T) {
	for _, reals := range []bool{false, true} {
		rapid.Check(t, func(t *rapid.T) {
			trial := Pose(t, Draw(t, Shape{Columns: 4, Rows: 5, Coefficient: 12, Box: 4, Reals: reals}), engine.Options{})
			outcome := New(trial.Env).Decide(trial.System, engine.Unlimited)
			if want := BruteForce(trial.System); outcome.Status != want {
				t.Fatalf("got %v, want %v, for\n%s", outcome.Status, want, trial.Source)
			}
			trial.Check(outcome)
		})
	}
}

func TestUnboundedSystemsAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trial := Pose(t, Draw(t, Shape{Columns: 4, Rows: 5, Coefficient: 12, Reals: true}), engine.Options{})
		trial.Check(New(trial.Env).Decide(trial.System, engine.Unlimited))
	})
}

// asserted returns sys with only the bounds on a trail, each of which is
// twice a shared index, plus 1 for an upper bound.
func asserted(sys *linear.System, trail []int) *linear.System {
	part := &linear.System{Columns: slices.Clone(sys.Columns), Rows: slices.Clone(sys.Rows)}
	for i := range sys.Len() {
		r := part.Range(i)
		for side, b := range []*linear.Bound{&r.Lower, &r.Upper} {
			if b.Order = int32(slices.Index(trail, 2*i+side)); b.Order < 0 {
				*b = linear.Bound{}
			}
		}
	}
	return part
}

// One solver sees bounds come and go, with searches cut short in between, and
// must answer as a new one does.
func TestBoundsArriveAndAreRetracted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trial := Pose(t, Draw(t, Shape{Columns: 4, Rows: 5, Coefficient: 12, Reals: true}), engine.Options{})
		all := make([]int, 2*trial.System.Len())
		for i := range all {
			all[i] = i
		}
		solver := New(trial.Env)
		var trail []int
		var outcome linear.Outcome
		for rounds := rapid.IntRange(1, 8).Draw(t, "rounds"); rounds > 0; rounds-- {
			trail = trail[:len(trail)-rapid.IntRange(0, len(trail)).Draw(t, "retracted")]
			for _, bound := range rapid.Permutation(all).Draw(t, "arrivals") {
				if !slices.Contains(trail, bound) && rapid.IntRange(0, 4).Draw(t, "skip") < 4 {
					trail = append(trail, bound)
				}
			}
			sys := asserted(trial.System, trail)
			if rounds > 1 && rapid.Bool().Draw(t, "cut short") {
				solver.Decide(sys, rapid.Int64Range(0, 4000).Draw(t, "budget"))
				continue
			}
			outcome = solver.Decide(sys, engine.Unlimited)
			if want := New(&engine.Env{}).Decide(sys, engine.Unlimited).Status; outcome.Status != want {
				t.Fatalf("got %v, want %v", outcome.Status, want)
			}
			if outcome.Status == linear.Feasible && !sys.Satisfied(outcome.Values) {
				t.Fatalf("%v is no solution", outcome.Values)
			}
			for _, lit := range outcome.Used {
				if !slices.ContainsFunc(arrivalsOf(sys), func(a arrival) bool { return a.Lit == lit }) {
					t.Fatalf("the refutation uses a retracted bound")
				}
			}
		}
		if outcome.Status == linear.Infeasible {
			trial.Check(outcome)
		}
	})
}

func TestColumnsAreKnownByTheirTerms(t *testing.T) {
	trial := Pose(t, System("ii", Row(Between(7, 7), 2, 5), Row(Between(3, 9), 1, 0)), engine.Options{})
	solver := New(trial.Env)
	solver.Decide(trial.System, engine.Unlimited)
	columns, rows := trial.System.Columns, trial.System.Rows
	swapped := &linear.System{
		Columns: []linear.Column{columns[1], columns[0]},
		Rows:    []linear.Row{Row(rows[0].Range, 5, 2), Row(rows[1].Range, 0, 1)},
	}
	if got := solver.Decide(swapped, engine.Unlimited); got.Status != linear.Feasible || !swapped.Satisfied(got.Values) {
		t.Errorf("got %v at %v", got.Status, got.Values)
	}
}

// A second parallelogram, which has points, takes no part in the refutation.
func TestRefutationUsesOnlyWhatItNeeds(t *testing.T) {
	empty := []linear.Row{Row(Between(27, 45), 0, 0, 11, 13), Row(Between(-10, 4), 0, 0, 7, -9)}
	other := []linear.Row{Row(Between(27, 70), 21, 23), Row(Between(-30, -4), 17, -19)}
	trial := Pose(t, System("iiii", slices.Concat(other, empty)...), engine.Options{})
	outcome := New(trial.Env).Decide(trial.System, engine.Unlimited)
	var want []format.Lit
	for _, row := range trial.System.Rows[2:] {
		want = append(want, row.Lower.Lit, row.Upper.Lit)
	}
	if !slices.Equal(outcome.Used, want) {
		t.Errorf("used %v, want %v", outcome.Used, want)
	}
	trial.Check(outcome)
}

func TestOnlyARefutationMakesTerms(t *testing.T) {
	trial := Pose(t, System("ii", Row(Between(27, 70), 21, 23), Row(Between(-30, -4), 17, -19)), engine.Options{})
	before := trial.Env.Terms.Len()
	outcome := New(trial.Env).Decide(trial.System, engine.Unlimited)
	if outcome.Status != linear.Feasible || trial.Env.Stats.Count("omega.shadows.real") == 0 {
		t.Fatalf("got %v, or no shadow was cast", outcome.Status)
	}
	if made := trial.Env.Terms.Len() - before; made != 0 {
		t.Errorf("%d terms were made", made)
	}
}

func TestSubsumedBoundsAreDropped(t *testing.T) {
	trial := Pose(t, System("ii", Row(AtMost(9), 2, 3), Row(AtLeast(-4), -2, -3), Row(AtMost(6), 2, 3)), engine.Options{})
	solver := New(trial.Env)
	solver.Decide(trial.System, engine.Unlimited)
	if len(solver.rows) != 1 || solver.rows[0].bounds[upper].value.Cmp(num.Whole(4)) != 0 {
		t.Errorf("%d rows, the first at most %v; want one, at most 4", len(solver.rows), solver.rows[0].bounds[upper].value)
	}
}

func TestSlicesOfBudgetAddUp(t *testing.T) {
	const slice = 2000
	trial := Pose(t, rhombus(100), engine.Options{})
	solver := New(trial.Env)
	var outcome linear.Outcome
	calls := 0
	for ; outcome.Status == linear.Unknown && calls < 10_000; calls++ {
		before := trial.Env.Work
		outcome = solver.Decide(trial.System, slice)
		if spent := trial.Env.Work - before; outcome.Status == linear.Unknown && spent > 2*slice {
			t.Fatalf("a budget of %d took %d", slice, spent)
		}
	}
	if calls < 10 {
		t.Errorf("decided in %d calls, too few to show anything", calls)
	}
	trial.Check(outcome)
}

func TestStop(t *testing.T) {
	trial := Pose(t, rhombus(1_000_000), engine.Options{})
	trial.Env.Stop.Store(true)
	if got := New(trial.Env).Decide(trial.System, engine.Unlimited).Status; got != linear.Unknown {
		t.Errorf("got %v", got)
	}
}

func TestMemoryCeiling(t *testing.T) {
	trial := Pose(t, rhombus(1000), engine.Options{})
	solver := New(trial.Env)
	solver.ceiling = 32 << 10
	if got := solver.Decide(trial.System, engine.Unlimited).Status; got != linear.Unknown || len(solver.rows) > 0 {
		t.Fatalf("got %v, with %d rows left", got, len(solver.rows))
	}
	solver.ceiling = memoryCeiling
	trial.Check(solver.Decide(trial.System, engine.Unlimited))
}

func BenchmarkRhombus(b *testing.B) {
	sys := Pose(b, rhombus(1000), engine.Options{}).System
	env := &engine.Env{}
	for b.Loop() {
		New(env).Decide(sys, engine.Unlimited)
	}
	b.ReportMetric(float64(env.Work)/float64(b.N), "work/op")
}
