package fsimplex

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// locate computes the point of the basis.
func (s *Solver) locate() {
	if !s.factored {
		s.factorize()
	}
	s.settleMoved()
	s.computePrimal()
}

// Feasible reports whether the point of the basis is within all bounds.
func (s *Solver) Feasible() bool {
	s.locate()
	return s.primalFeasible()
}

// Conclude turns a solve that was cut short into a lower bound on the objective, which is -Inf if it
// finds none. It overwrites dst with the reduced costs that give the bound, and leaves their basis.
//
// The dual method's multipliers suit only its perturbed costs. A first phase mends most of that.
// The point is feasible once the violated bounds give way, so the primal method can do the rest.
//
// The reduced cost of a column with one bound is kept a margin away from zero, so that the
// multipliers can be rounded. Where the problem leaves no such room, it is given as zero.
func (s *Solver) Conclude(margin float64, dst []float64) (multipliers []float64, bound float64) {
	s.begin()
	s.locate()
	for j := range s.n {
		if hasLow := finite(s.low[j]); hasLow != finite(s.high[j]) {
			change := margin * (1 + math.Abs(s.cost[j])) * s.jitter()
			if hasLow {
				change = -change
			}
			s.price[j] += change
		}
	}
	s.costsChanged, s.perturbed = true, true
	if s.computeDual(); s.needsFirstPhase() {
		s.dualFirstPhase()
	}
	for v, state := range s.state {
		if state != Basic {
			s.rest(int32(v), s.cheapestBound(int32(v)))
		}
	}
	s.computePrimal()
	s.perturbBounds()
	for s.primal() == Unbounded && s.restoreCostsOnRay() {
		s.computeDual()
	}
	for v := range s.reduced {
		s.reduced[v] += s.cost[v] - s.price[v]
	}
	multipliers = sparse.Zeroed(dst, len(s.reduced))
	for v, d := range s.reduced {
		if bound += s.leastTerm(int32(v), d); math.Abs(d) > s.Tolerance {
			multipliers[v] = d * s.costScale / s.scale[v]
		}
	}
	s.restoreBounds()
	s.restoreCosts()
	s.account()
	return multipliers, bound * s.costScale
}

// restoreCostsOnRay reports whether any variable on the unbounded direction had a changed cost.
func (s *Solver) restoreCostsOnRay() (changed bool) {
	restore := func(v int32) {
		changed = changed || s.price[v] != s.cost[v]
		s.price[v] = s.cost[v]
	}
	restore(s.rayVariable)
	for _, row := range s.column.Index {
		if math.Abs(s.column.Value[row]) > noise {
			restore(s.head[row])
		}
	}
	return changed
}

// leastTerm returns the least that v times a reduced cost can be, unless that cost is mere noise.
func (s *Solver) leastTerm(v int32, reduced float64) float64 {
	switch {
	case reduced > s.Tolerance:
		return reduced * s.low[v]
	case reduced < -s.Tolerance:
		return reduced * s.high[v]
	}
	return reduced * s.value[v]
}
