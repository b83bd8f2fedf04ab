// Package difference is the theory of constraints x - y <= c, as edges of a
// graph. They can all hold unless some form a cycle of negative weight, which
// is one Farkas step with every multiplier 1.
//
// Weights are machine integers; the caller scales fractions and strict bounds.
package difference

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
)

// arcsPerWork converts arcs looked at to the units of Env.Work.
const arcsPerWork = 3

// candidate is the edge that a literal stands for; From equals To if there is none.
type candidate struct {
	Edge
	next     sat.Lit // in a cell of the matrix
	enforced bool    // it joins the graph when the literal is true
	joined   bool
	muted    bool // it is not worth implying
}

// mark is the state at the start of a level or a scope.
type mark struct{ head, edges, changes int }

// Theory is a sat.Extension. The name of each literal that it is given must
// have its edge, scaled, as the checker's normal form.
type Theory struct {
	graph
	env  *engine.Env
	sat  *sat.Solver
	seat sat.Seat

	candidates []candidate // by literal; it may be shorter than their number
	impliedAt  []int32     // by variable: the number of edges when this theory last implied it
	head       int         // the literals of the trail before it have been taken in
	levels     []mark
	scopes     []mark

	policy
	matrix *matrix // in the mode byMatrix
	neighbourhood

	lemma []sat.Lit
	names []format.Lit
	ones  []int64

	charged int64 // how much of scanned is in Env.Work
	counts  struct{ conflicts, implied, explained, work int64 }
}

// New returns a theory with no nodes, which has joined the search.
func New(env *engine.Env, search *sat.Solver) *Theory {
	t := &Theory{env: env, sat: search}
	t.seat = search.Join(t)
	return t
}

// Nodes returns the number of nodes.
func (t *Theory) Nodes() int { return len(t.potential) }

// AddNode adds an unknown.
func (t *Theory) AddNode() Node {
	t.resize(t.Nodes() + 1)
	t.dropMatrix()
	return Node(t.Nodes() - 1)
}

// Define gives the open literal l an edge between two different nodes. Its
// negation gets the reverse edge, of the given weight.
func (t *Theory) Define(l sat.Lit, e Edge, reverse int64) {
	t.candidates, t.impliedAt = grow.To(t.candidates, 2*int(l.Var()+1)), grow.To(t.impliedAt, int(l.Var()+1))
	t.candidates[l], t.candidates[l.Not()] = candidate{Edge: e}, candidate{Edge: Edge{e.To, e.From, reverse}}
	if t.matrix != nil {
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

// Entail makes a literal true that the edges entail, or reports the conflict if it is false.
func (t *Theory) Entail(l sat.Lit) {
	t.candidates[l].muted = false
	if t.imply(l); t.sat.Value(l) < 0 {
		t.connect(t.candidates[l].Edge, int32(len(t.active)))
		t.sat.Refute(t.deny(append(t.lemma[:0], l)))
	}
}

// Values returns a value for each node, such that every edge that holds is satisfied.
func (t *Theory) Values() []int64 { return t.potential }

// Propagate is part of sat.Theory.
func (t *Theory) Propagate() sat.Verdict {
	if t.head == len(t.sat.Trail()) {
		return sat.Consistent
	}
	verdict := t.takeIn()
	work := (t.scanned - t.charged) / arcsPerWork
	t.charged += work * arcsPerWork
	t.env.Work += work
	t.counts.work += work
	return verdict
}

func (t *Theory) takeIn() sat.Verdict {
	if t.reconsider() {
		return sat.Changed
	}
	trail := t.sat.Trail()
	if t.batchDue(len(trail) - t.head) {
		return t.takeInBatch()
	}
	// Clauses are cheaper, so they go first whenever a literal has been implied.
	for ; t.head < len(trail) && len(t.sat.Trail()) == len(trail); t.head++ {
		l := trail[t.head]
		if !t.isNews(l) {
			continue
		}
		e := t.candidates[l].Edge
		if t.mode == byMatrix && t.matrix.at(e.From, e.To).distance <= e.Weight {
			continue
		}
		if !t.insert(e, l) {
			return t.refute()
		}
		switch t.candidates[l].joined = true; t.mode {
		case byMatrix:
			t.shorten(e)
		case nearby:
			t.propagateNear(e)
		}
	}
	if len(t.sat.Trail()) > len(trail) {
		return sat.Changed
	}
	return sat.Consistent
}

// isNews reports whether the true literal l has an edge to add.
func (t *Theory) isNews(l sat.Lit) bool {
	return int(l) < len(t.candidates) && t.candidates[l].enforced && !t.candidates[l].joined && !t.sat.ImpliedFrom(t.seat, l)
}

func (t *Theory) takeInBatch() sat.Verdict {
	first, trail := len(t.active), t.sat.Trail()
	for _, l := range trail[t.head:] {
		if t.isNews(l) {
			t.push(t.candidates[l].Edge, l)
		}
	}
	if !t.admit(first) {
		return t.refute()
	}
	for _, e := range t.active[first:] {
		t.candidates[e.lit].joined = true
	}
	t.head = len(trail)
	return sat.Consistent
}

// imply makes l true if it is open. If it is false, its negation will close a cycle.
func (t *Theory) imply(l sat.Lit) {
	if t.sat.Value(l) == 0 && !t.candidates[l].muted {
		t.impliedAt[l.Var()] = int32(len(t.active))
		t.sat.ImplyFrom(t.seat, l)
		t.counts.implied++
	}
}

// refute hands the cycle in path to the search.
func (t *Theory) refute() sat.Verdict {
	t.counts.conflicts++
	t.cycles++
	t.sat.Refute(t.deny(t.lemma[:0]))
	return sat.Changed
}

// Explain is part of sat.Theory.
func (t *Theory) Explain(l sat.Lit) ([]sat.Lit, proofs.Step) {
	t.counts.explained++
	t.uses++
	t.connect(t.candidates[l].Edge, t.impliedAt[l.Var()])
	return t.deny(append(t.lemma[:0], l))
}

// deny completes a clause with the negations of path, and proves it.
func (t *Theory) deny(clause []sat.Lit) ([]sat.Lit, proofs.Step) {
	for _, l := range t.path {
		clause = append(clause, l.Not())
	}
	if t.lemma = clause; t.env.Log == nil {
		return clause, 0
	}
	t.names = t.names[:0]
	for _, l := range clause {
		t.names = append(t.names, t.sat.Name(l.Not()))
	}
	for len(t.ones) < len(clause) {
		t.ones = append(t.ones, 1)
	}
	return clause, t.env.Log.Farkas(t.names, t.ones[:len(clause)])
}

// Complete is part of sat.Theory.
func (t *Theory) Complete() sat.Verdict { return sat.Consistent }

func (t *Theory) mark() mark {
	m := mark{head: t.head, edges: len(t.active)}
	if t.matrix != nil {
		m.changes = len(t.matrix.history)
	}
	return m
}

// NewLevel is part of sat.Theory.
func (t *Theory) NewLevel() { t.levels = append(t.levels, t.mark()) }

// Backtrack is part of sat.Theory.
func (t *Theory) Backtrack(level int) {
	m := t.levels[level]
	t.levels = t.levels[:level]
	if t.retract(m); t.matrix != nil {
		t.matrix.rewind(m.changes)
	}
}

func (t *Theory) retract(m mark) {
	for _, e := range t.active[m.edges:] {
		t.candidates[e.lit].joined = false
	}
	t.truncate(m.edges)
	t.head = m.head
}

// Push is part of sat.Extension.
func (t *Theory) Push() { t.scopes = append(t.scopes, t.mark()) }

// Pop is part of sat.Extension.
func (t *Theory) Pop() {
	t.retract(t.scopes[len(t.scopes)-1])
	t.scopes = t.scopes[:len(t.scopes)-1]
	t.setMode(never)
}

// Truncate keeps so many nodes and Boolean variables, after a Pop.
func (t *Theory) Truncate(nodes, vars int) {
	t.unmention(2 * vars)
	t.candidates = t.candidates[:min(len(t.candidates), 2*vars)]
	t.resize(nodes)
}

// Report is part of sat.Extension.
func (t *Theory) Report() {
	t.env.Stats.Add("difference.conflicts", t.counts.conflicts)
	t.env.Stats.Add("difference.implied", t.counts.implied)
	t.env.Stats.Add("difference.explained", t.counts.explained)
	t.env.Stats.Add("difference.work", t.counts.work)
	t.counts.conflicts, t.counts.implied, t.counts.explained, t.counts.work = 0, 0, 0, 0
}
