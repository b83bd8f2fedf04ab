package arith

import (
	"math/bits"

	"github.com/linproof/linproof/solver/internal/cdcl/difference"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// A graph pays from so many differences of two columns, and so many of them for each other row.
const fewestDifferences, differencesPerRow = 24, 16

// zero stands for the number 0 among columns.
const zero linear.Var = -1

// differences gives the atoms x - y <= c and x <= c to the difference theory.
// While there are no others, that alone decides them, and the simplex rests.
type differences struct {
	*difference.Theory // nil until the problem is mostly differences

	pairs   []linear.Var      // the slacks that are differences
	nodes   []difference.Node // by variable, for columns; node 0 is the number zero
	columns []linear.Var      // by node, less one
	others  []int32           // the atoms that have no edges
	scale
	lead
}

// scale turns bounds into whole weights. The infinitesimal of a strict bound
// becomes 1, which is small enough: no cycle has more edges than there is room for nodes.
type scale struct {
	denominator int64   // common to all bounds
	room        int64   // for nodes; a power of two
	largest     int64   // no bound has a greater magnitude
	total       float64 // nor have all together
	reals       bool
}

// unit returns the weight of the bound 1.
func (s scale) unit() int64 {
	if s.reals {
		return s.denominator * s.room
	}
	return 1
}

// including returns a scale that also suits a bound and so many nodes, if there is one.
func (s scale) including(bound *simplex.Value, whole bool, nodes int) (scale, bool) {
	n, d, ok := bound.Real().Small()
	if !ok || num.Abs64(n) > difference.PathLimit {
		return s, false
	}
	if s.denominator%d != 0 {
		s.denominator, ok = num.Mul64(s.denominator, d/num.GCD64(s.denominator, d))
	}
	s.room, s.largest, s.reals = max(s.room, 1<<bits.Len(uint(nodes))), max(s.largest, num.Abs64(n)/d+2), s.reals || !whole
	s.total += float64(num.Abs64(n)/d + 2)
	size := min(s.total, float64(s.largest)*float64(s.room))
	if s.reals {
		size *= float64(s.denominator) * float64(s.room)
	}
	return s, ok && size < difference.PathLimit
}

// weights returns the weights of an atom and of its negation.
func (s scale) weights(a *atom) (own, reverse int64) {
	n, d, _ := a.most.Real().Small()
	if own = n * (s.unit() / d); a.whole {
		return own, -own - s.unit()
	}
	if a.most.Strict() {
		own--
	}
	return own, -own - 1
}

// bound is the inverse of weights for a path, whose strict edges it takes as weak ones.
func (s scale) bound(weight int64) num.Rat {
	if !s.reals {
		return num.Whole(weight)
	}
	return num.NewRat(-num.FloorDiv64(-weight, s.room), s.denominator)
}

// isDifference reports whether a form is x - y for two columns of one sort.
func (t *Theory) isDifference(f linear.Form) bool {
	return len(f) == 2 && f[0].Coef.IsOne() && f[1].Coef.IsUnit() && f[1].Coef.Sign() < 0 && t.vars[f[0].Var].integer == t.vars[f[1].Var].integer
}

// considerGraph starts the difference theory if the problem suits it, at level 0.
func (t *Theory) considerGraph() {
	g := &t.graph
	if g.Theory != nil || t.box != nil || len(g.pairs) < fewestDifferences || len(g.pairs) < differencesPerRow*(t.slacks.len()-len(g.pairs)) || t.env.Options.Engine != engine.Auto {
		return
	}
	g.Theory, g.scale = difference.New(t.env, t.sat), scale{denominator: 1, room: 1 << bits.Len(uint(len(t.vars)-t.slacks.len()+1))}
	g.AddNode()
	for id := 1; id < len(t.atoms); id++ {
		t.addEdges(int32(id))
	}
	if len(g.others) > 0 {
		g.Defer()
	}
}

// addEdges gives an atom its edges, if it is a difference whose bound suits the scale.
func (t *Theory) addEdges(id int32) {
	g, a := &t.graph, &t.atoms[id]
	form := t.simplex.Form(a.v)
	wider, fits := g.including(&a.most, a.whole, g.Nodes()+2)
	if !fits || form != nil && !t.isDifference(form) {
		g.others = append(g.others, id)
		return
	}
	rescaled := wider.unit() != g.unit()
	if g.scale = wider; rescaled {
		g.Reweigh(func(l sat.Lit) (int64, int64) { return g.weights(&t.atoms[t.atomOf[l.Var()]]) })
	}
	var e difference.Edge
	if form == nil {
		e.To = g.node(a.v)
	} else {
		e.To, e.From = g.node(form[0].Var), g.node(form[1].Var)
	}
	var reverse int64
	e.Weight, reverse = g.weights(a)
	g.Define(a.lit, e, reverse)
	t.shareRole(a.lit)
	t.shareRole(a.lit.Not())
}

// shareRole tells the graph whether a literal's bound is asserted.
func (t *Theory) shareRole(l sat.Lit) {
	if g := &t.graph; g.Theory != nil && g.Defined(l) {
		g.Enforce(l, t.roles[l]&asserted != 0)
	}
}

// Mute tells the graph that the search has no use for an atom.
func (t *Theory) Mute(l sat.Lit) {
	if g := &t.graph; g.Theory != nil && g.Defined(l) {
		g.Mute(l)
	}
}

func (g *differences) node(column linear.Var) difference.Node {
	if g.nodes = grow.To(g.nodes, int(column)+1); g.nodes[column] == 0 {
		g.nodes[column] = g.AddNode()
		g.columns = append(g.columns, column)
	}
	return g.nodes[column]
}

// truncate forgets the variables and atoms of a scope. Nodes of older columns
// may have come after its own, so only those at the end can go.
func (g *differences) truncate(top scope) {
	for len(g.pairs) > 0 && int(g.pairs[len(g.pairs)-1]) >= top.vars {
		g.pairs = g.pairs[:len(g.pairs)-1]
	}
	if g.Theory == nil {
		return
	}
	for len(g.others) > 0 && int(g.others[len(g.others)-1]) >= top.atoms {
		g.others = g.others[:len(g.others)-1]
	}
	g.nodes = g.nodes[:min(len(g.nodes), top.vars)]
	for last := len(g.columns) - 1; last >= 0 && (int(g.columns[last]) >= len(g.nodes) || int(g.nodes[g.columns[last]]) != last+1); last-- {
		g.columns = g.columns[:last]
	}
	g.Truncate(len(g.columns)+1, top.booleans)
}

// has reports whether a column, or zero, is in the graph.
func (g *differences) has(v linear.Var) bool {
	return v == zero || int(v) < len(g.nodes) && g.nodes[v] != 0
}

func (g *differences) nodeOf(v linear.Var) difference.Node {
	if v == zero {
		return 0
	}
	return g.nodes[v]
}

// graphValue returns the graph's value of a column. Rounding all integers down
// keeps their differences within whole bounds.
func (t *Theory) graphValue(v linear.Var) num.Rat {
	g := &t.graph
	if !g.has(v) {
		return num.Rat{}
	}
	value := g.Values()[g.nodes[v]] - g.Values()[0]
	if t.vars[v].integer {
		return num.Whole(num.FloorDiv64(value, g.unit()))
	}
	return num.NewRat(value, g.unit())
}

// graphPoint returns the graph's values, by variable.
func (t *Theory) graphPoint() []num.Rat {
	point := make([]num.Rat, len(t.vars))
	for v := range t.graph.nodes {
		point[v] = t.graphValue(linear.Var(v))
	}
	return point
}
