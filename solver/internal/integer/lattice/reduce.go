package lattice

import (
	"math"
	"slices"
)

// reducer is the algorithm of Lenstra, Lenstra and Lovász on a frame's
// triangular factor, in floating point. It collects its column operations in
// a small integer matrix, which is then applied to the frame exactly, so
// rounding errors can cost quality but never change the lattice.
type reducer struct {
	*frame
	change  [][]float64 // new basis vector k is change[k] over the old ones
	inverse [][]float64 // new dual vector k likewise
	sizes   []float64   // sizes[k] bounds change[k] and inverse[k]
	changed bool
}

// reduce makes the basis short and nearly orthogonal in the ellipsoid, so that
// the last coordinates are those in which it is thinnest. Real coordinates stay
// first, which projects them out. It reports whether factor has lost precision.
func (f *frame) reduce(lovasz float64, deadline int64) (rough bool) {
	r := reducer{frame: f, change: identity(f.free), inverse: identity(f.free), sizes: slices.Repeat([]float64{1}, f.free)}
	for k := 1; k < f.free && !f.Env.Exhausted(deadline); {
		if !r.shorten(k, k-1) {
			r.shortenExactly(k)
			return true
		}
		previous, this := f.factor[k-1], f.factor[k]
		if k != f.reals && this[k]*this[k]+this[k-1]*this[k-1] < lovasz*previous[k-1]*previous[k-1] {
			r.swap(k)
			k = max(k-1, 1)
			continue
		}
		for j := k - 2; j >= 0; j-- {
			if !r.shorten(k, j) {
				r.shortenExactly(k)
				return true
			}
		}
		f.Env.Work += int64(k/4 + 1)
		k++
	}

	for _, row := range r.change {
		rough = rough || largest(row) > 1e9
	}
	r.apply()
	return rough
}

func identity(n int) [][]float64 {
	rows := matrix(n, n)
	for k := range rows {
		rows[k][k] = 1
	}
	return rows
}

// apply carries the collected operations out on the frame.
func (r *reducer) apply() {
	if !r.changed {
		return
	}
	basis := slices.Clone(r.basis[:r.free])
	for k := range basis {
		r.basis[k] = combine(basis, r.change[k], &r.Env.Work)
	}
	r.changeDuals(r.inverse)
}

func (r *reducer) changeDuals(inverse [][]float64) {
	old, duals := slices.Clone(r.dual[:r.free]), make([]deferred, r.free)
	for k := r.reals; k < r.free; k++ {
		duals[k] = deferred{parts: old, coefs: inverse[k]}
		r.dual[k] = &duals[k]
	}
}

// multiple returns how often vector j is to be taken from vector k.
func (r *reducer) multiple(k, j int) float64 {
	along, length := r.factor[k][j], r.factor[j][j]
	if math.Abs(along) <= 0.51*length {
		return 0
	}
	return math.RoundToEven(along / length)
}

// shorten takes the best multiple of vector j from vector k, unless the
// collected operations would outgrow the floats.
func (r *reducer) shorten(k, j int) bool {
	q := r.multiple(k, j)
	if q == 0 {
		return true
	}
	size := func() float64 { return max(r.sizes[k]+math.Abs(q)*r.sizes[j], r.sizes[j]+math.Abs(q)*r.sizes[k]) }
	if !(size() < exactLimit) {
		for _, i := range [2]int{k, j} {
			r.sizes[i] = max(largest(r.change[i]), largest(r.inverse[i]))
		}
		if !(size() < exactLimit) {
			return false
		}
	}
	r.sizes[k], r.sizes[j] = r.sizes[k]+math.Abs(q)*r.sizes[j], r.sizes[j]+math.Abs(q)*r.sizes[k]
	addScaled(r.factor[k][:j+1], -q, r.factor[j])
	addScaled(r.change[k], -q, r.change[j])
	if j >= r.reals {
		addScaled(r.inverse[j], q, r.inverse[k])
	}
	r.changed = true
	r.Env.Work += flops(j + 2*r.free + 24)
	return true
}

// shortenExactly shortens the vectors from first on with multiples of any size.
func (r *reducer) shortenExactly(first int) {
	r.apply()
	inverse := identity(r.free)
	for k := first; k < r.free; k++ {
		coefs := make([]float64, k+1)
		coefs[k] = 1
		for j := k - 1; j >= 0; j-- {
			q := r.multiple(k, j)
			if q == 0 || !(math.Abs(q) < floatLimit) {
				continue
			}
			coefs[j], inverse[j][k] = -q, q
			addScaled(r.factor[k][:j+1], -q, r.factor[j])
		}
		r.basis[k] = combine(r.basis[:k+1], coefs, &r.Env.Work)
	}
	r.changeDuals(inverse)
}

// swap exchanges vectors k-1 and k, and rotates the factor back into a triangle.
func (r *reducer) swap(k int) {
	r.factor[k-1], r.factor[k] = r.factor[k], r.factor[k-1]
	r.change[k-1], r.change[k] = r.change[k], r.change[k-1]
	r.inverse[k-1], r.inverse[k] = r.inverse[k], r.inverse[k-1]
	r.sizes[k-1], r.sizes[k] = r.sizes[k], r.sizes[k-1]
	a, b := r.factor[k-1][k-1], r.factor[k-1][k]
	length := math.Sqrt(a*a + b*b)
	cos, sin := a/length, b/length
	for _, row := range r.factor[k-1:] {
		pair := row[k-1 : k+1]
		pair[0], pair[1] = cos*pair[0]+sin*pair[1], sin*pair[0]-cos*pair[1]
	}
	r.factor[k-1][k] = 0
	r.changed = true
	r.Env.Work += flops(4*(r.free-k) + 32)
}
