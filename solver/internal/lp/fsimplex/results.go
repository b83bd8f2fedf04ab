package fsimplex

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// noise is the scaled magnitude below which a tableau entry is reported as zero.
const noise = 1e-12

// Objective returns the objective at the last solve's point. When the dual method
// was interrupted, that is about the lower bound it had reached.
func (s *Solver) Objective() float64 { return s.objective * s.costScale }

// Value returns the value of variable v.
func (s *Solver) Value(v int) float64 { return s.value[v] * s.scale[v] }

// Values overwrites dst with the values of all variables and returns it.
func (s *Solver) Values(dst []float64) []float64 {
	dst = slices.Grow(dst[:0], len(s.value))[:len(s.value)]
	for v, x := range s.value {
		dst[v] = x * s.scale[v]
	}
	return dst
}

// ReducedCost returns the reduced cost d of variable v; for a row, that is its dual
// value. The objective equals Σ d·x over all variables at every point, so that a
// positive d draws on the lower bound and a negative d on the upper.
func (s *Solver) ReducedCost(v int) float64 {
	if s.state[v] == Basic {
		return 0
	}
	return s.reduced[v] * s.costScale / s.scale[v]
}

// ReducedCosts overwrites dst with all reduced costs and returns it.
func (s *Solver) ReducedCosts(dst []float64) []float64 {
	dst = slices.Grow(dst[:0], len(s.value))[:len(s.value)]
	for v := range dst {
		dst[v] = s.ReducedCost(v)
	}
	return dst
}

// Farkas overwrites dst with the evidence of a solve that just ended Infeasible: a
// multiplier f for each variable such that Σ f·x is zero at every point, yet
// positive with each x at its lower bound if f > 0 and at its upper bound if f < 0.
// Exactly one basic variable has a multiplier.
func (s *Solver) Farkas(dst []float64) []float64 {
	dst = sparse.Zeroed(dst, len(s.value))
	if s.farkasSign == 0 {
		return dst
	}
	for _, v := range s.pivotRow.Index {
		if f := s.pivotRow.Value[v]; v == s.farkasVariable || s.state[v] != Basic && math.Abs(f) > noise {
			dst[v] = s.farkasSign * f / s.scale[v]
		}
	}
	return dst
}

// Ray overwrites dst with the evidence of a solve that just ended Unbounded: a
// direction for each variable that lowers the objective and meets no bound.
// Exactly one nonbasic variable moves.
func (s *Solver) Ray(dst []float64) []float64 {
	dst = sparse.Zeroed(dst, len(s.value))
	s.computeColumn(s.rayVariable)
	dst[s.rayVariable] = s.raySign * s.scale[s.rayVariable]
	for _, row := range s.column.Index {
		if x, v := s.column.Value[row], s.head[row]; math.Abs(x) > noise {
			dst[v] = -s.raySign * x * s.scale[v]
		}
	}
	return dst
}

// InverseRow overwrites rows and weights with the combination
// Σ weight·(activity - row·x) that gives the basic variable v in terms of the
// nonbasic ones, with the coefficient 1.
func (s *Solver) InverseRow(v int, rows []int32, weights []float64) ([]int32, []float64) {
	rows, weights = rows[:0], weights[:0]
	if !s.factored {
		s.factorize()
	}
	if s.state[v] != Basic {
		return rows, weights
	}
	s.lu.InverseRow(s.place[v], &s.edge)
	for _, i := range s.edge.Index {
		u := s.n + int(i)
		if w := s.edge.Value[i]; u == v || s.state[u] != Basic && math.Abs(w) > noise {
			rows, weights = append(rows, i), append(weights, w*s.scale[v]/s.scale[u])
		}
	}
	s.account()
	return rows, weights
}
