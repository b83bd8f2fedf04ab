// Package congruence is the theory of equality and uninterpreted functions: a
// backtrackable congruence closure with explanations, after Nieuwenhuis and
// Oliveras. Each conflict and each propagation is one step of the certificate.
package congruence

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Node is a term of the graph. Zero is no node.
type Node int32

// The truth values are in every graph.
const (
	True Node = 1 + iota
	False
	firstNode
)

// A group is a set of nodes that differ from each other: the truth values, the
// numbers, or the arguments of the distinct whose atom it is. Zero is no group.
type group int32

const (
	truthValues group = -1
	numbers     group = -2
)

// node is a term and its place in a class. The members of a class form a ring
// through next, and a tree through edge, whose labels say why they are equal.
type node struct {
	root, next Node
	weight     int32 // of a root: the members of its class and their uses
	witness    Node  // of a root: a member that is in a group, or 0
	group      group
	edge       edge
	term       format.Term
	function   format.Term // what an application or a membership applies
	args       span        // in Theory.args
	kind       nodeKind
	dormant    bool // it needs no signature: it is congruent to a node that has one, or its distinct does not hold
}

type span struct{ start, end int32 }

type nodeKind uint8

const (
	leaf nodeKind = iota
	application
	// A membership applies a distinct to one of its arguments, so that two
	// arguments in one class show as two nodes with one signature.
	membership
)

// edge leads towards the root of a class's tree.
type edge struct {
	to   Node
	why  atomID // or 0 for congruence
	time int32  // the length of the history when it was made
}

// uses are the nodes that have a node as an argument, and the atoms that have it as a side.
type uses struct {
	parents   []Node
	atoms     []atomID
	shortcuts []atomID // the atoms that explanations prefer to a path
}

type atomID int32

// atom gives a literal of the search its meaning.
//
// Equations between the same two classes form a ring through next. One of them
// leads the ring, and is the only one that a merge looks at.
type atom struct {
	a, b     Node // of a distinct: its first membership, and the end of them
	lit      sat.Lit
	name     format.Lit // says the same as lit, of exactly these sides
	next     atomID
	sibling  atomID // the next older atom of the same variable
	since    int32  // of a shortcut: the time from which it has been true, or 0
	kind     atomKind
	follower bool // it does not lead its ring, or is not attached yet
	shortcut bool
}

type atomKind uint8

const (
	equation  atomKind = iota
	predicate          // a = true; if that fails, a = false
	distinct
)

func (t *Theory) addNode(term format.Term, kind nodeKind, args []Node) Node {
	n, start := Node(len(t.nodes)), int32(len(t.args))
	t.args = append(grow.Room(t.args, len(args)), args...)
	t.nodes = grow.Push(t.nodes, node{root: n, next: n, weight: 1, term: term, kind: kind, args: span{start, int32(len(t.args))}, dormant: true})
	t.uses = grow.Push(t.uses, uses{})
	for _, arg := range args {
		t.uses[arg].parents = append(t.uses[arg].parents, n)
		t.nodes[t.Class(arg)].weight++
	}
	if kind != membership {
		t.nodeOf = grow.To(t.nodeOf, t.env.Terms.Len())
		t.nodeOf[term] = n
	}
	return n
}

func (t *Theory) addConstant(term format.Term, g group) Node {
	n := t.addNode(term, leaf, nil)
	t.nodes[n].group, t.nodes[n].witness = g, n
	return n
}

// Find returns the node of a term, or 0.
func (t *Theory) Find(term format.Term) Node {
	if int(term) < len(t.nodeOf) {
		return t.nodeOf[term]
	}
	return 0
}

// Leaf adds a term whose structure the theory does not see. Like every method
// that adds a node, it must be called at level 0, and for a term that has none.
func (t *Theory) Leaf(term format.Term) Node { return t.addNode(term, leaf, nil) }

// Number adds a constant. No other that is added may have its value.
func (t *Theory) Number(term format.Term) Node { return t.addConstant(term, numbers) }

// Application adds an application, given the nodes of its arguments.
func (t *Theory) Application(term format.Term, args []Node) Node {
	n := t.addNode(term, application, args)
	t.nodes[n].function = t.env.Terms.Args(term)[0]
	t.applications = grow.Push(t.applications, n)
	t.waiting = grow.Push(t.waiting, change{kind: nodeAttached, subject: int32(n)})
	return n
}

func (t *Theory) addAtom(a atom) atomID {
	id, v := atomID(len(t.atoms)), a.lit.Var()
	t.vars = grow.To(t.vars, t.search.Vars())
	a.next, a.sibling, a.follower = id, t.vars[v].newest, true
	t.atoms, t.vars[v].newest = grow.Push(t.atoms, a), id
	t.waiting = grow.Push(t.waiting, change{kind: atomAttached, subject: int32(id)})
	if a.kind != distinct {
		for _, side := range [...]Node{a.a, a.b} {
			t.uses[side].atoms = append(t.uses[side].atoms, id)
			t.nodes[t.Class(side)].weight++
		}
	}
	return id
}

// Equation makes lit, which name spells, mean a = b. It may be called at any level.
func (t *Theory) Equation(a, b Node, name format.Lit, lit sat.Lit) {
	if a != b && (t.nodes[a].group != numbers || t.nodes[b].group != numbers) {
		t.addAtom(atom{a: a, b: b, name: name, lit: lit, kind: equation})
	}
}

// Predicate makes lit the truth value of a Boolean node.
func (t *Theory) Predicate(n Node, lit sat.Lit) {
	t.addAtom(atom{a: n, b: True, name: t.env.Terms.Lit(t.nodes[n].term), lit: lit, kind: predicate})
}

// Distinct makes lit, which stands for the term, imply that no two members are equal.
func (t *Theory) Distinct(term format.Term, members []Node, lit sat.Lit) {
	first := Node(len(t.nodes))
	for i := range members {
		t.addNode(term, membership, members[i:i+1])
	}
	id := t.addAtom(atom{a: first, b: Node(len(t.nodes)), name: format.Pos(term), lit: lit, kind: distinct})
	for n := first; int(n) < len(t.nodes); n++ {
		t.nodes[n].function, t.nodes[n].group = term, group(id)
	}
}

// Len returns one more than the greatest node.
func (t *Theory) Len() int { return len(t.nodes) }

// Term returns the term of a node.
func (t *Theory) Term(n Node) format.Term { return t.nodes[n].term }

// Function returns the symbol that an application applies.
func (t *Theory) Function(n Node) format.Term { return t.nodes[n].function }

// Args returns the arguments of an application.
func (t *Theory) Args(n Node) []Node { return t.args[t.nodes[n].args.start:t.nodes[n].args.end] }

// Applications returns the applications, each after those among its arguments.
func (t *Theory) Applications() []Node { return t.applications }

// Class returns the node that stands for all that are at present equal to n.
func (t *Theory) Class(n Node) Node { return t.nodes[n].root }
