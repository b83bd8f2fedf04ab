package lp

import (
	"math"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// strictMargin is what δ is to the guide, in the units of a variable.
const strictMargin = 1e-6

// search is one exact solve. Every nonbasic variable of basis rests on a bound that
// it has, or at zero if it has none.
type search struct {
	*program
	env      *engine.Env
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
		return s.roundFarkas()
	case s.hint.Status != fsimplex.Optimal || len(s.objective) > 0:
		return Result{}, false
	}
	if result, ok := s.roundVertex(); ok {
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

	if !s.spend(x.real, x.delta, reduced) {
		return Result{}
	}
	violations := x.violations(s.basis)
	if violations == nil || s.culprit >= 0 && violations[s.culprit] == 0 {
		s.culprit = -1
	}
	if violations != nil {
		return s.lowerViolations(f, &x, reduced, violations)
	}
	entering := s.chooseEntering(reduced)
	switch {
	case entering < 0:
		return s.optimum(&x, reduced)
	case s.hint.Status != fsimplex.Unbounded && s.refine(&x, reduced, nil):
		return Result{}
	}
	return s.pivot(f, &x, entering, reduced, nil)
}

// lowerViolations is the rest of examine for a vertex that is not feasible. Unless
// the guide can mend it, the sum of the violations becomes the objective.
func (s *search) lowerViolations(f *factored, x *vertex, reduced vector, violations []int) Result {
	s.doubted = s.doubted || s.hint.Status != fsimplex.Optimal && s.rounds > 0
	if !s.doubted && s.culprit < 0 && s.refine(x, reduced, violations) {
		return Result{}
	}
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
	if s.refineViolations(x, reduced, violations) {
		return Result{}
	}
	// Some variable lowers the sum, or its reduced costs would have been a refutation.
	return s.pivot(f, x, s.chooseEntering(reduced), reduced, violations)
}

// lowers reports whether a violation by v is being lowered.
func (s *search) lowers(v int) bool { return s.culprit < 0 || v == s.culprit }

// solveBasis computes the vertex and the reduced costs, the latter on a second core
// if the basis is large.
func (s *search) solveBasis(f *factored) (x vertex, reduced vector) {
	const worthACore = 40
	if len(s.objective) == 0 || f.kernel.Rank() < worthACore {
		return f.vertex(), f.reduce(s.costs())
	}
	done := make(chan vector)
	go func() { done <- f.reduce(s.costs()) }()
	return f.vertex(), <-done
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
