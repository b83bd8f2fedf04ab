package lp

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// improves reports whether moving v lowers an objective with these reduced costs.
func (s *search) improves(v int, reduced vector) bool {
	sign := reduced.of[v].Sign()
	return sign != 0 && sign != sideOf(s.basis[v]) && !s.Range(v).Fixed()
}

// chooseEntering returns a variable that lowers the objective, or -1: the one on
// the guide's ray, or the steepest, or after a stall the first, which by Bland's
// rule cannot cycle.
func (s *search) chooseEntering(reduced vector) int {
	const patience = 20
	best, bestSlope := -1, math.MinInt
	for v := range s.size {
		if !s.improves(v, reduced) {
			continue
		}
		if s.stalled > patience || v < len(s.hint.Ray) && s.hint.Ray[v] != 0 {
			return v
		}
		if slope := reduced.of[v].BitLen() + s.unit[v]; slope > bestSlope {
			best, bestSlope = v, slope
		}
	}
	return best
}

// pivot takes one exact step of the primal simplex method: entering moves against
// its reduced cost until a variable meets a bound. One that violates a bound
// stops there, and is free to move further away.
func (s *search) pivot(f *factored, x *vertex, entering int, reduced vector, violations []int) Result {
	s.hint = Hint{Status: fsimplex.Failed}
	step := make([]num.Int, s.size)
	step[entering] = num.NewInt(int64(-reduced.of[entering].Sign()))
	direction := f.extend(step)
	if !s.spend(direction) {
		return Result{}
	}
	leaving, leavingSide, shortest := -1, 0, gap{}
	for v, rate := range direction.of {
		side := rate.Sign() * upper
		if violations != nil && violations[v] != 0 {
			if side = -side; side != violations[v] {
				continue
			}
		}
		if side == 0 || !s.bound(v, side).Present() {
			continue
		}
		g := x.gap(v, side)
		g = gap{signed(g.real, g.sign()), signed(g.delta, g.sign()), g.divisor.Mul(rate.Abs())}
		if leaving < 0 || g.less(shortest) {
			leaving, leavingSide, shortest = v, side, g
		}
	}
	if leaving < 0 {
		result := Result{Status: linear.Unbounded, Ray: slices.Clip(direction.of[:s.n])}
		result.Point, result.Denominator = x.point()
		return result
	}
	s.env.Stats.Add("lp.pivots.exact", 1)
	if s.stalled++; shortest.sign() != 0 {
		s.stalled = 0
	}
	s.basis[entering] = fsimplex.Basic
	s.basis[leaving] = stateOf(leavingSide)
	return Result{}
}

func (g gap) less(h gap) bool {
	if order := times(g.real, h.divisor).Cmp(times(h.real, g.divisor)); order != 0 {
		return order < 0
	}
	return times(g.delta, h.divisor).Cmp(times(h.delta, g.divisor)) < 0
}
