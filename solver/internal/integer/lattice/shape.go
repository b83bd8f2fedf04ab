package lattice

import (
	"math"

	"github.com/linproof/linproof/solver/internal/num"
)

// anchors tie the ellipsoid's distances to exact places.
type anchors struct {
	margins []float64 // how far each variable's bounds are moved out
	start   vector    // the origin, and unit, about which the fences stand
	unit    num.Int
}

// position returns the value of variable i at the ellipsoid's point, relative to the origin.
func (a anchors) position(f *frame, i int, unit float64) float64 {
	r := f.Range(i)
	switch {
	case r.Lower.Present() && (!r.Upper.Present() || f.below[i] < f.above[i]):
		return f.lower[i]/unit - a.margins[i] + f.below[i]
	case r.Upper.Present():
		return f.upper[i]/unit + a.margins[i] - f.above[i]
	case i >= len(f.Columns):
		return 0
	}
	middle := num.Ratio(a.start.at(i), a.unit).Sub(num.Ratio(f.origin.at(i), f.unit))
	return middle.Float64() + (f.below[i]-f.above[i])/2
}

// shape centres the ellipsoid and reduces the basis in it. The two take turns
// while the basis is too skew for floating point. It reports false if the time
// is up or the numbers are out of range.
func (f *frame) shape(a anchors, deadline int64) bool {
	for f.finite() && !f.Env.Exhausted(deadline) {
		centred := f.approachCentre()
		if f.refineReals() {
			f.factorise()
		}
		lovasz := 0.75
		if centred {
			lovasz = 0.99
		}
		rough := f.reduce(lovasz, deadline)
		if centred && !rough && !f.Env.Exhausted(deadline) && f.factorise() {
			return f.locate(a)
		}
		if !f.factorsFinite() {
			break
		}
	}
	return false
}

func (f *frame) factorsFinite() bool {
	for k, row := range f.factor {
		if !(row[k] > 0 && row[k] < floatLimit) {
			return false
		}
	}
	return true
}

// refineReals shortens the steps of real coordinates that are too coarse to
// take their part out of the integer vectors, and reports whether there were any.
func (f *frame) refineReals() bool {
	finest := 1.0
	for k := f.reals; k < f.free; k++ {
		finest = min(finest, f.factor[k][k])
	}
	bits, coarse := make([]int, f.reals), false
	for k := range bits {
		ratio := math.Sqrt(dot(f.factor[k], f.factor[k])) / finest
		bits[k], coarse = max(0, min(math.Ilogb(ratio), 100)), coarse || ratio > 1<<10
	}
	if coarse {
		f.refine(bits)
	}
	return coarse
}
