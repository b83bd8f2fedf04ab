package derive

import (
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	lt "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Facts are told apart by number, but equal terms are one: a split or a cut
// may spell a bound of the problem, or its negation, or another cut.
func TestFactsThatShareALiteral(t *testing.T) {
	sys := lt.System("i")
	sys.Columns[0].Range = lt.Between(4, 3)
	trial := lt.Pose(t, sys, engine.Options{})
	p := NewProblem(trial.Env, trial.System, nil)
	x, given := linear.Unit(0), p.Columns[0].Range
	cross := func(a, b linear.Bound) *Refutation {
		return p.Ledger.Contradiction([]Premise{{a.Lit, num.Whole(1)}, {b.Lit, num.Whole(1)}})
	}
	again := func(b linear.Bound, lower bool) linear.Bound {
		return p.Sum(Claim{Form: x, Value: b.Value, Lower: lower}, []Premise{{b.Lit, num.Whole(1)}})
	}
	below, above := p.Split(x, num.NewInt(3))
	left, right := cross(again(again(below, false), false), given.Lower), cross(again(above, true), again(given.Upper, false))
	outcome := p.Ledger.Outcome(Refuted(Join(below.Lit, left, right)))
	if trial.Check(outcome); len(outcome.Used) != 2 {
		t.Errorf("used %v, want the two bounds", outcome.Used)
	}
}

func TestTighten(t *testing.T) {
	p := NewProblem(&engine.Env{}, lt.System("i"), nil)
	for _, test := range []struct {
		halves        int64
		lower, strict bool
		want          int64
	}{{-3, false, false, -2}, {-3, true, true, -1}, {4, false, true, 1}, {4, true, true, 3}, {4, true, false, 2}} {
		got := p.Tighten(Claim{linear.Unit(0), num.NewRat(test.halves, 2), test.lower, test.strict})
		if got.Strict || got.Value.Cmp(num.Whole(test.want)) != 0 {
			t.Errorf("%+v: got %+v", test, got)
		}
	}
}
