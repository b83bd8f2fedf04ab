package arith

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Amounts of work: a constant, or so much for each entry of the rows.
const (
	firstBudget       = 200_000
	budgetPerEntry    = 100
	headStart         = 10_000 // of the search over the engines, on a large problem or a later question
	headStartPerEntry = 300
)

// effort shares the work between the search, with its own splits, and the engines.
type effort struct {
	leaf, root turn  // for the engines, on full assignments and on the root's bounds
	guide      int64 // the work of the guide's last call, with seeding
	simplex    int64 // how much of the simplex's work has been charged to Env.Work
	cursor     int   // where the last search for a fractional column ended
	diagramsAt int64 // the count of conflicts at which diagrams are added, or 0
	warm       bool  // there has been a search before
	resting    bool  // the simplex is not to pivot
}

// turn is when the engines are next called, and for how long.
type turn struct{ resume, budget int64 }

// Begin readies the theory for a search.
func (t *Theory) Begin() {
	size := t.simplex.Size()
	t.effort.leaf = turn{budget: firstBudget + budgetPerEntry*size}
	t.effort.root = turn{resume: t.env.Work, budget: 16 * t.effort.leaf.budget}
	if (len(t.integers) > smallProblem || t.effort.warm) && t.env.Options.Engine == engine.Auto {
		t.effort.root.resume += headStart + headStartPerEntry*size
	}
	t.effort.warm = true
	if len(t.integers) >= diagramBits {
		t.effort.diagramsAt = t.sat.Conflicts + diagramConflicts
	}
	if len(t.integers) == 0 {
		t.effort.root.resume = math.MaxInt64
	}
}

// smallProblem is the number of integer columns up to which the engines go before the search.
const smallProblem = 256

// Complete is part of sat.Theory.
func (t *Theory) Complete() sat.Verdict {
	if t.graphDecides() {
		return sat.Consistent
	}
	if verdict := t.checkRelaxation(); verdict != sat.Consistent {
		return verdict
	}
	fractional := linear.Var(-1)
	if t.witness.point == nil {
		if fractional = t.fractionalColumn(); fractional < 0 {
			return sat.Consistent
		}
	} else if !slices.ContainsFunc(t.integers, func(v linear.Var) bool { return !t.witness.point[v].IsInt() }) {
		return sat.Consistent
	}
	if t.enginesAlone() || t.env.Work >= t.effort.leaf.resume {
		snapshot := t.Needed()
		if verdict := t.askEngines(&t.effort.leaf, snapshot, snapshot.ByColumn(t.Point())); verdict != sat.GaveUp || t.enginesAlone() {
			return verdict
		}
	}
	if t.witness.point != nil {
		t.witness.point = nil
		return sat.Changed
	}
	return t.split(fractional)
}

// enginesAlone reports whether the chosen engine must do without the search's splits.
func (t *Theory) enginesAlone() bool {
	return t.env.Options.Engine == engine.Omega || t.env.Options.Engine == engine.Cube
}

func (t *Theory) enginesDueAtRoot() bool {
	return t.env.Work >= t.effort.root.resume && t.witness.point == nil
}

// askEnginesAtRoot gives the engines the bounds that need no decision, if those
// hold every row. A search that splits on 0-1 columns would otherwise never ask them.
func (t *Theory) askEnginesAtRoot() sat.Verdict {
	root, whole := t.sat.Assumptions(), true
	for _, a := range t.atoms[1:] {
		if (t.roles[a.lit]|t.roles[a.lit.Not()])&needed == 0 || t.sat.Value(a.lit) != 0 && t.sat.LevelOf(a.lit) <= root {
			continue
		}
		if whole = false; !a.whole || t.vars[a.v].term == 0 {
			t.effort.root.resume = math.MaxInt64
			return sat.Changed
		}
	}
	if t.sat.Level() > root {
		t.sat.Backtrack(root)
		return sat.Changed
	}
	switch t.askEngines(&t.effort.root, t.Needed(), nil) {
	case sat.Consistent:
		t.effort.root.resume, t.witness.next = math.MaxInt64, 1
	case sat.GaveUp:
		if whole {
			t.effort.leaf.resume = math.MaxInt64 // it would be the same question
		}
	}
	return sat.Changed
}

// followWitness decides the next open atom as the root's witness has it, before
// the search can guess the Boolean variables that depend on it.
func (t *Theory) followWitness() bool {
	for w := &t.witness; w.point != nil && w.next > 0 && w.next < len(t.atoms); w.next++ {
		if l := t.atoms[w.next].lit; t.sat.Value(l) == 0 {
			t.sat.Decide(t.Phase(l.Var()))
			w.next++
			return true
		}
	}
	return false
}

// askEngines puts the needed bounds to the integer engines. These leave out the
// search's own splits, so there are finitely many such questions, and since the
// budget grows without limit the search ends.
func (t *Theory) askEngines(own *turn, snapshot *Snapshot, relaxed []num.Rat) sat.Verdict {
	start, budget := t.env.Work, own.budget
	if t.enginesAlone() {
		budget = engine.Unlimited
	}
	outcome := t.integerEngines().Decide(&snapshot.System, relaxed, budget)
	spent := t.env.Work - start
	t.env.Stats.Add("integer.calls", 1)
	t.env.Stats.Add("integer.work", spent)
	switch outcome.Status {
	case linear.Feasible:
		t.witness.point = snapshot.ByVariable(outcome.Point())
		return sat.Consistent
	case linear.Infeasible:
		t.env.Stats.Add("integer.refuted", 1)
		t.sat.Refute(snapshot.Clause(t.sat, outcome.Used), outcome.Step)
		return sat.Changed
	}
	own.budget = min(2*own.budget, engine.Unlimited)
	own.resume = t.env.Work + max(spent, own.budget/16)
	return sat.GaveUp
}

func (t *Theory) integerEngines() *integer.Solver {
	if t.engines == nil {
		t.engines = integer.New(t.env)
	}
	return t.engines
}

// fractionalColumn returns the integer column with a fractional value that has
// the narrowest range, or -1. Equals take turns.
func (t *Theory) fractionalColumn() linear.Var {
	best, narrowest, at := linear.Var(-1), 0.0, 0
	for i := range t.integers {
		i = (i + t.effort.cursor + 1) % len(t.integers)
		v := t.integers[i]
		if t.simplex.Value(v).IsInt() {
			continue
		}
		width := 1e300
		if lower, upper := t.simplex.Place(v, simplex.Lower), t.simplex.Place(v, simplex.Upper); lower != 0 && upper != 0 {
			width = t.simplex.At(upper).Value.Float64() - t.simplex.At(lower).Value.Float64()
		}
		if best < 0 || width < narrowest {
			best, narrowest, at = v, width, i
		}
	}
	t.effort.cursor = at
	t.env.Work += int64(len(t.integers))
	return best
}

// split decides a new atom that cuts off the fractional value of v.
func (t *Theory) split(v linear.Var) sat.Verdict {
	t.env.Progress.Nodes.Add(1)
	value := t.simplex.Value(v)
	l := t.splitAt(v, value.Floor())
	t.linkAtoms()
	if t.sat.Value(l) == 0 {
		// Rounding towards zero keeps an unbounded search near the origin.
		if value.Float64() < 0 {
			l = l.Not()
		}
		t.sat.Decide(l)
	}
	return sat.Changed
}
