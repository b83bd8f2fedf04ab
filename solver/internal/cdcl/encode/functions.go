package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/combine"
	"github.com/linproof/linproof/solver/internal/cdcl/congruence"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// longestUnfolded is the length up to which a distinct of elements is unfolded
// into its pairs, whose literals the search can learn from.
const longestUnfolded = 8

// functions is the encoder's side of the congruence closure. It exists from the
// first application or element on.
//
// The graph has a node for each application, each argument, and each side of an
// equation. A numeric term is equal to the node of its normal form, with the
// definitions substituted, and equations relate those.
type functions struct {
	*Encoder
	graph    *congruence.Theory
	combiner *combine.Combiner

	scanned  int             // the variables before it have been looked at for equations
	denials  []sat.Lit       // see putOffSplit
	failing  []sat.Lit       // see makeCollisions
	marks    []functionsMark // at each Push
	branched []format.Term
	unbuilt  []format.Term
	args     []congruence.Node
	model    model
}

type functionsMark struct{ scanned, denials, failing int }

func (e *Encoder) joinFunctions() *functions {
	if e.functions == nil {
		f := &functions{Encoder: e, marks: make([]functionsMark, len(e.scopes))}
		e.Search.SpareDecisions()
		f.graph = congruence.New(e.env, e.Search, f)
		f.combiner, e.functions = combine.New(e.env, f.graph), f
	}
	return e.functions
}

func (f *functions) push() {
	if f != nil {
		f.marks = append(f.marks, functionsMark{f.scanned, len(f.denials), len(f.failing)})
	}
}

func (f *functions) pop() {
	if f != nil {
		top, _ := pop(&f.marks)
		f.scanned, f.branched = top.scanned, f.branched[:0]
		f.denials, f.failing = f.denials[:top.denials], f.failing[:top.failing]
	}
}

func (e *Encoder) isNumeric(t format.Term) bool {
	return e.terms.Sort(t) == format.Int || e.terms.Sort(t) == format.Real
}

// belongsInGraph reports whether a Boolean term is a predicate, an equation of two elements, or a long distinct of them.
func (e *Encoder) belongsInGraph(t format.Term) bool {
	op, args := e.terms.Op(t), e.terms.Args(t)
	return op == format.OpApply ||
		(op == format.OpEq && len(args) == 2 || op == format.OpDistinct && len(args) > longestUnfolded) && e.terms.Sort(args[0]) == format.Element
}

// encodeInGraph gives an equation the literal of its mirror image, whichever comes first.
func (e *Encoder) encodeInGraph(t format.Term) sat.Lit {
	args := e.terms.Args(t)
	switch {
	case e.terms.Op(t) != format.OpEq || args[0] < args[1]:
		return e.newGate(t, graphGate)
	case args[0] == args[1]:
		return e.setLiteral(t, sat.True, 0)
	}
	ordered := e.env.Apply(format.OpEq, args[1], args[0])
	if e.note(ordered).flags&encoded == 0 {
		return e.setLiteral(ordered, e.newGate(t, graphGate), 0)
	}
	return e.setLiteral(t, e.literal(format.Pos(ordered)), 0)
}

// defineInGraph gives the graph the term of a gate.
func (e *Encoder) defineInGraph(l sat.Lit, name format.Lit) {
	f, t := e.joinFunctions(), name.Term()
	switch op, args := e.terms.Op(t), e.terms.Args(t); {
	case op == format.OpApply:
		f.node(t)
	case op == format.OpEq:
		f.relate(congruence.Pair{f.node(args[0]), f.node(args[1])}, t, l.Var().Lit())
	case name.Negated():
		f.nodes(args)
		f.failing = append(f.failing, l)
	default:
		f.graph.Distinct(t, f.nodes(args), l)
	}
}

func (f *functions) nodes(terms []format.Term) []congruence.Node {
	nodes := make([]congruence.Node, len(terms))
	for i, t := range terms {
		nodes[i] = f.node(t)
	}
	return nodes
}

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

// node returns the node of a term, having added it and its arguments if need be.
func (f *functions) node(root format.Term) congruence.Node {
	base := len(f.unbuilt)
	for f.unbuilt = append(f.unbuilt, root); len(f.unbuilt) > base; {
		height := len(f.unbuilt)
		t := f.unbuilt[height-1]
		if f.graph.Find(t) == 0 && f.terms.Op(t) == format.OpApply {
			for _, arg := range f.terms.Args(t)[1:] {
				if f.graph.Find(arg) == 0 {
					f.unbuilt = append(f.unbuilt, arg)
				}
			}
		}
		if len(f.unbuilt) == height {
			if f.unbuilt = f.unbuilt[:height-1]; f.graph.Find(t) == 0 {
				f.build(t)
			}
		}
	}
	return f.graph.Find(root)
}

// build adds the node of a term whose arguments, if it is an application, have theirs.
func (f *functions) build(t format.Term) {
	switch f.terms.Sort(t) {
	case format.Element:
		f.add(t)
	case format.Bool:
		l := f.literal(f.terms.Lit(t))
		f.graph.Predicate(f.add(t), l)
		f.require(l)
		f.require(l.Not())
		if l.Var() != sat.True.Var() {
			f.Search.Want(l)
		}
	default:
		f.linearize(t)
		f.substitute(0)
		p := f.sum.clone()
		if normal := f.normalTerm(p); normal == t {
			f.addNumeric(t, p)
		} else {
			f.relateAlias(congruence.Pair{f.addNumeric(t, p), f.normalNode(p)}, sat.True)
		}
	}
}

func (f *functions) add(t format.Term) congruence.Node {
	switch f.terms.Op(t) {
	case format.OpApply:
		f.args = f.args[:0]
		for _, arg := range f.terms.Args(t)[1:] {
			f.args = append(f.args, f.graph.Find(arg))
		}
		return f.graph.Application(t, f.args)
	case format.OpIte:
		if f.terms.Sort(t) != format.Bool {
			f.branched = append(f.branched, t)
		}
	}
	return f.graph.Leaf(t)
}

// addNumeric adds the node of a term that equals p, whose leaves are not defined.
func (f *functions) addNumeric(t format.Term, p polynomial) (n congruence.Node) {
	if len(p.monomials) == 0 && t == f.normalTerm(p) {
		n = f.graph.Number(t)
	} else {
		n = f.add(t)
	}
	sum := combine.Sum{Parts: make([]combine.Part, len(p.monomials)), Constant: p.constant}
	for i, m := range p.monomials {
		sum.Parts[i] = combine.Part{Column: f.column(m.leaf), Coef: m.coef}
	}
	f.combiner.Define(n, sum)
	return n
}

func (f *functions) normalTerm(p polynomial) format.Term {
	if len(p.monomials) == 1 && p.constant.IsZero() && p.monomials[0].coef.Cmp(one()) == 0 {
		return p.monomials[0].leaf
	}
	return f.termOf(p)
}

func (f *functions) normalNode(p polynomial) congruence.Node { return f.node(f.normalTerm(p)) }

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
