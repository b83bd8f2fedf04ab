package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/arith"
	"github.com/linproof/linproof/solver/internal/cdcl/finite"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
)

// A column gets literals for its values if they are at most narrowRange, or at
// most valuesPerDisequation for each of its disequations. A problem needs
// fewestLinks such disequations to be worth a theory.
const narrowRange, valuesPerDisequation, fewestLinks = 8, 2, 16

// disequation is an equation x - y = offset of integer columns that may have to fail.
//
// Its clause x - y < offset or x - y > offset makes the search try the orders
// of x and y. If both have few values, it is better off trying those.
type disequation struct {
	equation sat.Lit
	x, y     linear.Var
	offset   int64
	split    bool // its halves are to be decided unless it is linked
}

// equatedPair reports whether a literal says x - y = offset, for two integer columns.
func (e *Encoder) equatedPair(l sat.Lit) (x, y linear.Var, offset int64, ok bool) {
	if l.Negated() || int(l.Var()) >= len(e.gates) {
		return 0, 0, 0, false
	}
	switch g := e.gates[l.Var()]; {
	case g.kind != equationGate || g.atMost == g.atLeast.Not():
		return 0, 0, 0, false
	case g.atMost.Negated():
		return e.Theory.Difference(g.atLeast)
	default:
		return e.Theory.Difference(g.atMost)
	}
}

// holdBack notes a disequation, if the gate is one, for linkDisequations to see to its halves.
// It is told how many halves are left undecided anyway, and returns how many are to be.
func (e *Encoder) holdBack(equation sat.Lit, undecided int) int {
	x, y, offset, ok := e.equatedPair(equation)
	if !ok || !e.finishing {
		return undecided
	}
	e.disequations = append(e.disequations, disequation{equation, x, y, offset, undecided == 0})
	return 2
}

// linkDisequations gives the disequations between narrow columns to the theory
// of finite domains, and has the search decide the halves of the others. It
// reports whether it linked any.
func (e *Encoder) linkDisequations() bool {
	waiting := e.disequations
	if e.disequations = nil; len(waiting) == 0 || e.Search.Refuted() {
		return false
	}
	var narrow []disequation
	var anchors map[linear.Var]arith.Anchor
	if len(waiting) >= fewestLinks {
		anchors = e.narrowColumns(waiting)
	}
	for _, d := range waiting {
		if x, y := anchors[d.x], anchors[d.y]; x.Column != 0 && y.Column != 0 && x.Origin == y.Origin {
			narrow = append(narrow, d)
		} else {
			e.wantHalves(d)
		}
	}
	if len(narrow) < fewestLinks {
		for _, d := range narrow {
			e.wantHalves(d)
		}
		return false
	}
	domains := e.joinDomains()
	for _, d := range narrow {
		domains.Link(d.equation, e.rangeOf(anchors[d.x]), e.rangeOf(anchors[d.y]), d.offset)
		e.Theory.Mute(e.gates[d.equation.Var()].atMost)
		e.Theory.Mute(e.gates[d.equation.Var()].atLeast)
	}
	return true
}

func (e *Encoder) wantHalves(d disequation) {
	if g := e.gates[d.equation.Var()]; d.split && e.Search.Value(g.atMost) >= 0 && e.Search.Value(g.atLeast) >= 0 {
		e.Search.Want(g.atMost)
		e.Search.Want(g.atLeast)
	}
}

// narrowColumns returns the bounds of the columns that have few values for their disequations.
func (e *Encoder) narrowColumns(disequations []disequation) map[linear.Var]arith.Anchor {
	degrees, anchors := map[linear.Var]int64{}, map[linear.Var]arith.Anchor{}
	for _, d := range disequations {
		degrees[d.x]++
		degrees[d.y]++
	}
	for _, d := range disequations {
		for _, column := range [...]linear.Var{d.x, d.y} {
			degree := degrees[column]
			if degree == 0 {
				continue
			}
			degrees[column] = 0
			a, ok := e.Theory.Anchor(column)
			if ok && a.Most-a.Least < max(narrowRange, valuesPerDisequation*degree) && (e.domains == nil || e.domains.Covers(e.rangeOf(a))) {
				anchors[column] = a
			}
		}
	}
	return anchors
}

func (e *Encoder) rangeOf(a arith.Anchor) finite.Range {
	if a.Origin != 0 {
		a.Column = e.env.Apply(format.OpSub, a.Column, a.Origin)
	}
	return finite.Range{Term: a.Column, Least: a.Least, Most: a.Most}
}
