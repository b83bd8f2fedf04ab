package symmetry

import (
	"slices"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Each bin has a column for each item, then its load, and then whether it is used.
const bins, load, used, block = 3, 4, 5, 6

var weights = [...]int64{3, 5, 5, 8}

func formOf(coefs map[int]int64) linear.Form {
	all := make([]int64, bins*block)
	for j, c := range coefs {
		all[j] = c
	}
	return enginetest.Form(all...)
}

// packing returns a system in which each bin is ahead of the next by each key, and the count of used bins.
func packing(keys ...map[int]int64) (*linear.System, linear.Form) {
	sys, count := &linear.System{}, map[int]int64{}
	add := func(r linear.Range, coefs map[int]int64) {
		sys.Rows = append(sys.Rows, linear.Row{Form: formOf(coefs), Range: r})
	}
	for j := range bins * block {
		if sys.Columns = append(sys.Columns, linear.Column{Integer: true, Range: enginetest.Between(0, 1)}); j%block == load {
			sys.Columns[j] = linear.Column{Range: enginetest.AtLeast(0)}
		}
	}
	for item := range weights {
		add(enginetest.Between(1, 1), map[int]int64{item: 1, block + item: 1, 2*block + item: 1})
	}
	for at := 0; at < bins*block; at += block {
		count[at+used] = 1
		add(enginetest.Between(0, 0), map[int]int64{at: weights[0], at + 1: weights[1], at + 2: weights[2], at + 3: weights[3], at + load: -1})
		add(enginetest.AtMost(0), map[int]int64{at + load: 1, at + used: -13})
		for _, key := range keys {
			coefs := map[int]int64{}
			for j, c := range key {
				coefs[at+j], coefs[at+j-block] = -c, c
			}
			if at > 0 {
				add(enginetest.AtLeast(0), coefs)
			}
		}
	}
	return sys, formOf(count)
}

func pointOf(values ...int64) (point []num.Rat) {
	for _, v := range values {
		point = append(point, num.Whole(v))
	}
	return point
}

var (
	byWeights = map[int]int64{0: weights[0], 1: weights[1], 2: weights[2], 3: weights[3]}
	byLoad    = map[int]int64{load: 1}
	byUse     = map[int]int64{used: 1}
	backwards = pointOf(0, 0, 0, 0, 0, 0, 1, 1, 0, 0, 8, 1, 0, 0, 1, 1, 13, 1)
)

func TestBlocksAreSorted(t *testing.T) {
	want := pointOf(0, 0, 1, 1, 13, 1, 1, 1, 0, 0, 8, 1, 0, 0, 0, 0, 0, 0)
	for name, keys := range map[string][]map[int]int64{"weights": {byWeights}, "load": {byLoad}, "use and load": {byUse, byLoad}} {
		sys, count := packing(keys...)
		u := Find(&engine.Env{}, sys, count, engine.Unlimited)
		if u == nil || len(sys.Rows)-len(u.System.Rows) != len(keys)*(bins-1) {
			t.Fatalf("by %s: the ordering rows are not found", name)
		}
		if got := u.Sort(backwards); !slices.EqualFunc(got, want, func(a, b num.Rat) bool { return a.Cmp(b) == 0 }) {
			t.Errorf("by %s: got %v", name, got)
		}
	}
}

func TestOrderingsThatConflictGiveNoPoint(t *testing.T) {
	sys, count := packing(byLoad, map[int]int64{0: 1})
	if got := Find(&engine.Env{}, sys, count, engine.Unlimited).Sort(backwards); got != nil {
		t.Errorf("got %v", got)
	}
}

func TestOtherRowsStay(t *testing.T) {
	for name, spoil := range map[string]func(*linear.System, linear.Form){
		"a dearer bin":  func(_ *linear.System, count linear.Form) { count[1].Coef = num.NewInt(2) },
		"a smaller bin": func(sys *linear.System, _ linear.Form) { sys.Rows[5].Form[1].Coef = num.NewInt(-12) },
		"a fixed item":  func(sys *linear.System, _ linear.Form) { sys.Columns[block].Range = enginetest.Between(1, 1) },
	} {
		sys, count := packing(byLoad)
		spoil(sys, count)
		if u := Find(&engine.Env{}, sys, count, engine.Unlimited); u != nil && len(sys.Rows)-len(u.System.Rows) == bins-1 {
			t.Errorf("with %s, all bins count as alike", name)
		}
	}
	if sys, count := packing(byUse); Find(&engine.Env{}, sys, count, engine.Unlimited) != nil {
		t.Error("orderings of 0-1 columns alone are taken out")
	}
}
