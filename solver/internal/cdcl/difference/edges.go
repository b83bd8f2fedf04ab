package difference

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Nodes returns the number of nodes.
func (t *Theory) Nodes() int { return len(t.potential) }

// AddNode adds an unknown.
func (t *Theory) AddNode() Node {
	t.resize(t.Nodes() + 1)
	t.junctions.resize(t.Nodes())
	t.dropMatrix()
	return Node(t.Nodes() - 1)
}

// Define gives the open literal l an edge between two different nodes. Its
// negation gets the reverse edge, of the given weight.
func (t *Theory) Define(l sat.Lit, e Edge, reverse int64) {
	t.candidates, t.impliedAt = grow.To(t.candidates, 2*int(l.Var()+1)), grow.To(t.impliedAt, int(l.Var()+1))
	t.candidates[l], t.candidates[l.Not()] = candidate{Edge: e}, candidate{Edge: Edge{e.To, e.From, reverse}}
	if from, to := t.junctions.link(e.From, e.To), t.junctions.link(e.To, e.From); from || to {
		t.dropMatrix()
	}
	if t.matrix.holds(e) {
		t.enterInMatrix(l)
		t.enterInMatrix(l.Not())
	}
}

// Defined reports whether l has an edge.
func (t *Theory) Defined(l sat.Lit) bool {
	return int(l) < len(t.candidates) && t.candidates[l].From != t.candidates[l].To
}

// Enforce says whether l's edge is to hold when l is true. Only a Pop may take that back.
func (t *Theory) Enforce(l sat.Lit, on bool) {
	c := &t.candidates[l]
	if on && !c.enforced && t.sat.Value(l) > 0 {
		// It has been passed over, so the trail is read again from its level.
		level, from := t.sat.LevelOf(l), 0
		if level > 0 {
			from = t.levels[level-1].head
		}
		t.head = min(t.head, from)
		for i := level; i < len(t.levels); i++ {
			t.levels[i].head = min(t.levels[i].head, from)
		}
	}
	c.enforced = on
}

// Mute stops the theory from implying l or its negation by itself, since another theory sees to them.
func (t *Theory) Mute(l sat.Lit) { t.candidates[l].muted, t.candidates[l.Not()].muted = true, true }

// Reweigh changes the weights of all edges, in a way that leaves the same
// cycles negative. It asks for those of each positive literal and its negation.
func (t *Theory) Reweigh(weights func(l sat.Lit) (own, reverse int64)) {
	for l := sat.Lit(0); int(l) < len(t.candidates); l += 2 {
		if t.Defined(l) {
			t.candidates[l].Weight, t.candidates[l.Not()].Weight = weights(l)
		}
	}
	active := t.active
	t.graph.truncate(0)
	for _, e := range active {
		t.push(t.candidates[e.lit].Edge, e.lit)
	}
	t.recentre()
	t.dropMatrix()
	t.unmention(0)
}

// Allows reports whether the present values satisfy l's edge.
func (t *Theory) Allows(l sat.Lit) bool { return t.reducedCost(t.candidates[l].Edge) >= 0 }

// Edge returns the edge of a literal.
func (t *Theory) Edge(l sat.Lit) Edge { return t.candidates[l].Edge }

// Degree returns the number of edges at a node that hold.
func (t *Theory) Degree(x Node) int { return len(t.arcs[forward][x]) + len(t.arcs[backward][x]) }

// Path returns true literals whose edges entail e. There must be such.
func (t *Theory) Path(e Edge) []sat.Lit {
	t.connect(e, int32(len(t.active)))
	return slices.Clone(t.path)
}

// Tight reports whether the present values leave l's edge no slack.
func (t *Theory) Tight(l sat.Lit) bool { return t.reducedCost(t.candidates[l].Edge) == 0 }

// Values returns a value for each node, such that every edge that holds is satisfied.
func (t *Theory) Values() []int64 { return t.potential }
