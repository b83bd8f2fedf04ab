package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// relate tells the graph, once, that a literal is that of an equation between two nodes.
func (f *functions) relate(sides congruence.Pair, equation format.Term, l sat.Lit) {
	if f.note(equation).flags&inGraph == 0 {
		f.edit(equation).flags |= inGraph
		f.graph.Equation(sides[0], sides[1], format.Pos(equation), l)
	}
}

// spell returns the equation of two nodes. It is that of the graph's gate, if there is one.
func (f *functions) spell(sides congruence.Pair) format.Term {
	a, b := f.graph.Term(sides[0]), f.graph.Term(sides[1])
	ordered := f.env.Apply(format.OpEq, min(a, b), max(a, b))
	if f.note(ordered).flags&encoded != 0 && f.terms.Sort(a) == format.Element {
		return f.Search.Name(f.literal(format.Pos(ordered))).Term()
	}
	return ordered
}

// relateAlias is relate for an equation of numbers that is known to say the same as l.
func (f *functions) relateAlias(sides congruence.Pair, l sat.Lit) {
	equation := f.spell(sides)
	if f.note(equation).flags&encoded == 0 {
		f.setLiteral(equation, l, 0)
	}
	f.relate(sides, equation, f.literal(format.Pos(equation)))
}

// advance gives the graph the cases of one more ite, or the equations of numbers
// that are new, and reports whether there was anything to do.
func (f *functions) advance() bool {
	if f == nil {
		return false
	}
	if t, ok := pop(&f.branched); ok {
		f.defineBranches(t)
		return true
	}
	start := f.scanned
	for ; f.scanned < len(f.gates); f.scanned++ {
		if f.gates[f.scanned].kind == equationGate {
			l := sat.Var(f.scanned).Lit()
			if sides, ok := f.sidesOfEquation(f.Search.Name(l).Term()); ok {
				f.relateAlias(sides, l)
			}
		}
	}
	return f.scanned > start
}

// sidesOfEquation returns two nodes that are equal exactly if an equation of
// numbers holds: two leaves, or a leaf and a constant, where it comes to that.
func (f *functions) sidesOfEquation(equation format.Term) (sides congruence.Pair, ok bool) {
	args := f.terms.Args(equation)
	f.difference(args[0], args[1])
	f.substitute(0)
	switch p := f.sum; {
	case len(p.monomials) == 0:
		return sides, false
	case len(p.monomials) == 1:
		leaf, value := p.monomials[0].leaf, p.constant.Quo(p.monomials[0].coef).Neg()
		return congruence.Pair{f.node(leaf), f.normalNode(polynomial{constant: value})}, true
	case len(p.monomials) == 2 && p.constant.IsZero() && p.monomials[0].coef.Add(p.monomials[1].coef).IsZero():
		first, second := p.monomials[0].leaf, p.monomials[1].leaf
		return congruence.Pair{f.node(first), f.node(second)}, true
	}
	for i, arg := range args {
		f.linearize(arg)
		f.substitute(0)
		sides[i] = f.normalNode(f.sum)
	}
	return sides, true
}

// defineBranches adds the clauses by which an ite equals the outcome of whichever case holds.
func (f *functions) defineBranches(ite format.Term) {
	for _, c := range f.casesOf(ite).cases {
		equation := f.env.Apply(format.OpEq, ite, c.outcome)
		f.unliftedLiteral(equation)
		f.parts = append(append(f.parts[:0], c.unless...), format.Pos(equation))
		f.addByRule(format.RuleIteCases, format.Pos(equation).Not(), 0, f.parts...)
	}
}

// unliftedLiteral returns the literal of an equation, which is not taken apart by the cases of an ite.
func (f *functions) unliftedLiteral(equation format.Term) sat.Lit {
	if args := f.terms.Args(equation); f.note(equation).flags&encoded == 0 && f.terms.Sort(args[0]) != format.Element {
		f.difference(args[0], args[1])
		return f.encodeEquation(equation, f.threshold())
	}
	return f.literal(format.Pos(equation))
}
