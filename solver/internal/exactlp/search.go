package exactlp

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/fsimplex"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// strictMargin is what δ is to the guide, in the units of a variable.
const strictMargin = 1e-6

// search is one exact solve. Every nonbasic variable of basis rests on a bound that
// it has, or at zero if it has none.
type search struct {
	*program
	env      *linear.Env
	deadline int64
	basis    []fsimplex.State
	repairs  int // singular bases met; each makes factor try another prime

	guide   Guide
	relaxed *fsimplex.Problem
	hint    Hint // about basis; void after an exact pivot
	refinement

	// culprit is the variable that the guide found impossible to bring within its
	// bounds, or -1. As long as it is outside them, no other violation is lowered.
	culprit int
	stalled int // exact pivots in a row that did not move the point
}

// adopt takes over a basis from outside, as far as it makes sense.
func (s *search) adopt(basis []fsimplex.State) {
	s.basis = make([]fsimplex.State, s.size)
	for v := range s.basis {
		if v < len(basis) && basis[v] != fsimplex.Basic {
			s.basis[v] = s.resting(v, basis[v])
		} else if v >= len(basis) && v < s.n {
			s.basis[v] = s.resting(v, fsimplex.AtLower)
		}
	}
}

func (s *search) run(start []fsimplex.State) Result {
	if s.guide != nil {
		s.relaxed = s.relax()
		s.setBounds(s.relaxed, margins{strict: strictMargin}, s.position)
		s.env.Work += int64(s.entries/2 + 4*s.size)
		s.hint = s.guide.Solve(s.relaxed, start)
		s.adopt(s.hint.Basis)
		if result, ok := s.round(); ok {
			s.env.Stats.Add("lp.confirmed.rounded", 1)
			return result
		}
	}
	for !s.env.Exhausted(s.deadline) {
		if result := s.examine(); result.Status != linear.Unknown {
			s.env.Stats.Add("lp.confirmed.basis", 1)
			return result
		}
	}
	return Result{}
}

// round tries to confirm the first hint without solving any equations.
func (s *search) round() (Result, bool) {
	switch {
	case s.hint.Status == fsimplex.Infeasible && len(s.hint.Multipliers) == s.size:
		return s.roundFarkas(&s.hint)
	case s.hint.Status != fsimplex.Optimal:
		return Result{}, false
	}
	if result, ok := s.roundOptimum(&s.hint); ok || len(s.objective) > 0 {
		return result, ok
	}
	return s.roundInterior()
}

// examine solves the current basis exactly. It returns the answer if that proves
// one, and otherwise moves on to a better basis.
func (s *search) examine() Result {
	f := s.factor()
	if f == nil {
		return Result{}
	}
	if multipliers := s.hintedRefutation(f); multipliers != nil {
		return Result{Status: linear.Infeasible, Multipliers: multipliers}
	}
	x, reduced := s.solveBasis(f)

	if !s.spend(x.real, x.delta) {
		return Result{}
	}
	violations := x.violations(s.basis)
	if violations == nil || s.culprit >= 0 && violations[s.culprit] == 0 {
		s.culprit = -1
	}
	if violations != nil && s.refine(&x, reduced, violations) {
		return Result{}
	}
	if violations != nil {
		// Lower the sum of the violations instead of the objective.
		costs := make([]num.Int, s.size)
		for v, side := range violations {
			if s.lowers(v) {
				costs[v] = num.NewInt(int64(-side))
			}
		}
		if reduced = f.reduce(costs); !s.spend(reduced) {
			return Result{}
		}
		if multipliers := farkas(costs, reduced); s.refutes(multipliers) {
			return Result{Status: linear.Infeasible, Multipliers: multipliers}
		}
		if s.refineViolations(&x, reduced, violations) {
			return Result{}
		}
	} else if reduced.of == nil {
		if reduced = f.reduce(s.costs()); !s.spend(reduced) {
			return Result{}
		}
	}
	entering := s.chooseEntering(reduced)
	if entering < 0 {
		return s.optimum(&x, reduced)
	}
	if violations == nil && s.refine(&x, reduced, nil) {
		return Result{}
	}
	return s.pivot(f, &x, entering, -reduced.of[entering].Sign(), violations)
}

// lowers reports whether a violation by v is being lowered.
func (s *search) lowers(v int) bool { return s.culprit < 0 || v == s.culprit }

// solveBasis computes the vertex and, if the guide may want them, the reduced
// costs, on a second core if the basis is large.
func (s *search) solveBasis(f *factored) (x vertex, reduced vector) {
	const worthACore = 40
	if s.guide == nil {
		return f.vertex(), vector{}
	}
	if len(s.objective) == 0 || f.kernel.Rank() < worthACore {
		x, reduced = f.vertex(), f.reduce(s.costs())
	} else {
		done := make(chan vector)
		go func() { done <- f.reduce(s.costs()) }()
		x, reduced = f.vertex(), <-done
	}
	if !s.spend(reduced) {
		return vertex{}, vector{}
	}
	return x, reduced
}

// spend accounts for the work of vectors, and reports whether none of them is void.
func (s *search) spend(vectors ...vector) bool {
	for _, x := range vectors {
		if s.env.Work += x.work; x.denominator.IsZero() {
			return false
		}
	}
	return true
}

// hintedRefutation computes exactly the tableau row with which the guide claims
// infeasibility, and returns its multipliers if the claim is true.
func (s *search) hintedRefutation(f *factored) []num.Int {
	if s.hint.Status != fsimplex.Infeasible || len(s.hint.Multipliers) != s.size {
		return nil
	}
	culprit, largest := -1, 0.0
	for v, y := range s.hint.Multipliers {
		if s.basis[v] == fsimplex.Basic && math.Abs(y) > largest {
			culprit, largest = v, math.Abs(y)
		}
	}
	if culprit < 0 {
		return nil
	}
	s.culprit = culprit
	costs := make([]num.Int, s.size)
	costs[culprit] = num.NewInt(int64(math.Copysign(1, -s.hint.Multipliers[culprit])))
	if reduced := f.reduce(costs); s.spend(reduced) {
		if multipliers := farkas(costs, reduced); s.refutes(multipliers) {
			return multipliers
		}
	}
	return nil
}

// optimum is the result for a feasible vertex that no pivot improves.
func (s *search) optimum(x *vertex, reduced vector) Result {
	result := Result{Status: linear.Optimal, Multipliers: reduced.of, Weight: reduced.denominator}
	result.Infimum = num.Ratio(evaluate(s.objective, x.real.of), x.real.denominator)
	if !evaluate(s.objective, x.delta.of).IsZero() {
		result.Status = linear.Feasible
	}
	result.Point, result.Denominator = x.point()
	return result
}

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

// pivot takes one exact step of the primal simplex method: entering moves up or
// down, as sign says, until a variable meets a bound. One that violates a bound
// stops there, and is free to move further away.
func (s *search) pivot(f *factored, x *vertex, entering, sign int, violations []int) Result {
	s.hint = Hint{Status: fsimplex.Failed}
	step := make([]num.Int, s.size)
	step[entering] = num.NewInt(int64(sign))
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
