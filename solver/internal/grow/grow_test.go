package grow

import (
	"slices"
	"testing"
)

func TestToClearsWhatWasCutOff(t *testing.T) {
	items := To([]int{1, 2, 3}[:1], 3)
	if items = To(items, 5); !slices.Equal(items, []int{1, 0, 0, 0, 0}) {
		t.Errorf("got %v", items)
	}
}

func TestPushDoubles(t *testing.T) {
	allocations := testing.AllocsPerRun(1, func() {
		var items []int
		for i := range 1 << 16 {
			items = Push(items, i)
		}
	})
	if allocations > 13 {
		t.Errorf("%v allocations", allocations)
	}
}
