package lattice

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/branch"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
)

// Up to these sizes of coefficients and bounds, floating point finds the first point.
const (
	tameBits  = 24
	tameBound = 1 << 36
)

// wholeMargin is how far the ellipsoid takes a bound on an integer form to be moved out.
const wholeMargin = 0.05

// begin puts the first ellipsoid at a point of the relaxation. If there is
// none it returns the conflict; if the time is up it leaves root unset.
func (s *Search) begin(deadline int64) *derive.Refutation {
	f := newFrame(s.Problem)
	f.measureBounds()
	below, above, conflict := s.relaxRoughly(f)
	if below == nil && conflict == nil {
		below, above, conflict = s.relaxExactly(f, deadline)
	}
	if below == nil {
		return conflict
	}
	s.margins, s.fence = make([]float64, s.Len()), firstFence
	for i := range s.Len() {
		form, width := s.Form(i), below[i]+above[i]
		size := math.Ldexp(1, derive.Bits(form))
		if s.margins[i] = wholeMargin; !s.Integral(form) {
			if s.margins[i] = 1e-4 * size; width > 0 {
				s.margins[i] = min(s.margins[i], width/16)
			}
		}
		if !math.IsInf(width, 0) {
			s.fence = max(s.fence, min(4*width/size, lastFence))
		}
	}
	f.surround(below, above, s.margins, s.fence)
	s.root, s.anchors = f, anchors{s.margins, f.origin, f.unit}
	return nil
}

// relaxRoughly solves the relaxation in floating point, if its numbers allow.
func (s *Search) relaxRoughly(f *frame) (below, above []float64, conflict *derive.Refutation) {
	wild := func(x float64) bool { return math.Abs(x) > tameBound && !math.IsInf(x, 0) }
	if s.CoefficientBits() > tameBits || slices.ContainsFunc(f.lower, wild) || slices.ContainsFunc(f.upper, wild) {
		return nil, nil, nil
	}
	f.weights, f.centre = make([]float64, s.Len()), make([]float64, f.free)
	for i := range f.weights {
		f.weights[i] = math.Ldexp(1, -derive.Bits(s.Form(i)))
		if width := f.upper[i] - f.lower[i]; width*f.weights[i] < 100*strictGap && !s.Range(i).Fixed() {
			return nil, nil, nil
		}
	}
	w := &walk{Search: s, frame: f, lp: newTableau(f), y: make([]float64, f.free)}
	switch w.lp.solve() {
	case linear.Feasible:
		if w.follow(f.free) {
			below, above = f.distances(w.y)
			f.origin = f.pointAt(w.y)
		}
	case linear.Infeasible:
		conflict = (&replay{Problem: s.Problem}).conflict(w.leaf())
	}
	return below, above, conflict
}

func (s *Search) relaxExactly(f *frame, deadline int64) (below, above []float64, conflict *derive.Refutation) {
	if !s.Relaxes(s.Start) {
		result := branch.Relax(s.Problem, deadline)
		if result.Status != linear.Feasible {
			return nil, nil, result.Refutation
		}
		s.Start = result.Point
		f.originAtStart()
	}
	below, above = make([]float64, s.Len()), make([]float64, s.Len())
	for i := range below {
		r, value := s.Range(i), s.Form(i).Eval(s.Start)
		below[i], above[i] = math.Inf(1), math.Inf(1)
		if r.Lower.Present() {
			below[i] = value.Sub(r.Lower.Value).Float64()
		}
		if r.Upper.Present() {
			above[i] = r.Upper.Value.Sub(value).Float64()
		}
	}
	s.Env.Work += 10 * s.Size()
	return below, above, nil
}
