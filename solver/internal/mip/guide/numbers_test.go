package guide

import (
	"math"
	"testing"
)

func TestCommonScale(t *testing.T) {
	for _, c := range []struct {
		values []float64
		want   float64
	}{
		{[]float64{1, -4, 0}, 1},
		{[]float64{1, 7.0 / 3, -5.25}, 12},
		{[]float64{1, 355.0/113 + 1e-14}, 113},
		{[]float64{1, math.Pi, math.E}, 0},
		{[]float64{1, math.NaN()}, 0},
		{[]float64{math.Inf(1)}, 0},
	} {
		if got, ok := CommonScale(c.values, 1e-12, 1e6); got != c.want || ok != (c.want != 0) {
			t.Errorf("%v: got %v, %v, want %v", c.values, got, ok, c.want)
		}
	}
}

func TestCutoff(t *testing.T) {
	whole := &Row{Unit: 0.25, Integral: true}
	if cutoff, sharp := Cutoff(whole, 10); !sharp || cutoff <= 9.75 || cutoff > 9.76 {
		t.Errorf("an integer objective has the cutoff %v, %v", cutoff, sharp)
	}
	for objective, best := range map[*Row]float64{whole: 1e12, {Unit: 1}: 10} {
		if cutoff, sharp := Cutoff(objective, best); sharp || cutoff <= best {
			t.Errorf("where ties cannot be told apart, the cutoff for %v is %v, %v", best, cutoff, sharp)
		}
	}
}
