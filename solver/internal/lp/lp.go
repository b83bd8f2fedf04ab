// Package lp solves linear programs over the reals exactly. A floating-point
// guide proposes an answer, and exact arithmetic confirms it, cheapest way first:
//
//  1. round the guide's point or Farkas multipliers, and check them;
//  2. solve the guide's basis exactly;
//  3. magnify what is wrong with that solution and ask the guide again (iterative
//     refinement, after Gleixner, Steffy and Wolter);
//  4. pivot exactly.
//
// Nothing that the guide says is believed, and the last stage needs no guide, so a
// wrong hint only costs time. The scheme is that of Monniaux and of King, Barrett
// and Tinelli. Integrality is ignored. A strict bound is tightened by an
// infinitesimal δ, as in Dutertre and de Moura's simplex.
package lp

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Feasible decides a system over the reals. The outcome has the last basis.
func Feasible(env *engine.Env, sys *linear.System) linear.Outcome {
	return Solver{}.Feasible(env, sys)
}

// Minimize optimises over the reals. If strict bounds keep the infimum from being
// attained, the outcome is Feasible, with the infimum as its Limit.
func Minimize(env *engine.Env, sys *linear.System, objective linear.Objective) linear.Outcome {
	return Solver{}.Minimize(env, sys, objective)
}

// Solver holds the settings of a solve; the zero value is the default.
type Solver struct {
	// Guide, if set, replaces the one that the options name.
	Guide Guide
	// Start is a basis to begin with. It may be wrong, or lack the last rows.
	Start []fsimplex.State
	// Budget, unless it is zero, is the work after which the answer is Unknown.
	Budget int64
}

// Result is an exact answer that is not yet part of any certificate. Variables
// are the columns and then the rows.
type Result struct {
	// Status is Feasible only if the infimum is not attained.
	Status linear.Status

	// Unless Status is Infeasible or Unknown, Point over Denominator is a value for
	// each column. With Unbounded, Ray is an improving direction.
	Point, Ray  []num.Int
	Denominator num.Int

	// Σ Multipliers[v]·x[v] equals Weight times the objective at every point. A
	// positive multiplier draws on the lower bound and a negative one on the upper.
	// With Infeasible, Weight is zero and the bounds make the sum positive. With
	// Optimal and Feasible, they make it at least Weight times Infimum.
	Multipliers []num.Int
	Weight      num.Int
	Infimum     num.Rat

	// Crossed is the variable whose two bounds contradict each other, if Status is
	// Infeasible and there are no Multipliers.
	Crossed int

	// Basis is the last one considered, if there was any.
	Basis []fsimplex.State
}

// Solve minimises a form, which may be empty. It makes no terms and records no
// steps, and of the bounds' literals it only asks whether they are present.
func (s Solver) Solve(env *engine.Env, sys *linear.System, objective linear.Form) Result {
	p := newProgram(sys, objective)
	if v := p.crossed(); v >= 0 {
		return Result{Status: linear.Infeasible, Crossed: v}
	}
	search := s.newSearch(env, p)
	result := search.run(s.Start)
	result.Basis = search.basis
	env.Stats.Add("lp.solves", 1)
	return result
}

func (s Solver) newSearch(env *engine.Env, p *program) *search {
	search := &search{program: p, env: env, deadline: env.Deadline(engine.Unlimited), guide: s.Guide, culprit: -1}
	if s.Budget > 0 {
		search.deadline = env.Deadline(s.Budget)
	}
	if s.Guide == nil && env.Options.LP != engine.GuideNone {
		search.guide = &builtin{env: env, deadline: search.deadline}
	}
	search.adopt(s.Start)
	return search
}

// Feasible is the function Feasible with these settings.
func (s Solver) Feasible(env *engine.Env, sys *linear.System) linear.Outcome {
	result := s.Solve(env, sys, nil)
	if result.Status == linear.Optimal {
		result.Status = linear.Feasible
	}
	return result.outcome(env, sys)
}

// Minimize is the function Minimize with these settings.
func (s Solver) Minimize(env *engine.Env, sys *linear.System, objective linear.Objective) linear.Outcome {
	result := s.Solve(env, sys, objective.Form)
	outcome := result.outcome(env, sys)
	switch result.Status {
	case linear.Optimal:
		outcome.Value = result.Infimum
		outcome.Step, outcome.Used = result.Refute(env, sys, env.Better(sys, objective, result.Infimum).Lit)
	case linear.Feasible, linear.Unbounded:
		outcome.Value = num.Ratio(evaluate(objective.Form, result.Point), result.Denominator)
		outcome.Limit, outcome.HasLimit = result.Infimum, result.Status == linear.Feasible
	}
	return outcome
}

func (r *Result) outcome(env *engine.Env, sys *linear.System) linear.Outcome {
	outcome := linear.Outcome{Status: r.Status, Values: rationals(r.Point), Ray: rationals(r.Ray), Basis: r.Basis}
	if !r.Denominator.IsOne() {
		outcome.Denominator = r.Denominator
	}
	if r.Status == linear.Infeasible {
		outcome.Step, outcome.Used = r.Refute(env, sys, 0)
	}
	return outcome
}

func rationals(integers []num.Int) []num.Rat {
	if integers == nil {
		return nil
	}
	values := make([]num.Rat, len(integers))
	for i, x := range integers {
		values[i] = x.Rat()
	}
	return values
}
