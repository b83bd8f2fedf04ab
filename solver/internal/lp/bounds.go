package lp

import (
	"math"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/padic"
	"github.com/linproof/linproof/solver/internal/num"
)

// Bounds returns what a Minimize that was cut short at the basis Start can still prove. The outcome
// is Unknown. It has Values if it has found a point, and Used if its Step refutes Env.Better of Limit.
//
// The guide keeps to the Budget, and the exact solves only to the stop flag.
func (s Solver) Bounds(env *engine.Env, sys *linear.System, objective linear.Objective) linear.Outcome {
	search := s.newSearch(env, newProgram(sys, objective.Form))
	result := search.bounds()
	outcome := result.outcome(env, sys)
	if result.Point != nil {
		outcome.Value = num.Ratio(evaluate(objective.Form, result.Point), result.Denominator)
	}
	if result.Multipliers != nil {
		outcome.Limit, outcome.HasLimit = shortened(objective, result.Infimum), true
		outcome.Step, outcome.Used = result.Refute(env, sys, env.Better(sys, objective, outcome.Limit).Lit)
	}
	return outcome
}

// bounds looks for a bound first and for a point second, since it may be stopped at any time.
func (s *search) bounds() Result {
	relaxed := s.relax()
	s.setBounds(relaxed, margins{strict: strictMargin}, s.position)
	guide := fsimplex.New(relaxed)
	guide.SetBasis(s.basis)
	feasible := guide.Feasible()
	result := s.lowerBound(guide)
	if !feasible {
		return result
	}
	if f := s.factor(); f != nil {
		if x := f.vertex(); s.spend(x.real, x.delta) && x.violations(s.basis) == nil {
			result.Point, result.Denominator = x.point()
		}
	}
	return result
}

// lowerBound proves a bound from the guide's basis, by the cheapest way that works.
func (s *search) lowerBound(guide *fsimplex.Solver) Result {
	const roundingMargin = 1e-7
	conclude := func(margin float64, budget int64) (multipliers []float64, ok bool) {
		(&builtin{env: s.env, deadline: s.env.Deadline(budget)}).govern(guide)
		multipliers, bound := guide.Conclude(margin, nil)
		guide.Stop()
		return multipliers, bound > math.Inf(-1)
	}
	tight, bounded := conclude(0, s.deadline-s.env.Work)
	if rows, weight := simpleFractions(s.rowMultipliers(tight, s.costUnit)); bounded && rows != nil {
		if result := s.boundBy(rows, weight); result.Multipliers != nil {
			return result
		}
	}
	// A margin takes more pivots. Without one, nearly the whole basis has to be solved exactly.
	if roomy, ok := conclude(roundingMargin, (s.deadline-s.env.Work)*2/3); ok {
		if result := s.project(roomy); result.Multipliers != nil {
			return result
		}
	}
	if !bounded {
		return Result{}
	}
	return s.project(tight)
}

// project returns exact multipliers near the guide's, and the bound that they prove, or nothing.
//
// The rows' multipliers are rounded, and the error falls to the bounds of the columns. A column that
// lacks a bound and has no reduced cost to spare can take none, so some rows are corrected exactly
// for those. This is the projection of Steffy and Wolter.
func (s *search) project(guessed []float64) Result {
	rows, exponent := s.binaryFractions(s.rowMultipliers(guessed, s.costUnit), 52)
	weight := powerOfTwo(max(exponent, 0))
	var entries []padic.Entry
	for i := range rows {
		if rows[i] = times(rows[i], powerOfTwo(max(-exponent, 0))); rows[i].IsZero() && !s.Rows[i].Fixed() {
			continue
		}
		for _, e := range s.Rows[i].Form {
			if c := &s.Columns[e.Var]; guessed[e.Var] == 0 && !(c.Lower.Present() && c.Upper.Present()) {
				entries = append(entries, padic.Entry{Row: int32(i), Column: int32(e.Var), Value: e.Coef})
			}
		}
	}
	tight := padic.Factor(entries, len(s.Rows), s.n, 0, s.env.Stop.Load)
	if tight == nil {
		return Result{}
	}
	correction := tight.SolveTransposed(s.complete(rows, weight)[:s.n])
	if s.env.Work += tight.Work + correction.Work; correction.Denominator.IsZero() {
		return Result{}
	}
	for i, y := range rows {
		rows[i] = times(y, correction.Denominator).Add(correction.Numerators[i])
	}
	return s.boundBy(rows, weight.Mul(correction.Denominator))
}

// boundBy returns the bound that multipliers of the rows prove on weight times the objective, or nothing.
func (s *search) boundBy(rows []num.Int, weight num.Int) Result {
	multipliers := s.complete(rows, weight)
	bound, divisor, _, ok := s.provenBound(multipliers)
	if !ok {
		return Result{}
	}
	return Result{Multipliers: multipliers, Weight: weight, Infimum: num.Ratio(bound, divisor.Mul(weight))}
}

// shortened lowers a bound on an objective's form until the source's objective is a short decimal.
func shortened(objective linear.Objective, bound num.Rat) num.Rat {
	const digits = 10
	sense := num.NewInt(int64(objective.Scale.Sign()))
	cost, grid := objective.SourceValue(bound).MulInt(sense), num.NewInt(1)
	if cost.IsInt() {
		return bound
	}
	for range digits - int(math.Log10(2)*float64(cost.Num().BitLen()-cost.Den().BitLen())) {
		grid = grid.Mul(num.NewInt(10))
	}
	return num.Ratio(cost.MulInt(grid).Floor().Mul(sense), grid).Sub(objective.Offset).Quo(objective.Scale)
}
