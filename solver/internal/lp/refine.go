package lp

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
)

// refinement limits how often the guide is asked again, so that a search ends
// whatever the guide says.
type refinement struct {
	rounds int
	// doubted is set once the guide has failed to find a feasible point. From then
	// on it is only asked to lower the violations, which it cannot call impossible.
	doubted bool
}

const maxRounds = 30

// refine asks the guide to correct a vertex that is not optimal, and reports
// whether that gave another basis.
func (s *search) refine(x *vertex, reduced vector, violations []int) bool {
	if s.guide == nil || s.rounds >= maxRounds {
		return false
	}
	s.magnifyBounds(x, violations)
	s.magnifyCosts(reduced, s.costUnit)
	// A new claim of infeasibility is worth a look even if the basis is the same.
	return s.ask(nil) || s.hint.Status == fsimplex.Infeasible
}

// refineViolations is refine for the objective of lowering the violations. Each
// violated bound is turned round, so that the variable can move up to it, or
// dropped if it is of no concern for now.
func (s *search) refineViolations(x *vertex, reduced vector, violations []int) bool {
	if s.guide == nil || s.rounds >= maxRounds {
		return false
	}
	s.magnifyBounds(x, violations)
	s.magnifyCosts(reduced, 0)
	low, high, turned := s.relaxed.Lower, s.relaxed.Upper, make([]int, s.size)
	for v, side := range violations {
		switch {
		case side == lower && s.lowers(v):
			low[v], high[v], turned[v] = math.Inf(-1), low[v], side
		case side == upper && s.lowers(v):
			low[v], high[v], turned[v] = high[v], math.Inf(1), side
		case side == lower:
			low[v] = math.Inf(-1)
		case side == upper:
			high[v] = math.Inf(1)
		}
	}
	return s.ask(turned)
}

// ask runs the guide from the current basis, and reports whether it came back with another.
func (s *search) ask(turned []int) bool {
	start := s.basis
	s.rounds++
	s.env.Stats.Add("lp.refinements", 1)
	s.env.Work += int64(40 * s.size)
	s.hint = s.guide.Solve(s.relaxed, start)
	if len(s.hint.Basis) != s.size {
		return false
	}
	s.adopt(s.hint.Basis)
	for v, side := range turned {
		if side != 0 && s.basis[v] != fsimplex.Basic {
			s.basis[v] = stateOf(side)
		}
	}
	return !slices.Equal(start, s.basis)
}

// magnifyBounds moves the origin of the guide's problem to the vertex, and scales
// it so that the worst violation is about 1. If only δ is violated, it scales more
// in each round, which makes the margin that stands for δ smaller.
func (s *search) magnifyBounds(x *vertex, violations []int) {
	exponent, margin := math.MaxInt, 1e-4
	for v, side := range violations {
		if side == 0 {
			continue
		}
		if g := x.gap(v, side); !g.real.IsZero() {
			exponent = min(exponent, max(0, x.real.denominator.BitLen()+g.divisor.BitLen()+s.unit[v]-g.real.BitLen()))
		}
	}
	switch {
	case violations == nil:
		exponent, margin = 0, strictMargin
	case exponent == math.MaxInt:
		exponent = 20 + 10*s.rounds
	case exponent < 10:
		margin = 0 // it has been tried at this scale
	}
	s.setBounds(s.relaxed, margins{strict: margin}, func(v, side int) float64 {
		g := x.gap(v, side)
		distance := scaled(g.real, times(x.real.denominator, g.divisor), exponent-s.unit[v])
		return clamp(float64(-side)*distance, enormous)
	})
}

// magnifyCosts gives the guide the reduced costs as its objective, scaled so that
// the worst one with a wrong sign is about 1.
func (s *search) magnifyCosts(reduced vector, unit int) {
	worst := math.MinInt
	for v, d := range reduced.of {
		if s.improves(v, reduced) {
			worst = max(worst, d.BitLen()+s.unit[v]-reduced.denominator.BitLen())
		}
	}
	if worst != math.MinInt {
		unit = worst
	}
	for v, d := range reduced.of {
		s.relaxed.Cost[v] = clamp(scaled(d, reduced.denominator, s.unit[v]-unit), enormous)
	}
}
