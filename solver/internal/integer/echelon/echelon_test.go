package echelon

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

var form = enginetest.Form

func TestVerdicts(t *testing.T) {
	b := New(&engine.Env{}, []bool{true, true, true, false})
	for i, test := range []struct {
		rank  int // to truncate to first
		form  linear.Form
		value int64
		want  Verdict
	}{
		{0, form(1, -2), 0, Pinned},
		{1, form(-1, 2), 0, Implied},
		{1, form(-1, 2), 1, Contradictory},
		{1, form(1, 0, -2), 1, Fractional},
		{1, form(1, 0, -2, 2), 1, Pinned},
		{2, form(0, 0, 0, 1), 0, Fractional},
		{0, form(1, 0, -2), 1, Pinned},
	} {
		b.Truncate(test.rank)
		if got := b.Pin(test.form, num.Whole(test.value)); got != test.want {
			t.Errorf("equation %d: verdict %d, want %d", i, got, test.want)
		}
	}
}

// The example is that of Christ and Hoenicke.
func TestHermiteFormGivesTheCutFromProofs(t *testing.T) {
	b := New(&engine.Env{}, []bool{true, true})
	b.Hermite = true
	b.Pin(form(11, 13), num.Whole(45))
	b.Pin(form(7, -9), num.Whole(4))
	if v := b.Pivot(1); !b.Form(v).Equal(form(6, 7)) || b.Value(v).Cmp(num.NewRat(4639, 190)) != 0 {
		t.Errorf("got %v = %v, want 6x + 7y = 4639/190", b.Form(v), b.Value(v))
	}
}

func TestCoordinatesParametriseTheSolutions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		integer := rapid.SliceOfN(rapid.Bool(), 1, 7).Draw(t, "integer")
		numbers := rapid.SliceOfN(rapid.Int64Range(-30, 30), len(integer), len(integer))
		planted := make([]num.Rat, len(integer))
		for v, x := range numbers.Draw(t, "planted") {
			if planted[v] = num.NewRat(x, 7); integer[v] {
				planted[v] = num.Whole(x)
			}
		}
		b := New(&engine.Env{}, integer)
		b.Hermite = rapid.Bool().Draw(t, "hermite")
		var equations []linear.Form
		for range rapid.IntRange(0, 6).Draw(t, "equations") {
			f := form(numbers.Draw(t, "equation")...)
			switch verdict := b.Pin(f, f.Eval(planted)); {
			case verdict == Fractional || verdict == Contradictory:
				t.Fatalf("verdict %d on equations that have a solution", verdict)
			case verdict == Pinned && rapid.IntRange(0, 4).Draw(t, "keep") == 0:
				b.Truncate(len(equations))
			case verdict == Pinned:
				equations = append(equations, f)
			}
		}

		own, other := make([]num.Rat, b.Len()), make([]num.Rat, b.Len())
		for v := range linear.Var(b.Len()) {
			if b.IsFree(v) {
				own[v], other[v] = b.Form(v).Eval(planted), num.Whole(rapid.Int64Range(-9, 9).Draw(t, "free"))
			}
		}
		point := b.Point(other)
		for v, x := range b.Point(own) {
			if x.Cmp(planted[v]) != 0 || integer[v] && !point[v].IsInt() {
				t.Fatalf("column %d: %v for %v, and %v elsewhere", v, x, planted[v], point[v])
			}
		}
		for _, f := range equations {
			if f.Eval(point).Cmp(f.Eval(planted)) != 0 {
				t.Fatalf("%v fails at %v", f, point)
			}
		}

		// Off the equations too, a form is its free part plus the combination that Multipliers gives.
		f, anywhere := form(numbers.Draw(t, "form")...), make([]num.Rat, len(integer))
		for v, x := range numbers.Draw(t, "anywhere") {
			anywhere[v] = num.Whole(x)
		}
		x := b.Express(f)
		var sum num.Rat
		for _, e := range x.Free {
			sum = sum.Add(b.Form(e.Var).Eval(anywhere).MulInt(e.Coef).Mul(x.Scale))
		}
		for _, m := range b.Multipliers(x.Pinned) {
			sum = sum.Add(equations[m.Var].Eval(anywhere).Mul(m.Coef))
		}
		if sum.Cmp(f.Eval(anywhere)) != 0 {
			t.Fatalf("%v is expressed as %v", f, x)
		}
	})
}
