package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// fit is how a literal stands to the theory's present values.
type fit int8

const (
	violated  fit = -1 // it needs a bound that they break
	unrelated fit = 0  // it needs no open bound
	satisfied fit = 1  // it needs some, and they meet them all
)

// How far Phase looks into a conjunction.
const fitDepth, fitWidth = 3, 32

// Phase is sat.Adviser. Like an atom, an equation or a conjunction of bounds is decided as the
// theory's values have it. A disjunction thus takes the case that costs no pivot.
func (e *Encoder) Phase(saved sat.Lit) sat.Lit {
	if v := saved.Var(); int(v) >= len(e.gates) || e.gates[v].kind == atomGate {
		return saved
	}
	if e.fitOf(saved, fitDepth) == violated {
		return saved.Not()
	}
	return saved
}

func (e *Encoder) fitOf(l sat.Lit, depth int) fit {
	if value := e.Search.Value(l); value != 0 {
		return min(fit(value), unrelated)
	}
	var parts []sat.Lit
	switch g := &e.gates[l.Var()]; {
	case g.kind == atomGate && e.Theory.Phase(l.Var()) == l:
		return satisfied
	case g.kind == atomGate:
		return violated
	case g.kind == equationGate && !l.Negated():
		parts = []sat.Lit{g.atMost, g.atLeast}
	case g.conjuncts != 0 && depth > 0 && e.conjuncts[g.conjuncts-1] == l:
		parts = e.conjuncts[g.conjuncts+1:][:e.conjuncts[g.conjuncts]]
	}
	whole := unrelated
	for _, part := range parts {
		e.env.Work += 2
		own := e.fitOf(part, depth-1)
		if own == violated {
			return violated
		}
		whole |= own
	}
	return whole
}

// noteConjuncts lists for Phase the parts of a conjunction, all of which are encoded.
func (e *Encoder) noteConjuncts(l sat.Lit, parts []format.Lit) {
	parts = parts[:min(len(parts), fitWidth)]
	e.conjuncts = append(grow.Room(e.conjuncts, 2+len(parts)), l, sat.Lit(len(parts)))
	e.editGate(l).conjuncts = int32(len(e.conjuncts) - 1)
	for _, part := range parts {
		e.conjuncts = append(e.conjuncts, e.literal(part))
	}
}
