package congruence

import "github.com/linproof/linproof/format"

// Clauses can be learned only about equations that have atoms. With just those
// of the problem, a chain of n diamonds takes a conflict for each of its 2^n
// paths. So a pair of nodes that explanations keep passing between gets an atom
// of its own, which the theory propagates and later explanations cite as a
// shortcut. That has the effect of a transitivity lemma for a detour through a
// third node, and of a congruence lemma (de Moura and Bjørner's dynamic
// Ackermann reduction) for a hop between applications.
const (
	detourPoints = 32 // a pair needs so many, and gets one for each detour
	forkBonus    = 16 // and so many more if the detour before led through another node
	hopPoints    = 64

	// Atoms slow every merge, so there is at most one for each node, and one more for so many conflicts.
	conflictsPerLemma = 16
)

// Pair is the two sides of an equation.
type Pair [2]Node

// PairOf returns the pair of two nodes, the lesser first.
func PairOf(a, b Node) Pair { return Pair{min(a, b), max(a, b)} }

// Request asks for an equation.
type Request struct {
	Pair
	Decided bool // every model must give it its true value; otherwise it need only have its effect when implied
}

// lemmas chooses the equations that get an atom although the problem has none.
type lemmas struct {
	records map[Pair]record
	due     []Request
	earned  int
}

// record is how explanations have used a pair.
type record struct {
	detours, hops int32
	middle        Node // of the last detour
	asked         bool // for its atom
}

func (l *lemmas) forget() { l.records, l.due = nil, l.due[:0] }

func (l *lemmas) setRecord(p Pair, r record) {
	if l.records == nil {
		l.records = map[Pair]record{}
	}
	l.records[p] = r
}

// Propose has equations added before the theory next propagates.
func (t *Theory) Propose(pairs []Pair) {
	for _, p := range pairs {
		t.due = append(t.due, Request{p, true})
	}
}

// ask requests an equation that is never decided. It does so once, and reports whether this was that time.
func (t *Theory) ask(p Pair) bool {
	r := t.records[p]
	if r.asked || p[0] == p[1] || t.sortOf(p[0]) == format.Bool {
		return false
	}
	r.asked, t.due = true, append(t.due, Request{Pair: p})
	t.setRecord(p, r)
	return true
}

func (t *Theory) sortOf(n Node) format.Sort { return t.env.Terms.Sort(t.nodes[n].term) }

func (t *Theory) hasRoom() bool {
	return t.earned < len(t.nodes)+int(t.search.Conflicts/conflictsPerLemma)
}

func (t *Theory) earn(a, b Node) {
	if t.ask(PairOf(a, b)) {
		t.earned++
	}
}

// noteDetour counts an explanation that leads from a to b by way of middle.
func (t *Theory) noteDetour(a, middle, b Node) {
	p := PairOf(a, b)
	r := t.records[p]
	if r.asked || !t.hasRoom() {
		return
	}
	if r.detours++; r.middle != middle && r.middle != 0 {
		r.detours += forkBonus
	}
	r.middle = middle
	if t.setRecord(p, r); r.detours >= detourPoints {
		t.earn(a, b)
	}
}

// noteHop counts an explanation that uses the congruence of a and b.
func (t *Theory) noteHop(a, b Node) {
	p := PairOf(a, b)
	r := t.records[p]
	if r.hops == hopPoints || !t.hasRoom() {
		return
	}
	r.hops++
	if t.setRecord(p, r); r.hops == hopPoints {
		t.earn(a, b)
		for i, arg := range t.Args(a) {
			t.earn(arg, t.Args(b)[i])
		}
	}
}

// noteCongruence asks for the equation by which arithmetic hears that two applications are equal.
func (t *Theory) noteCongruence(a, b Node) {
	if sort := t.sortOf(a); sort == format.Int || sort == format.Real {
		t.ask(PairOf(a, b))
	}
}

// addLemmas gets the equations that are due, and makes them shortcuts.
func (t *Theory) addLemmas() {
	due := t.due
	t.due = nil
	t.host.Equate(due)
	for _, r := range due {
		if id := t.atomBetween(r.Pair); id != 0 && !t.atoms[id].shortcut {
			t.atoms[id].shortcut = true
			t.counts.lemmas++
			for _, side := range r.Pair {
				t.uses[side].shortcuts = append(t.uses[side].shortcuts, id)
			}
		}
	}
}

func (t *Theory) atomBetween(p Pair) atomID {
	if len(t.uses[p[0]].atoms) > len(t.uses[p[1]].atoms) {
		p[0], p[1] = p[1], p[0]
	}
	for _, id := range t.uses[p[0]].atoms {
		if t.atoms[id].opposite(p[0]) == p[1] {
			return id
		}
	}
	return 0
}

// opposite returns the other side of an equation.
func (a *atom) opposite(side Node) Node { return a.a ^ a.b ^ side }

// noteTrue lets explanations use a shortcut from here on.
func (t *Theory) noteTrue(id atomID) {
	if a := &t.atoms[id]; a.shortcut && a.since == 0 {
		t.note(change{kind: shortened, subject: int32(id)})
		a.since = t.now()
	}
}
