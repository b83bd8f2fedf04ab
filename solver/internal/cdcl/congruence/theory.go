package congruence

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Host is the encoder, which knows the literal of each term.
type Host interface {
	// Link returns the step by which l implies the name of its literal, or 0 if it is that name.
	Link(l format.Lit) proofs.Step
	// Equate sees to it that Equation has been called for the pair of each request. It may backtrack.
	Equate(requests []Request)
	// Combine is Complete: it makes the classes and the values of arithmetic agree.
	Combine() sat.Verdict
}

// Theory implements sat.Extension.
type Theory struct {
	env    *engine.Env
	search *sat.Solver
	seat   sat.Seat
	host   Host

	nodes        []node
	uses         []uses // by node
	args         []Node
	applications []Node
	nodeOf       []Node // by term; it may be shorter than their number
	atoms        []atom
	vars         []variable // by Boolean variable; likewise

	signatures table // applications, by function and the classes of the arguments
	pairs      table // the equations that lead a ring, by the classes of their sides

	head    int      // the literals of the trail before it have been taken in
	waiting []change // nodes and atoms to attach: new ones, and those that a backtrack has detached
	merges  []merge  // still to be made
	history []change
	levels  []mark
	scopes  []scope

	explainer
	lemmas
	counts counts
}

// variable is what the theory knows of a Boolean variable.
type variable struct {
	newest atomID
	cause  cause // valid if the theory implied the present value
}

type counts struct{ merges, propagations, conflicts, lemmas int64 }

// mark is a state to go back to.
type mark struct{ head, history, signatures, pairs int }

// scope is the state at a Push.
type scope struct {
	mark
	nodes, args, applications, atoms int
}

// change is an entry of the history.
type change struct {
	kind     changeKind
	subject  int32 // a node or an atom
	other    int32
	from, to Node // the ends of a merge's edge
}

type changeKind uint8

const (
	merged       changeKind = iota // the class of the node subject into that of other
	joined                         // the ring of the atom subject to that of other
	lulled                         // the node became dormant
	woken                          // the membership ceased to be
	witnessed                      // the node became the witness of its class, other
	shortened                      // the shortcut became true
	nodeAttached                   // it waits again once this is undone
	atomAttached                   // likewise
)

// New returns a theory with only the truth values, which has joined the search.
func New(env *engine.Env, search *sat.Solver, host Host) *Theory {
	t := &Theory{env: env, search: search, host: host, signatures: newTable(), pairs: newTable()}
	t.nodes, t.uses, t.atoms = make([]node, True), make([]uses, True), make([]atom, 1)
	t.addConstant(format.True, truthValues)
	t.addConstant(format.False, truthValues)
	t.seat = search.Join(t)
	return t
}

func (t *Theory) note(c change) { t.history = grow.Push(t.history, c) }

// now is the time by which edges and implications are ordered. It is never 0.
func (t *Theory) now() int32 { return int32(len(t.history)) + 1 }

// Propagate is part of sat.Theory.
func (t *Theory) Propagate() sat.Verdict {
	if len(t.due) > 0 {
		t.addLemmas()
		return sat.Changed
	}
	start := len(t.search.Trail())
	if !t.attachWaiting() || !t.readTrail() {
		t.merges = t.merges[:0]
		return sat.Changed
	}
	if len(t.search.Trail()) > start {
		return sat.Changed
	}
	return sat.Consistent
}

func (t *Theory) readTrail() bool {
	for ; t.head < len(t.search.Trail()); t.head++ {
		v := t.search.Trail()[t.head].Var()
		if int(v) >= len(t.vars) {
			continue
		}
		for id := t.vars[v].newest; id != 0; id = t.atoms[id].sibling {
			if !t.assert(id) || !t.close() {
				return false
			}
		}
	}
	return true
}

func (t *Theory) attachWaiting() bool {
	for i, c := range t.waiting {
		t.note(c)
		if !t.attach(c) || !t.close() {
			t.waiting = slices.Delete(t.waiting, 0, i+1)
			return false
		}
	}
	t.waiting = t.waiting[:0]
	return true
}

func (t *Theory) attach(c change) bool {
	if c.kind == nodeAttached {
		t.nodes[c.subject].dormant = false
		return t.sign(Node(c.subject))
	}
	id := atomID(c.subject)
	if a := &t.atoms[id]; a.kind != distinct {
		if a.follower = false; !t.place(id) {
			return false
		}
	}
	return t.search.Value(t.atoms[id].lit) == 0 || t.assert(id)
}

// Complete is part of sat.Theory.
func (t *Theory) Complete() sat.Verdict { return t.host.Combine() }

func (t *Theory) mark() mark {
	return mark{t.head, len(t.history), len(t.signatures.filled), len(t.pairs.filled)}
}

// NewLevel is part of sat.Theory.
func (t *Theory) NewLevel() { t.levels = append(t.levels, t.mark()) }

// Backtrack is part of sat.Theory.
func (t *Theory) Backtrack(level int) {
	t.undo(t.levels[level])
	t.levels = t.levels[:level]
}

func (t *Theory) undo(to mark) {
	for i := len(t.history) - 1; i >= to.history; i-- {
		switch c := &t.history[i]; c.kind {
		case merged:
			t.split(c)
		case joined:
			follower, leader := &t.atoms[c.subject], &t.atoms[c.other]
			follower.next, leader.next, follower.follower = leader.next, follower.next, false
		case lulled:
			t.nodes[c.subject].dormant = false
		case woken:
			t.nodes[c.subject].dormant = true
		case witnessed:
			t.nodes[c.subject].group, t.nodes[c.other].witness = 0, 0
		case shortened:
			t.atoms[c.subject].since = 0
		case nodeAttached:
			t.nodes[c.subject].dormant, t.waiting = true, append(t.waiting, *c)
		case atomAttached:
			t.atoms[c.subject].follower, t.waiting = true, append(t.waiting, *c)
		}
	}
	t.head, t.history = to.head, t.history[:to.history]
	t.signatures.truncate(to.signatures)
	t.pairs.truncate(to.pairs)
}

// Push is part of sat.Extension.
func (t *Theory) Push() {
	t.scopes = append(t.scopes, scope{t.mark(), len(t.nodes), len(t.args), len(t.applications), len(t.atoms)})
}

// Pop is part of sat.Extension.
func (t *Theory) Pop() {
	top := t.scopes[len(t.scopes)-1]
	t.scopes = t.scopes[:len(t.scopes)-1]
	t.undo(top.mark)
	t.waiting = slices.DeleteFunc(t.waiting, func(c change) bool {
		return c.kind == nodeAttached && int(c.subject) >= top.nodes || c.kind == atomAttached && int(c.subject) >= top.atoms
	})
	for id := len(t.atoms) - 1; id >= top.atoms; id-- {
		t.removeAtom(atomID(id))
	}
	for n := Node(len(t.nodes) - 1); int(n) >= top.nodes; n-- {
		for _, arg := range t.Args(n) {
			t.uses[arg].parents = withoutLast(t.uses[arg].parents)
		}
		if t.nodes[n].kind != membership {
			t.nodeOf[t.nodes[n].term] = 0
		}
	}
	t.nodes, t.uses, t.args = t.nodes[:top.nodes], t.uses[:top.nodes], t.args[:top.args]
	t.applications, t.atoms = t.applications[:top.applications], t.atoms[:top.atoms]
	t.lemmas.forget()
}

func (t *Theory) removeAtom(id atomID) {
	a := &t.atoms[id]
	if t.vars[a.lit.Var()].newest = a.sibling; a.kind == distinct {
		return
	}
	for _, side := range [...]Node{a.a, a.b} {
		u := &t.uses[side]
		if u.atoms = withoutLast(u.atoms); a.shortcut {
			u.shortcuts = slices.DeleteFunc(u.shortcuts, func(other atomID) bool { return other == id })
		}
	}
}

func withoutLast[T any](items []T) []T { return items[:len(items)-1] }

// Report is part of sat.Extension.
func (t *Theory) Report() {
	t.env.Stats.Add("congruence.merges", t.counts.merges)
	t.env.Stats.Add("congruence.propagations", t.counts.propagations)
	t.env.Stats.Add("congruence.conflicts", t.counts.conflicts)
	t.env.Stats.Add("congruence.lemmas", t.counts.lemmas)
	t.counts = counts{}
}
