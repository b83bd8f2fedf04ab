package lattice

import (
	"slices"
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

func drawSystem(t *rapid.T) *linear.System {
	coefficient := rapid.SampledFrom([]int64{9, 1 << 20, 1 << 55}).Draw(t, "coefficient")
	return lt.Draw(t, lt.Shape{Columns: 5, Rows: 6, Coefficient: coefficient, Box: rapid.Int64Range(0, 1).Draw(t, "box") * 50, Reals: true})
}

func TestAnswersAreCertifiedWithoutPresolve(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trial, p := pose(t, drawSystem(t))
		if result := New(p).Run(1 << 22); result.Status != linear.Unknown {
			trial.Check(p.Ledger.Outcome(result))
		}
	})
}

// Whatever floating point does, the dual forms must measure the coordinates exactly.
func TestReductionKeepsTheLattice(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		_, p := pose(t, drawSystem(t))
		s := New(p)
		if s.begin(engine.Unlimited) != nil {
			t.Skip("the relaxation is empty")
		}
		f := s.root
		f.shape(s.anchors, 1<<22)
		for j, b := range f.basis {
			step := make([]num.Rat, len(p.Columns))
			for v := range step {
				step[v] = num.Ratio(b.at(v), f.unit)
			}
			for i := range p.Len() {
				if p.Form(i).Eval(step).Cmp(num.Ratio(b.at(i), f.unit)) != 0 {
					t.Fatalf("basis vector %d is wrong on variable %d", j, i)
				}
			}
			for k := f.reals; k < f.free; k++ {
				if got := f.dual[k].force(&p.Env.Work).form().Eval(step); got.IsZero() != (j != k) || j == k && got.Cmp(num.Whole(1)) != 0 {
					t.Fatalf("dual %d is %v on basis vector %d", k, got, j)
				}
			}
		}
	})
}

func TestKernelCancelsFormsOfAnySize(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, size := rapid.IntRange(1, 6).Draw(t, "columns"), rapid.SampledFrom([]int64{3, 1 << 15, 1 << 62}).Draw(t, "size")
		halves := make([]half, n+1)
		for i := range halves {
			halves[i] = half{form: lt.Form(rapid.SliceOfN(rapid.Int64Range(-size, size), n, n).Draw(t, "form")...), upper: true}
		}
		var k kernel
		k.load(n, halves)
		multipliers := k.dependency(len(halves), new(int64))
		var sum linear.Form
		for i, m := range multipliers {
			sum = linear.Combine(num.NewInt(1), sum, m, halves[i].form)
		}
		if len(sum) > 0 || multipliers[len(multipliers)-1].Sign() <= 0 {
			t.Fatalf("%v leave %v", multipliers, sum)
		}
	})
}

func TestAWrongTreeCostsOnlyTime(t *testing.T) {
	for _, test := range []struct {
		upper int64
		want  linear.Status
	}{{45, linear.Infeasible}, {48, linear.Feasible}} {
		trial, p := pose(t, lt.System("ii", lt.Row(lt.Between(27, test.upper), 11, 13), lt.Row(lt.Between(-10, 4), 7, -9)))
		f := newFrame(p)
		lie := &node{bounds: []int32{int32(side(2, false)), int32(side(2, true))}}
		tree := &node{level: 1, along: direction{f.dual[1], f.origin, f.unit}, parts: []part{{0, lie}, {1, lie}, {2, lie}}}
		outcome := p.Ledger.Outcome(newReplay(p, f, engine.Unlimited).confirm(tree))
		if trial.Check(outcome); outcome.Status != test.want {
			t.Errorf("got %v, want %v", outcome.Status, test.want)
		}
	}
}

func TestCoverGoesOutwards(t *testing.T) {
	var single, rest node
	single.uses.add(side(0, false))
	single.uses.add(side(0, true))
	rest.uses.add(side(0, true))
	c := newCover()
	c.high.last = 6
	var order []float64
	for y, open := c.next(1.3); open; y, open = c.next(1.3) {
		if order = append(order, y); y < 0 {
			c.add(0, y, 0, &rest)
		} else {
			c.add(0, y, 0, &single)
		}
	}
	if want := []float64{1, 2, 0, 3, -1, 4, 5}; !slices.Equal(order, want) {
		t.Errorf("got %v, want %v", order, want)
	}
}
