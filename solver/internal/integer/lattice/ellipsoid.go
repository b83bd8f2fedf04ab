package lattice

import (
	"math"
	"slices"
)

// ellipsoid is the shape of a frame's slice of the relaxation: Dikin's
// ellipsoid at the analytic centre, which lies inside the polyhedron and
// covers it if blown up by the number of bounds. So that there is a centre,
// each bound is moved out a little, and each open side of a column gets a fence.
type ellipsoid struct {
	// The positive distances from the point to each variable's two sides, in
	// the problem's own scale. A row's open side is at infinity.
	below, above []float64

	weights  []float64   // of each variable: the ellipsoid is the ball of the weighted values
	weighted [][]float64 // the basis, weighted
	factor   [][]float64 // Cholesky's: factor[k][j], j <= k, is basis vector k along the j-th orthogonal direction
	centre   []float64   // the point, in coordinates
}

const (
	newtonSteps = 40
	// nearCentre is the squared length of a Newton step that is not worth taking.
	nearCentre = 0.25
	// leastPivot is the share of a vector's length below which its
	// distance from the span of the earlier ones is rounding noise.
	leastPivot = 1e-12
	// roughPivot is the share of its squared length below which the basis is too skew to centre in.
	roughPivot = 1e-11
)

// surround places the point at the given distances from the bounds, which
// may be 0 or infinite, and fences open columns in.
func (f *frame) surround(below, above, margins []float64, fence float64) {
	f.below, f.above = below, above
	for i := range below {
		below[i], above[i] = max(below[i], 0)+margins[i], max(above[i], 0)+margins[i]
	}
	f.setFence(fence)
	f.weights, f.centre = make([]float64, len(below)), make([]float64, f.free)
	f.weighted, f.factor = matrix(f.free, len(below)), matrix(f.free, f.free)
}

func (f *frame) setFence(fence float64) {
	for v := range f.Columns {
		if !f.Columns[v].Lower.Present() {
			f.below[v] = fence
		}
		if !f.Columns[v].Upper.Present() {
			f.above[v] = fence
		}
	}
}

// factorise measures the basis in the ellipsoid at the point, and reports
// whether it is near enough to orthogonal for equations to be solved in it.
func (f *frame) factorise() bool {
	unit := f.unit.Float64()
	for i := range f.weights {
		f.weights[i] = math.Sqrt(1/(f.below[i]*f.below[i]) + 1/(f.above[i]*f.above[i]))
	}
	for k, b := range f.weighted {
		for i, x := range f.basis[k].approx {
			b[i] = x * f.weights[i] / unit
		}
		clear(f.factor[k])
	}
	f.Env.Work += flops(f.free * (f.free + 6) * (len(f.weights) + f.free/3 + 16) / 2)
	for k, b := range f.weighted {
		row := f.factor[k]
		for j := range k {
			row[j] = (dot(b, f.weighted[j]) - dot(row[:j], f.factor[j])) / f.factor[j][j]
		}
		length := dot(b, b)
		rest := length - dot(row[:k], row)
		if !(rest > roughPivot*length) {
			f.orthogonalise()
			return false
		}
		row[k] = math.Sqrt(rest)
	}
	return true
}

// orthogonalise finds the factor by Gram and Schmidt's modified method, which is
// slower than Cholesky's but sound for any basis. It uses up the weighted vectors.
func (f *frame) orthogonalise() {
	for k, b := range f.weighted {
		row, length := f.factor[k], math.Sqrt(dot(b, b))
		for j, earlier := range f.weighted[:k] {
			row[j] = dot(b, earlier) / f.factor[j][j]
			addScaled(b, -row[j]/f.factor[j][j], earlier)
		}
		row[k] = max(math.Sqrt(dot(b, b)), leastPivot*length)
	}
	f.Env.Work += flops(f.free * (f.free + 4) * (len(f.weights) + 16))
}

// fit sets y to the coordinates whose weighted values come closest to target.
func (f *frame) fit(y, target []float64) {
	for k := range y {
		y[k] = (dot(f.weighted[k], target) - dot(y[:k], f.factor[k])) / f.factor[k][k]
	}
	for k := len(y) - 1; k >= 0; k-- {
		y[k] /= f.factor[k][k]
		addScaled(y[:k], -y[k], f.factor[k])
	}
	f.Env.Work += flops(len(y) * (len(y) + len(target)))
}

// approachCentre takes Newton steps on the logarithmic barrier, and reports
// whether it got there before the basis became too skew. It leaves factor up to date.
func (f *frame) approachCentre() bool {
	pull, move, step := make([]float64, len(f.weights)), make([]float64, len(f.weights)), make([]float64, f.free)
	for count := 0; ; count++ {
		if !f.factorise() {
			return false
		}
		for i, w := range f.weights {
			if pull[i] = 0; w != 0 {
				pull[i] = (1/f.below[i] - 1/f.above[i]) / w
			}
		}
		f.fit(step, pull)
		clear(move)
		for j, b := range f.weighted {
			addScaled(move, step[j], b)
		}
		if count == newtonSteps || !(dot(move, move) > nearCentre) {
			return true
		}
		for i, w := range f.weights {
			if w != 0 {
				move[i] /= w
			}
		}
		t := f.stepLength(move)
		addScaled(f.below, t, move)
		addScaled(f.above, -t, move)
		f.Env.Work += flops(len(move) * (f.free + 200))
	}
}

// stepLength returns about the multiple of move at which the barrier is least.
func (f *frame) stepLength(move []float64) float64 {
	rate := 0.0 // of the fastest approach to a side
	for i, d := range move {
		rate = max(rate, d/f.above[i], -d/f.below[i])
	}
	low, high := 0.0, min(0.99/rate, 1e9)
	for range 6 {
		t, slope := (low+high)/2, 0.0
		for i, d := range move {
			slope += d/(f.above[i]-t*d) - d/(f.below[i]+t*d)
		}
		if slope < 0 {
			low = t
		} else {
			high = t
		}
	}
	return (low + high) / 2
}

// locate finds the coordinates of the point, moving the origin to it so that
// they are small and exact. It reports false if they are out of range.
func (f *frame) locate(anchors anchors) bool {
	target, unit := make([]float64, len(f.weights)), f.unit.Float64()
	for range 16 {
		f.measureBounds()
		for i, w := range f.weights {
			target[i] = w * anchors.position(f, i, unit)
		}
		f.fit(f.centre, target)
		if slices.ContainsFunc(f.centre, func(y float64) bool { return !(math.Abs(y) < floatLimit) }) {
			return false
		}
		if largest(f.centre) < 64 {
			break
		}
		f.origin = f.pointAt(f.centre)
	}
	return f.finite()
}

// fenceMatters reports whether a fence helps to make some coordinate thin.
// Otherwise the directions that the fences bound are all wide already.
func (f *frame) fenceMatters() bool {
	const wide = 1.0 / 64 // the length of an orthogonalised vector below which its coordinate has room to spare
	along, share := make([]float64, f.free), 0.0
	for v := range f.Columns {
		fence := math.Inf(1)
		if !f.Columns[v].Lower.Present() {
			fence = f.below[v]
		}
		if !f.Columns[v].Upper.Present() {
			fence = min(fence, f.above[v])
		}
		if math.IsInf(fence, 1) {
			continue
		}
		for k := range along {
			along[k] = (f.weighted[k][v] - dot(along[:k], f.factor[k])) / f.factor[k][k]
			if x := along[k] / (f.weights[v] * fence); k >= f.reals && f.factor[k][k] > wide {
				share += x * x
			}
		}
		f.Env.Work += flops(f.free * (f.free + 32) / 2)
	}
	return share > 0.02
}

// aim returns the middle of the ellipsoid along coordinate k, given the later ones in y.
func (f *frame) aim(k int, y []float64) float64 {
	lean := 0.0
	for j := k + 1; j < f.free; j++ {
		lean += f.factor[j][k] * (y[j] - f.centre[j])
	}
	return f.centre[k] - lean/f.factor[k][k]
}
