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
	return f == nil || !f.propose(f.combiner.Clashes(point, ray))
}

// propose asks for the equations that rule out some clashes, and reports whether there are any.
func (f *functions) propose(clashes []combine.Clash) bool {
	for _, pair := range f.combiner.Proposals(clashes) {
		f.graph.Ask(pair)
	}
	return len(clashes) > 0
}

// Combine is part of congruence.Host.
func (f *functions) Combine() sat.Verdict {
	point := f.Theory.Point()
	f.env.Stats.Add("congruence.models", 1)
	clashes := f.combiner.Clashes(point, nil)
	if len(clashes) > 0 {
		needed := f.Theory.Needed()
		point, clashes = f.combiner.Spread(&needed.System, needed.Variables(), point, clashes)
	}
	if f.propose(clashes) {
		return sat.Changed
	}
	f.model = model{point, f.combiner.Classes()}
	return sat.Consistent
}

// Link is part of congruence.Host.
func (f *functions) Link(l format.Lit) proofs.Step { return f.link(l) }

// Equate is part of congruence.Host. It works at any level, but first takes back
// the literals whose meaning grows, so that no new clause is false.
func (f *functions) Equate(pairs []congruence.Pair) {
	level, plain := f.Search.Level(), true
	var lacking []sat.Lit
	for _, sides := range pairs {
		equation := f.spell(sides)
		l := f.unliftedLiteral(equation)
		if f.relate(sides, equation, l); l.Var() == sat.True.Var() {
			continue
		}
		f.Search.Want(l)
		g := f.gates[l.Var()]
		if g.kind == graphGate || g.required == [2]bool{true, true} {
			continue
		}
		lacking, plain = append(lacking, l), plain && g.kind == equationGate
		for _, part := range [...]sat.Lit{l, g.atMost, g.atLeast} {
			if f.Search.Value(part) != 0 {
				level = min(level, f.Search.LevelOf(part)-1)
			}
		}
	}
	if !plain {
		level = 0
	}
	f.Search.Backtrack(max(level, 0))
	for _, l := range lacking {
		f.require(l)
		f.require(l.Not())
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
