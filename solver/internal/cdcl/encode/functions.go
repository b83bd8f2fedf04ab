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
	branched []format.Term   // ites with a node, whose cases are still to be added
	unbuilt  []format.Term   // the stack of node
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
