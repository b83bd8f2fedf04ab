package arith

import (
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
	leaf, root  turn  // for the engines, on full assignments and on the root's bounds
	guide       int64 // the work of the guide's last call, with seeding
	interrupted int64 // the work so far of a check that a deadline has cut short
	simplex     int64 // how much of the simplex's work has been charged to Env.Work
	cursor      int   // where the last search for a fractional column ended
	diagramsAt  int64 // the count of conflicts at which diagrams are added, or 0
	warm        bool  // there has been a search before
	resting     bool  // the simplex is not to pivot
}

// standing is whether the integer engines are asked at some place in the search.
type standing uint8

const (
	ready     standing = iota // at the next chance
	yielding                  // once the search has had its share of the work
	dismissed                 // not in this search: they have nothing to add there
)

// turn is when the engines are next called, and for how long.
type turn struct {
	standing standing
	until    int64 // the reading of Env.Work up to which they yield
	budget   int64
}

func (u *turn) due(work int64) bool {
	return u.standing == ready || u.standing == yielding && work >= u.until
}

func (u *turn) yield(until int64) { u.standing, u.until = yielding, until }

// Begin readies the theory for a search. The policy for the engines is:
//
//   - On a full assignment they are ready. At the root they are too, unless the problem is large or
//     the solver has answered before, which gives the search a head start.
//   - Whenever they give up, their budget doubles, and they yield for as long as they took. On a
//     conjunction of mostly reals it grows fourfold, and they yield for an eighth of that.
//   - They are dismissed from the root if there is no integer, if some row is open there, or once
//     they have found it a point; and from full assignments if those would be the root over again.
func (t *Theory) Begin() {
	size, e := t.simplex.Size(), &t.effort
	e.leaf = turn{budget: firstBudget + budgetPerEntry*size}
	e.root = turn{budget: 16 * e.leaf.budget}
	switch {
	case len(t.integers) == 0:
		e.root.standing = dismissed
	case (len(t.integers) > smallProblem || e.warm) && t.env.Options.Engine == engine.Auto:
		e.root.yield(t.env.Work + headStart + headStartPerEntry*size)
	}
	e.warm = true
	if t.graph.turns = 0; t.graph.Theory != nil {
		t.startTurn(t.graph.leading)
	}
	if len(t.integers) >= diagramBits {
		e.diagramsAt = t.sat.Conflicts + diagramConflicts
	}
}

// smallProblem is the number of integer columns up to which the engines go before the search.
const smallProblem = 256

// Complete is part of sat.Theory.
func (t *Theory) Complete() sat.Verdict {
	if t.graphLeads() {
		return t.completeByGraph()
	}
	if verdict := t.checkRelaxation(engine.Unlimited); verdict != sat.Consistent {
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
	if t.enginesAlone() || t.effort.leaf.due(t.env.Work) {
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
	return t.effort.root.due(t.env.Work) && t.witness.point == nil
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
			t.effort.root.standing = dismissed
			return sat.Changed
		}
	}
	if t.sat.Level() > root {
		t.sat.Backtrack(root)
		return sat.Changed
	}
	start, snapshot := t.env.Work, t.Needed()
	switch t.askEngines(&t.effort.root, snapshot, nil) {
	case sat.Consistent:
		t.effort.root.standing, t.witness.next = dismissed, 1
	case sat.GaveUp:
		if whole {
			t.effort.leaf.standing = dismissed
		}
		if 2*len(t.integers) < len(snapshot.Columns) { // mostly reals, which the search's splits drag along
			t.effort.root.budget = min(2*t.effort.root.budget, engine.Unlimited)
			t.effort.root.yield(t.env.Work + (t.env.Work-start)/8)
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
	} else if len(t.integers) > smallProblem {
		budget = min(budget, max(t.sat.Deadline-start, firstBudget)) // a whole turn would keep the plan's other engines waiting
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
	own.yield(t.env.Work + max(spent, own.budget/16))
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
