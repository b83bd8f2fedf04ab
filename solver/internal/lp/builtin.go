package lp

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/glpk"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/presolve"
)

// builtin is the guide that package fsimplex provides. If the options name GLPK,
// that finds the basis, and fsimplex only reads the solution off it.
type builtin struct {
	env      *engine.Env
	deadline int64
	asked    bool
	solver   *fsimplex.Solver
}

func (b *builtin) Solve(p *fsimplex.Problem, start []fsimplex.State) Hint {
	first := !b.asked
	b.asked = true
	if b.env.Options.LP == engine.GuideGLPK {
		if basis, ok := glpk.Basis(p, start, b.spend); ok {
			start = basis
		} else {
			b.env.Stats.Add("lp.glpk.failed", 1)
		}
	}
	if first && start == nil {
		hint, ok := b.solvePresolved(p)
		if ok && suffices(hint, p) {
			return hint
		}
		start = hint.Basis
	}
	if first {
		b.solver = fsimplex.New(p)
	} else {
		b.update(p)
	}
	if start != nil {
		b.solver.SetBasis(start)
	}
	return b.run(b.solver, start == nil && b.mayBox(p))
}

// suffices reports whether a hint from solvePresolved is all that is worth having.
// A ray must come from the whole problem. So must values, and without an objective
// they are likely to save the exact solve.
func suffices(hint Hint, p *fsimplex.Problem) bool {
	if hint.Status == fsimplex.Optimal {
		return hasCosts(p)
	}
	return hint.Status == fsimplex.Infeasible || hint.Status == fsimplex.Limit
}

// mayBox reports whether a first solve should use implied bounds. A refutation that draws on them
// has to be found again, and multipliers that do take many pivots to become a bound.
func (b *builtin) mayBox(p *fsimplex.Problem) bool { return hasCosts(p) && !b.env.Options.Bounds }

func hasCosts(p *fsimplex.Problem) bool {
	return slices.ContainsFunc(p.Cost, func(cost float64) bool { return cost != 0 })
}

// update gives the solver new costs and bounds. The costs are magnified on
// purpose, so a solver that is made only now must not scale itself by them.
func (b *builtin) update(p *fsimplex.Problem) {
	if b.solver == nil {
		free := *p
		free.Cost = nil
		b.solver = fsimplex.New(&free)
	}
	for v, cost := range p.Cost {
		b.solver.SetCost(v, cost)
		b.solver.SetBounds(v, p.Lower[v], p.Upper[v])
	}
}

// solvePresolved returns a hint with a basis and perhaps a Farkas combination,
// unless p does not shrink.
func (b *builtin) solvePresolved(p *fsimplex.Problem) (Hint, bool) {
	const fewestRows = 40
	if len(p.Start) <= fewestRows {
		return Hint{}, false
	}
	reduction := presolve.Reduce(p)
	if reduction == nil {
		return Hint{}, false
	}
	b.spend(reduction.Work)
	b.env.Stats.Add("lp.presolve.removed", int64(len(p.Lower)-len(reduction.Problem.Lower)))
	small := fsimplex.New(reduction.Problem)
	hint := b.run(small, b.mayBox(p))
	if hint.Status == fsimplex.Infeasible {
		hint.Basis, hint.Multipliers = reduction.Farkas(hint.Basis, hint.Multipliers)
		return hint, true
	}
	return Hint{Status: hint.Status, Basis: reduction.Basis(hint.Basis, small.ReducedCosts(hint.Multipliers))}, true
}

// govern gives a solver the guide's tolerance and deadline. Its Stop also accounts for its work.
func (b *builtin) govern(s *fsimplex.Solver) {
	s.Tolerance = 1e-9
	s.Stop = func() bool {
		work := s.Work
		s.Work = 0
		return !b.spend(work)
	}
}

func (b *builtin) run(s *fsimplex.Solver, boxed bool) Hint {
	b.govern(s)
	before := s.Iterations
	solve := s.Solve
	if boxed {
		solve = s.SolveBoxed
	}
	hint := Hint{Status: solve(), Basis: s.Basis(nil)}
	switch hint.Status {
	case fsimplex.Optimal:
		hint.Values, hint.Multipliers = s.Values(nil), s.ReducedCosts(nil)
	case fsimplex.Infeasible:
		hint.Multipliers = s.Farkas(nil)
	case fsimplex.Unbounded:
		hint.Ray = s.Ray(nil)
	}
	s.Stop()
	b.env.Stats.Add("lp.pivots.float", s.Iterations-before)
	return hint
}

// spend accounts for work, and reports whether the guide may go on.
func (b *builtin) spend(work int64) bool {
	b.env.Work += work
	return !b.env.Exhausted(b.deadline)
}
