package integer

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer/branch"
	"github.com/linproof/linproof/solver/internal/integer/cube"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/lattice"
	"github.com/linproof/linproof/solver/internal/linear"
)

// technique is one way to decide a problem.
type technique struct {
	name   string
	run    func(t *task, deadline int64) derive.Result
	native bool // it writes its own steps, so it needs the caller's literals
	once   bool // if it gives up before its time is up, it gets no further turn

	// suitability is its share of a round on a problem: 0 if it does not apply, and fullShare if it fits well.
	suitability func(p *derive.Problem) int64

	// setup, if set, is the work below which a turn would be wasted.
	setup func(p *derive.Problem) int64

	wins int // recent answers, less recent failures
}

func fixedShare(share int64) func(*derive.Problem) int64 {
	return func(*derive.Problem) int64 { return share }
}

func withAdvisor(advisor func(*derive.Problem) branch.Advisor) func(*task, int64) derive.Result {
	return func(t *task, deadline int64) derive.Result {
		return branch.Search(t.Problem, advisor(t.Problem), deadline)
	}
}

func fromEngine(decide func(*engine.Env, *linear.System, int64) linear.Outcome) func(*task, int64) derive.Result {
	return func(t *task, deadline int64) derive.Result {
		return derive.Adopt(decide(t.Env, &t.System, deadline-t.Env.Work))
	}
}

func runLattice(t *task, deadline int64) derive.Result {
	if t.lattice == nil {
		t.lattice = lattice.New(t.Problem)
	}
	return t.lattice.Run(deadline)
}

func runComplete(t *task, deadline int64) derive.Result { return branch.Complete(t.Problem, deadline) }

func (s *Solver) techniquesOf(kind engine.Kind) []*technique {
	splits := &technique{name: "branch", suitability: fixedShare(4), run: withAdvisor(func(*derive.Problem) branch.Advisor { return nil })}
	cuts := &technique{name: "cuts", suitability: fixedShare(2), run: withAdvisor(branch.Gomory)}
	hermite := &technique{name: "hermite", suitability: suitsHermite, run: withAdvisor(branch.Hermite)}
	reduced := &technique{name: "lattice", suitability: suitsLattice, setup: lattice.Cost, run: runLattice, once: true}
	guided := &technique{name: "mip", suitability: suitsMIP, run: fromEngine(branchAndCut), native: true}
	alone := func(t *technique) []*technique {
		t.suitability = fixedShare(fullShare)
		return []*technique{t}
	}
	switch kind {
	case engine.Branch:
		return alone(splits)
	case engine.Cuts:
		return alone(cuts)
	case engine.Hermite:
		return alone(hermite)
	case engine.Lattice:
		return append(alone(reduced), splits)
	case engine.MIP:
		return append(alone(guided), splits)
	}
	return []*technique{
		{name: "cube", suitability: suitsCube, run: fromEngine(cube.Test), once: true},
		reduced, splits, guided, cuts, hermite,
		{name: "bounded", suitability: fixedShare(1), run: runComplete},
		{name: "omega", suitability: fixedShare(1), native: true, run: fromEngine(func(_ *engine.Env, sys *linear.System, budget int64) linear.Outcome {
			return s.omegaSolver().Decide(sys, budget)
		})},
	}
}

// countBinary returns the number of integer columns that have at most two values.
func countBinary(p *derive.Problem) int {
	count := 0
	for v := range p.Columns {
		if c := &p.Columns[v]; c.Integer && c.Lower.Present() && c.Upper.Present() && c.Upper.Value.Sub(c.Lower.Value).Num().BitLen() < 2 {
			count++
		}
	}
	return count
}

func suitsCube(p *derive.Problem) int64 {
	if countBinary(p) > 0 {
		return 0
	}
	return 16
}

// mostlyBinary reports whether p is a 0-1 problem, in which the columns themselves are thin directions.
func mostlyBinary(p *derive.Problem) bool { return 2*countBinary(p) > len(p.Columns) }

func suitsLattice(p *derive.Problem) int64 {
	switch {
	case len(p.Columns) > lattice.MaxColumns || mixedBinary(p):
		return 0
	case mostlyBinary(p):
		return 16
	}
	return fullShare
}

func suitsMIP(p *derive.Problem) int64 {
	switch {
	case p.CoefficientBits() > 40:
		return 1
	case mixedBinary(p):
		return maxShare
	case mostlyBinary(p):
		return fullShare
	}
	return 8
}

func suitsHermite(p *derive.Problem) int64 {
	if len(p.Columns) > lattice.MaxColumns {
		return 0
	}
	return 1
}
