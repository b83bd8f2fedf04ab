package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// How far Phase looks into a conjunction.
const phaseDepth, phaseWidth = 3, 32

// Phase is sat.Adviser. Like an atom, an equation or a conjunction of bounds is not decided
// against the theory's values, so that a disjunction tends to take the case that costs no pivot.
func (e *Encoder) Phase(saved sat.Lit) sat.Lit {
	if v := saved.Var(); int(v) < len(e.gates) && e.gates[v].kind != atomGate && e.violated(saved, phaseDepth) {
		return saved.Not()
	}
	return saved
}

// violated reports whether l is false, or needs a bound that the theory's values break.
func (e *Encoder) violated(l sat.Lit, depth int) bool {
	if value := e.Search.Value(l); value != 0 {
		return value < 0
	}
	e.env.Work += 2
	switch g := &e.gates[l.Var()]; {
	case g.kind == atomGate:
		return e.Theory.Phase(l.Var()) != l
	case g.kind == equationGate && !l.Negated():
		return e.violated(g.atMost, 0) || e.violated(g.atLeast, 0)
	case g.conjuncts != 0 && depth > 0 && e.conjuncts[g.conjuncts-1] == l:
		for _, part := range e.conjuncts[g.conjuncts+1:][:e.conjuncts[g.conjuncts]] {
			if e.violated(part, depth-1) {
				return true
			}
		}
	}
	return false
}

// noteConjuncts lists for Phase those parts of a conjunction that may need bounds. All are encoded.
func (e *Encoder) noteConjuncts(l sat.Lit, parts []format.Lit) {
	start := len(e.conjuncts)
	e.conjuncts = append(grow.Room(e.conjuncts, 2+phaseWidth), l, 0)
	for _, part := range parts[:min(len(parts), phaseWidth)] {
		if op := e.terms.Op(part.Term()); op != format.OpSymbol && e.shapeOf(part) != disjunction {
			e.conjuncts = append(e.conjuncts, e.literal(part))
		}
	}
	if count := len(e.conjuncts) - start - 2; count > 0 {
		e.conjuncts[start+1], e.editGate(l).conjuncts = sat.Lit(count), int32(start+1)
	} else {
		e.conjuncts = e.conjuncts[:start]
	}
}
