// Package difference is the theory of constraints x - y <= c, as edges of a
// graph. They can all hold unless some form a cycle of negative weight, which
// is one Farkas step with every multiplier 1.
//
// Weights are machine integers; the caller scales fractions and strict bounds.
package difference

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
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
	junctions junctions
	matrix    *matrix // in the mode byMatrix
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
		if t.matrix.holds(e) && t.matrix.at(e.From, e.To).distance <= e.Weight {
			continue
		}
		if !t.insert(e, l) {
			return t.refute()
		}
		switch t.candidates[l].joined = true; {
		case t.matrix.holds(e):
			t.shorten(e)
		case t.mode == nearby && t.junctions.has(e.From) && t.junctions.has(e.To):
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
	t.junctions.resize(nodes)
}

// Report is part of sat.Extension.
func (t *Theory) Report() {
	t.env.Stats.Add("difference.conflicts", t.counts.conflicts)
	t.env.Stats.Add("difference.implied", t.counts.implied)
	t.env.Stats.Add("difference.explained", t.counts.explained)
	t.env.Stats.Add("difference.work", t.counts.work)
	t.counts.conflicts, t.counts.implied, t.counts.explained, t.counts.work = 0, 0, 0, 0
}
