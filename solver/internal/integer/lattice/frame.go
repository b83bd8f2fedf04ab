package lattice

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// frame is a system of coordinates y for a problem. Its variables, columns and
// then rows, have the values (origin + sum of y[j]*basis[j]) / unit, exactly.
//
// The first reals coordinates move real columns only. Each other coordinate j
// is the integer form dual[j] of the columns, less that form's value at the
// origin; together they are a unimodular image of the integer columns.
// Coordinates from free on are held at 0: the frame looks at one slice.
type frame struct {
	*derive.Problem
	basis       []vector
	dual        []*deferred
	origin      vector
	unit        num.Int // a power of two, which lets real coordinates take fine steps
	reals, free int

	// The bounds of each variable, less the origin and times unit, or infinities.
	lower, upper []float64

	ellipsoid
}

func newFrame(p *derive.Problem) *frame {
	n := len(p.Columns)
	f := &frame{Problem: p, unit: num.NewInt(1), free: n}
	columns := make([][]num.Int, n)
	block := make([]num.Int, n*p.Len())
	for v := range columns {
		columns[v], block = block[:p.Len()], block[p.Len():]
		columns[v][v] = num.NewInt(1)
	}
	for r := range p.Rows {
		for _, e := range p.Rows[r].Form {
			columns[e.Var][n+r] = e.Coef
		}
	}
	units := identity(n)
	for _, integer := range [2]bool{false, true} {
		f.reals = len(f.basis)
		for v := range columns {
			if p.Columns[v].Integer == integer {
				f.basis, f.dual = append(f.basis, newVector(columns[v])), append(f.dual, &deferred{value: vector{approx: units[v], largest: 1}})
			}
		}
	}
	f.originAtStart()
	p.Env.Work += int64(n * p.Len())
	return f
}

// originAtStart puts the origin of a frame whose unit is 1 near the problem's Start.
func (f *frame) originAtStart() {
	origin, n := make([]num.Int, f.Len()), len(f.Columns)
	for v := range n {
		origin[v] = f.Start[v].Round()
	}
	for r := range f.Rows {
		for _, e := range f.Rows[r].Form {
			origin[n+r] = origin[n+r].Add(e.Coef.Mul(origin[e.Var]))
		}
	}
	f.origin = newVector(origin)
}

// slice returns the frame whose coordinates from free on are held at their
// values in y. Its origin is near y in the others too.
func (f *frame) slice(free int, y []float64) *frame {
	g := &frame{Problem: f.Problem, basis: slices.Clone(f.basis), dual: slices.Clone(f.dual), unit: f.unit, reals: f.reals, free: free}
	g.origin = f.pointAt(y)
	return g
}

// pointAt returns the values, times unit, of the variables at the rounding of y.
func (f *frame) pointAt(y []float64) vector {
	steps := make([]float64, len(y)+1)
	for j := range y {
		steps[j] = math.Round(y[j])
	}
	steps[len(y)] = 1
	return combine(append(f.basis[:len(y):len(y)], f.origin), steps, &f.Env.Work)
}

// columnsAt returns the values of the columns at the rounding of y.
func (f *frame) columnsAt(y []float64) []num.Rat {
	values, point := f.pointAt(y), make([]num.Rat, len(f.Columns))
	for v := range point {
		point[v] = num.Ratio(values.at(v), f.unit)
	}
	return point
}

// measureBounds sets lower and upper.
func (f *frame) measureBounds() {
	f.lower, f.upper = make([]float64, f.Len()), make([]float64, f.Len())
	relative := func(i int, b *linear.Bound, absent int) float64 {
		if !b.Present() {
			return math.Inf(absent)
		}
		return b.Value.MulInt(f.unit).Sub(f.origin.at(i).Rat()).Float64()
	}
	for i := range f.lower {
		r := f.Range(i)
		f.lower[i], f.upper[i] = relative(i, &r.Lower, -1), relative(i, &r.Upper, 1)
	}
	f.Env.Work += int64(8 * f.Len())
}

// distances returns how far each variable is inside its two bounds at y.
func (f *frame) distances(y []float64) (below, above []float64) {
	below, above = make([]float64, f.Len()), make([]float64, f.Len())
	for j := range f.free {
		addScaled(below, y[j], f.basis[j].approx)
	}
	unit := f.unit.Float64()
	for i, x := range below {
		below[i], above[i] = (x-f.lower[i])/unit, (f.upper[i]-x)/unit
	}
	f.Env.Work += flops((f.free + 8) * len(below))
	return below, above
}

// refine makes the step of each real coordinate j shorter by 2^bits[j].
func (f *frame) refine(bits []int) {
	most := slices.Max(bits)
	scaled := func(v vector, bits int) vector {
		return combine([]vector{v}, []float64{math.Ldexp(1, bits)}, &f.Env.Work)
	}
	for j := range f.basis {
		if j < f.reals {
			f.basis[j] = scaled(f.basis[j], most-bits[j])
		} else {
			f.basis[j] = scaled(f.basis[j], most)
		}
	}
	f.origin, f.unit = scaled(f.origin, most), f.unit.Mul(whole(math.Ldexp(1, most)))
}

// finite reports whether every number is far from the end of the floats' range.
func (f *frame) finite() bool {
	return f.origin.largest < floatLimit && !slices.ContainsFunc(f.basis, func(v vector) bool { return !(v.largest < floatLimit) })
}

// direction is an integer coordinate of a frame.
type direction struct {
	dual   *deferred
	origin vector
	unit   num.Int
}

// exactly returns the coordinate as a form over the columns, less an offset.
func (d direction) exactly(work *int64) (form linear.Form, offset num.Int) {
	form = d.dual.force(work).form()
	for _, e := range form {
		offset = offset.Add(e.Coef.Mul(d.origin.at(int(e.Var))))
	}
	return form, offset.Quo(d.unit)
}
