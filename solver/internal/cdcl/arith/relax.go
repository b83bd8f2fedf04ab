package arith

import (
	"math"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/num"
)

// The guide is thought to cost this much work, and this much more for each entry of the rows.
const guideOverhead, guidePerEntry = 50_000, 10

// witness is a point that came from outside the exact simplex. As long as it
// satisfies every asserted bound the simplex rests, and decisions follow it.
type witness struct {
	point []num.Rat // by variable, for the columns; nil once a bound has cut it off
	// basis is the guide's, by variable. The tableau is pivoted to it only when it is next needed.
	basis []linear.Position
	next  int // the atom that followWitness looks at next, or 0
}

func (w *witness) allows(t *Theory, l sat.Lit) bool {
	a := &t.atoms[t.atomOf[l.Var()]]
	var value num.Rat
	if form := t.simplex.Form(a.v); form != nil {
		value = form.Eval(w.point)
		t.env.Work += 2 * int64(len(form))
	} else {
		value = w.point[a.v]
	}
	exact := simplex.NewValue(value, 0)
	return exact.Cmp(&a.most) > 0 == l.Negated()
}

// A double cannot tell a bound past hugeBound from the next integer. Where more than one atom in
// atomsPerHuge has one, as in arithmetic on words of 256 bits, the guide and the diagrams only waste time.
const hugeBound, atomsPerHuge = 1 << 64, 32

func (t *Theory) hasHugeWords() bool { return t.huge*atomsPerHuge > len(t.atoms) }

func (a *atom) isHuge() bool { return math.Abs(a.most.Float64()) > hugeBound }

// pollInterval is how much work the simplex does between looks at the stop flag.
const pollInterval = 1 << 20

// checkRelaxation decides the asserted bounds over the reals. The exact simplex
// goes first, for about as long as the guide would take. If a deadline falls within that time, it
// stops there with nothing to say, and the next call goes on.
func (t *Theory) checkRelaxation(deadline int64) sat.Verdict {
	if t.witness.point != nil {
		return sat.Consistent
	}
	if t.witness.basis != nil {
		t.seed()
	}
	status := linear.Unknown
	if t.env.Options.LP != engine.GuideNone && !t.hasHugeWords() {
		patience := max(guideOverhead+guidePerEntry*t.simplex.Size(), 2*t.effort.guide) - t.effort.interrupted
		start, left := t.env.Work, max(deadline-t.env.Work, guideOverhead)
		if status = t.pivotFor(min(patience, left)); status == linear.Unknown && left < patience {
			t.effort.interrupted += t.env.Work - start
			return sat.Consistent
		}
		if t.effort.interrupted = 0; status == linear.Unknown && !t.env.Stop.Load() {
			if t.changeLead() {
				return sat.Changed
			}
			if verdict := t.askGuide(); verdict != sat.GaveUp {
				return verdict
			}
		}
	}
	if status == linear.Unknown {
		status = t.pivotFor(engine.Unlimited)
	}
	switch status {
	case linear.Feasible:
		return sat.Consistent
	case linear.Infeasible:
		return t.refute()
	}
	return sat.GaveUp
}

func (t *Theory) pivotFor(budget int64) linear.Status {
	status := t.simplex.Check(min(budget, pollInterval))
	for budget -= pollInterval; status == linear.Unknown && budget > 0 && !t.env.Stop.Load(); budget -= pollInterval {
		status = t.simplex.Resume(min(budget, pollInterval))
	}
	t.chargeSimplex()
	return status
}

func (t *Theory) chargeSimplex() {
	t.env.Work += t.simplex.Work - t.effort.simplex
	t.effort.simplex = t.simplex.Work
}

func (t *Theory) askGuide() sat.Verdict {
	start := t.env.Work
	snapshot := t.snapshot(asserted)
	outcome := lp.Feasible(t.env, &snapshot.System)
	t.effort.guide = t.env.Work - start
	t.env.Stats.Add("simplex.guided", 1)
	switch outcome.Status {
	case linear.Infeasible:
		t.sat.Refute(snapshot.Clause(t.sat, outcome.Used), outcome.Step)
		return sat.Changed
	case linear.Feasible:
		t.witness.point = snapshot.ByVariable(outcome.Point())
		t.witness.basis = make([]linear.Position, len(t.vars))
		for i, position := range outcome.Basis {
			t.witness.basis[snapshot.vars[i]] = position
		}
		return sat.Consistent
	}
	return sat.GaveUp
}

// seedingPerGuide bounds the work of pivoting to the guide's basis. Past it, asking the guide again is the cheaper.
const seedingPerGuide = 4

func (t *Theory) seed() {
	start := t.env.Work
	basis := append(t.witness.basis, make([]linear.Position, len(t.vars)-len(t.witness.basis))...)
	limit := t.simplex.Work + seedingPerGuide*max(t.effort.guide, guideOverhead)
	t.simplex.Seed(basis, func() bool { return t.simplex.Work > limit || t.env.Stop.Load() })
	t.chargeSimplex()
	t.effort.guide += t.env.Work - start
	t.witness.basis = nil
}
