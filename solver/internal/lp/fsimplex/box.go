package fsimplex

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// SolveBoxed is Solve for a start that is far from the optimum.
//
// For the time of the solve, a variable with one bound gets a second if the rows imply it, with some
// room. No feasible point meets that bound, so the optimum stays. But the ratio test can step past
// a variable with two bounds, and such long steps save pivots and keep the basis sparse.
func (s *Solver) SolveBoxed() Status {
	const rounds, room, farthest = 2, 0.05, 1e6
	implied := ranges{slices.Clone(s.lower), slices.Clone(s.upper)}
	for range rounds {
		for i := range s.m {
			entries := s.rows.At(int32(i))
			implied.propagate(entries, s.n+i)
			s.operations += int64(5*len(entries) + 10)
		}
	}
	added := make([]State, len(s.state)) // the side, or Basic for none
	for v, least := range implied.least {
		most := implied.most[v]
		switch hasLower, hasUpper := finite(s.lower[v]), finite(s.upper[v]); {
		case hasLower == hasUpper || least > most:
		case hasLower && math.Abs(most) < farthest:
			added[v] = AtUpper
			s.setScaledBounds(v, s.lower[v], most+room*(math.Abs(most)+0.1))
		case hasUpper && math.Abs(least) < farthest:
			added[v] = AtLower
			s.setScaledBounds(v, least-room*(math.Abs(least)+0.1), s.upper[v])
		}
	}
	status := s.Solve()
	again := status == Failed || status == Infeasible && s.refutesBy(added)
	for v, side := range added {
		if side == AtUpper {
			s.setScaledBounds(v, s.lower[v], math.Inf(1))
		} else if side == AtLower {
			s.setScaledBounds(v, math.Inf(-1), s.upper[v])
		}
	}
	if again {
		return s.Solve()
	}
	return status
}

// refutesBy reports whether the Farkas combination draws on any variable's given side.
func (s *Solver) refutesBy(sides []State) bool {
	for v, f := range s.Farkas(nil) {
		if f > 0 && sides[v] == AtLower || f < 0 && sides[v] == AtUpper {
			return true
		}
	}
	return false
}

// ranges holds what is known of each variable's value.
type ranges struct{ least, most []float64 }

// times returns the range of an entry times its variable.
func (r ranges) times(e sparse.Entry) (low, high float64) {
	if e.Value < 0 {
		return e.Value * r.most[e.Index], e.Value * r.least[e.Index]
	}
	return e.Value * r.least[e.Index], e.Value * r.most[e.Index]
}

// propagate narrows the ranges by a row, whose entries and own variable sum to zero.
func (r ranges) propagate(entries []sparse.Entry, own int) {
	var low, high sparse.Extreme
	for _, e := range entries {
		a, b := r.times(e)
		low.Add(a)
		high.Add(b)
	}
	least, most := r.least[own], r.most[own]
	r.least[own], r.most[own] = max(least, -high.Without(0, 1)), min(most, -low.Without(0, -1))
	low.Add(least)
	high.Add(most)
	if low.Infinite > 1 && high.Infinite > 1 {
		return
	}
	for _, e := range entries {
		a, b := r.times(e)
		if least, most := -high.Without(b, 1), -low.Without(a, -1); least > a || most < b {
			if e.Value < 0 {
				least, most = most, least
			}
			r.least[e.Index], r.most[e.Index] = max(r.least[e.Index], least/e.Value), min(r.most[e.Index], most/e.Value)
		}
	}
}
