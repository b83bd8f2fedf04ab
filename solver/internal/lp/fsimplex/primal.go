package fsimplex

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// primal runs the primal simplex method. It widens any bound that a basic variable
// is found to violate.
func (s *Solver) primal() Status {
	const patience = 40 // degenerate pivots in a row before bounds are perturbed
	s.dualSound = false
	s.reference = sparse.Filled(s.reference, len(s.state), 1)
	stalled, pivots := 0, 0
	for {
		if s.lu.Worn() {
			s.refresh()
			pivots = 0
		}
		entering := s.priceColumns()
		if entering < 0 {
			if !finite(s.objective) {
				return Failed
			}
			if pivots < maxDrift && s.drift < maxDrift {
				s.dualSound = true
				return Optimal
			}
			s.computeDual()
			s.computePrimal()
			pivots = 0
			if !s.primalFeasible() {
				s.boundsChanged = true // so that the caller looks at the values
			}
			continue
		}
		if status, stop := s.interrupted(); stop {
			return status
		}
		before := s.objective
		if !s.primalPivot(entering) {
			return Unbounded
		}
		pivots++
		if stalled++; s.objective < before-1e-11 {
			stalled = 0
		} else if stalled > patience {
			s.perturbBounds()
			stalled = 0
		}
	}
}

// priceColumns returns the variable that improves the objective most steeply by
// its Devex weight, or -1.
func (s *Solver) priceColumns() int32 {
	best, bestMerit := int32(-1), 0.0
	reduced, reference := s.reduced[:len(s.freedom)], s.reference[:len(s.freedom)]
	for v := range s.freedom {
		if d := reduced[v]; d*d > bestMerit*reference[v] && s.dualViolation(int32(v)) > s.Tolerance {
			best, bestMerit = int32(v), d*d/reference[v]
		}
	}
	s.operations += int64(2 * len(s.freedom))
	return best
}

// perturbBounds widens the bounds that basic variables touch or violate.
func (s *Solver) perturbBounds() {
	for _, v := range s.head {
		x := s.value[v]
		margin := perturbation * (1 + math.Abs(x)) * s.jitter()
		if x-s.low[v] < margin {
			s.low[v] = x - margin
		}
		if s.high[v]-x < margin {
			s.high[v] = x + margin
		}
	}
	s.boundsChanged = true
}

// primalPivot moves the entering variable as far as it can go, and returns false
// if nothing stops it.
func (s *Solver) primalPivot(entering int32) bool {
	sign := -math.Copysign(1, s.reduced[entering])
	s.computeColumn(entering)
	row, length := s.primalRatio(sign)
	if span := s.high[entering] - s.low[entering]; finite(span) && span <= length {
		s.stepBasics(sign*span, &s.column)
		s.objective += sign * span * s.reduced[entering]
		s.rest(entering, AtLower+AtUpper-s.state[entering])
		s.noteStep(span)
		s.Iterations++
		return true
	}
	if row < 0 {
		if s.lu.Updates() > 0 {
			s.refresh()
			return true
		}
		s.rayVariable, s.raySign = entering, sign
		return false
	}
	s.computePivotRow(row)
	if !s.pivotAgrees(row, entering) {
		s.reference[entering] *= 1e6 // so that other columns go first
		s.distrust()
		s.refresh()
		return true
	}
	leaving, rest, bound := s.head[row], AtUpper, s.high
	if sign*s.column.Value[row] > 0 {
		rest, bound = AtLower, s.low
	}
	if length < 0 {
		// The step would go backwards: move the bound to the value instead.
		if length = 0; math.Abs(bound[leaving]-s.value[leaving]) > 1e-12 {
			bound[leaving], s.boundsChanged = s.value[leaving], true
		}
	}
	s.updateReference(leaving, entering)
	s.weight[entering] = 1
	s.exchange(row, entering, sign*length, rest)
	return true
}

// primalRatio is Harris's two-pass ratio test on sign times column. It returns the
// blocking row and the step to its bound, or -1 and infinity.
func (s *Solver) primalRatio(sign float64) (row int32, length float64) {
	all, least := s.breakpoints[:0], s.pivotTolerance()
	for _, i := range s.column.Index {
		alpha, v := sign*s.column.Value[i], s.head[i]
		room := s.value[v] - s.low[v]
		if alpha < 0 {
			alpha, room = -alpha, s.high[v]-s.value[v]
		}
		if alpha > least && finite(room) {
			all = append(all, breakpoint{room / alpha, alpha, i})
			if last := len(all) - 1; all[last].ratio < all[0].ratio {
				all[0], all[last] = all[last], all[0]
			}
		}
	}
	s.breakpoints = all
	s.operations += int64(8 * len(s.column.Index))
	if len(all) == 0 {
		return -1, math.Inf(1)
	}
	chosen := s.harris(all)
	return chosen.variable, chosen.ratio
}

// updateReference carries the Devex weights over a pivot.
func (s *Solver) updateReference(leaving, entering int32) {
	const stale = 1e8
	alpha := s.pivotRow.Value
	base := s.reference[entering] / (alpha[entering] * alpha[entering])
	if base > stale {
		s.reference = sparse.Filled(s.reference, len(s.state), 1)
		return
	}
	for _, v := range s.pivotRow.Index {
		if weight := base * alpha[v] * alpha[v]; weight > s.reference[v] {
			s.reference[v] = weight
		}
	}
	s.reference[leaving] = max(base, 1)
	s.operations += int64(2 * len(s.pivotRow.Index))
}
