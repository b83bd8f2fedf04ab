package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/combine"
	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// model is the last point and classes that were found to agree.
type model struct {
	point   []num.Rat
	classes *combine.Classes
}

// Point returns a value for each column, by variable, and the classes of the graph, after a feasible search.
func (e *Encoder) Point() ([]num.Rat, *combine.Classes) {
	if e.functions == nil {
		return e.Theory.Point(), nil
	}
	return e.functions.model.point, e.functions.model.classes
}

// Admits reports whether another point within the bounds of the last model, with
// a ray or nil, is a model too. If not, later searches learn from it.
func (e *Encoder) Admits(point, ray []num.Rat) bool {
	f := e.functions
	if f == nil {
		return true
	}
	gaps := f.openGaps()
	return !f.mend(f.combiner.Examine(point, ray, gaps), gaps)
}

// putOffSplit is told of each equation of numbers that a clause needs false, and
// returns how many of its two halves need no decision. Beside functions, most
// disequalities hold without arithmetic's help, so one is split only when a model breaks it.
func (f *functions) putOffSplit(denial sat.Lit) (undecided int) {
	if f == nil {
		return 0
	}
	f.denials = append(f.denials, denial)
	return 2
}

// openGaps returns the disequalities that hold and that no bound sees to.
func (f *functions) openGaps() (gaps []combine.Gap) {
	for _, l := range f.denials {
		if g := &f.gates[l.Var()]; f.Search.Value(l) > 0 && f.Search.Value(g.atMost) == 0 && f.Search.Value(g.atLeast) == 0 {
			upper := g.atMost
			if upper.Negated() {
				upper = g.atLeast
			}
			form, value := f.Theory.Limit(upper)
			gaps = append(gaps, combine.Gap{Form: form, Value: value, Atom: upper})
		}
	}
	f.env.Work += int64(len(f.denials))
	return gaps
}

// mend gives the search what rules out some faults, and reports whether there are any.
func (f *functions) mend(faults combine.Faults, gaps []combine.Gap) bool {
	for _, i := range faults.Closed {
		f.Search.Want(gaps[i].Atom)
	}
	f.graph.Propose(f.combiner.Proposals(faults.Clashes))
	f.env.Stats.Add("congruence.splits", int64(len(faults.Closed)))
	return faults.Len() > 0
}

// Combine is part of congruence.Host.
func (f *functions) Combine() sat.Verdict {
	// Spreading keeps the order of each distinct, so those are put right first.
	if f.domains != nil {
		if verdict := f.domains.Complete(); verdict != sat.Consistent {
			return verdict
		}
	}
	if verdict := f.makeCollisions(); verdict != sat.Consistent {
		return verdict
	}
	f.env.Stats.Add("congruence.models", 1)
	point, gaps := f.Theory.Point(), f.openGaps()
	faults := f.combiner.Examine(point, nil, gaps)
	if faults.Len() > 0 {
		needed := f.Needed(point)
		point, faults = f.combiner.Spread(&needed.System, needed.Variables(), gaps, point, faults)
	}
	if f.mend(faults, gaps) {
		return sat.Changed
	}
	f.model = model{point, f.combiner.Classes()}
	return sat.Consistent
}

// Link is part of congruence.Host.
func (f *functions) Link(l format.Lit) proofs.Step { return f.link(l) }

// Equate is part of congruence.Host. It works at any level, but first takes back
// the literals whose meaning grows, so that no new clause is false.
func (f *functions) Equate(requests []congruence.Request) {
	var lacking []sat.Lit
	plain := true
	for _, r := range requests {
		equation := f.spell(r.Pair)
		l := f.unliftedLiteral(equation)
		if f.relate(r.Pair, equation, l); l.Var() == sat.True.Var() {
			continue
		}
		meanings := []sat.Lit{l}
		if r.Decided {
			meanings = append(meanings, l.Not())
			f.Search.Want(l)
		}
		for _, meaning := range meanings {
			if g := &f.gates[l.Var()]; g.kind != graphGate && !g.required[meaning&1] {
				lacking, plain = append(lacking, meaning), plain && g.kind == equationGate
			}
		}
	}
	if !plain {
		f.Search.Backtrack(0)
	}
	f.reopen(lacking)
	for _, l := range lacking {
		f.require(l)
	}
	if plain {
		for l, ok := pop(&f.undefined); ok; l, ok = pop(&f.undefined) {
			f.define(l)
		}
	} else {
		f.defineAll()
	}
	f.Theory.Admit()
}

// reopen backtracks until some equations and their halves are open, or to level 0. A backtrack
// may imply literals again, so it looks again after each.
func (f *functions) reopen(equations []sat.Lit) {
	for {
		level := f.Search.Level()
		for _, l := range equations {
			for _, part := range [...]sat.Lit{l, f.gates[l.Var()].atMost, f.gates[l.Var()].atLeast} {
				if f.Search.Value(part) != 0 {
					level = min(level, max(f.Search.LevelOf(part)-1, 0))
				}
			}
		}
		if level == f.Search.Level() {
			return
		}
		f.Search.Backtrack(level)
	}
}
