package arith

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/difference"
	"github.com/linproof/linproof/solver/internal/cdcl/farkas"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// largestNetwork bounds the nodes of a graph whose distances are all kept, to 32 MB.
const largestNetwork = 2048

// Network reads the graph of level 0 as lower bounds on differences. The column -1 is the number zero.
type Network struct {
	t         *Theory
	distances map[linear.Var][]int64 // from a column, by node
	toHub     map[linear.Var][]int64
}

// Network returns the graph, if HasNetwork says that there is one. The search must be at level 0.
func (t *Theory) Network() *Network {
	return &Network{t, map[linear.Var][]int64{}, map[linear.Var][]int64{}}
}

// HasNetwork reports whether there is a graph that is not too large.
func (t *Theory) HasNetwork() bool { return t.graph.Theory != nil && t.graph.Nodes() <= largestNetwork }

// whole returns the greatest integer that the negation of a weight bounds a difference below by, if it is small.
func (n *Network) whole(weight int64) (int64, bool) {
	least, ok := n.t.graph.bound(weight).Neg().Floor().Int64()
	return least, ok && weight != difference.Unreachable && num.Abs64(least) < activityLimit
}

// Gap reports whether a literal entails to - from >= least, for two columns.
func (n *Network) Gap(l sat.Lit) (from, to linear.Var, least int64, ok bool) {
	g := &n.t.graph
	if !g.Defined(l) {
		return 0, 0, 0, false
	}
	e := g.Edge(l)
	if least, ok = n.whole(e.Weight); !ok || e.From == 0 || e.To == 0 {
		return 0, 0, 0, false
	}
	return g.columns[e.To-1], g.columns[e.From-1], least, true
}

func (n *Network) distance(from, to linear.Var) int64 {
	g := &n.t.graph
	if !g.has(from) || !g.has(to) || from != zero && to != zero && n.t.vars[from].integer != n.t.vars[to].integer {
		return difference.Unreachable
	}
	if known := n.toHub[to]; known != nil {
		return known[g.nodeOf(from)]
	}
	if n.distances[from] == nil {
		n.distances[from] = slices.Clone(g.Distances(g.nodeOf(from)))
	}
	return n.distances[from][g.nodeOf(to)]
}

// Least returns a lower bound on to - from.
func (n *Network) Least(from, to linear.Var) (int64, bool) { return n.whole(n.distance(to, from)) }

// ProveLeast proves the bound that Least returns, from the edges of a path.
func (n *Network) ProveLeast(from, to linear.Var) proofs.Step {
	t, g := n.t, &n.t.graph
	var premises []proofs.Step
	for _, l := range g.Path(difference.Edge{From: g.nodeOf(to), To: g.nodeOf(from), Weight: n.distance(to, from)}) {
		premises = append(premises, t.sat.UnitProof(l.Var()))
	}
	if len(premises) == 1 {
		return premises[0]
	}
	side := func(v linear.Var) format.Term {
		if v == zero {
			return t.env.Terms.Number(format.Number{})
		}
		return n.Term(v)
	}
	least, _ := n.Least(from, to)
	goal := t.env.Compare(format.OpGe, t.env.Apply(format.OpSub, side(to), side(from)), num.Whole(least))
	return farkas.Denying(goal).Cite(1, premises...).Refute(t.env.Log)
}

// AtLeast returns the literal for to - from >= least.
func (n *Network) AtLeast(from, to linear.Var, least int64) sat.Lit {
	t, most, sign := n.t, num.Whole(-least), sat.Lit(0) // from - to <= most
	value := simplex.NewValue(most, 0)
	if from == zero || to != zero && to < from {
		// A form starts with a positive coefficient, so this is the negation of an atom on to - from.
		from, to, sign = to, from, 1
		if value = simplex.NewValue(most.Neg(), -1); t.Integer(from) && (to == zero || t.Integer(to)) {
			value = simplex.NewValue(num.Whole(least-1), 0)
		}
	}
	v := from
	if to != zero {
		v = t.Variable(linear.Form{{Var: from, Coef: num.NewInt(1)}, {Var: to, Coef: num.NewInt(-1)}})
	}
	l := t.Find(v, value)
	if l == sat.True {
		l = t.Define(v, value, 0)
	}
	return l ^ sign
}

// Hubs returns up to so many columns that have the most edges, of those that are wanted.
func (n *Network) Hubs(count int, wanted func(linear.Var) bool) []linear.Var {
	g := &n.t.graph
	hubs := slices.DeleteFunc(append([]linear.Var{zero}, g.columns...), func(v linear.Var) bool { return !g.has(v) || !wanted(v) })
	slices.SortStableFunc(hubs, func(a, b linear.Var) int { return g.Degree(g.nodeOf(b)) - g.Degree(g.nodeOf(a)) })
	hubs = hubs[:min(count, len(hubs))]
	for _, hub := range hubs {
		n.toHub[hub] = slices.Clone(g.DistancesTo(g.nodeOf(hub)))
	}
	return hubs
}

// Integer reports whether a column takes whole values only.
func (n *Network) Integer(column linear.Var) bool { return n.t.Integer(column) }

// Term returns the leaf of a column.
func (n *Network) Term(column linear.Var) format.Term { return n.t.vars[column].term }
