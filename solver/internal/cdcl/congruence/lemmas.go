package congruence

import "github.com/linproof/linproof/format"

const (
	detourPoints      = 32
	forkBonus         = 16
	hopPoints         = 16
	firstLemmas       = 1000
	conflictsPerLemma = 4
)

// Pair is the two sides of an equation.
type Pair [2]Node

// PairOf returns the pair of two nodes, the lesser first.
func PairOf(a, b Node) Pair { return Pair{min(a, b), max(a, b)} }

// lemmas chooses the equations that get an atom although the problem has none.
type lemmas struct {
	scores map[Pair]score
	due    []Pair
	added  int
}

type score struct {
	points int32 // or asked
	middle Node  // of the last detour between the pair
}

const asked = -1

func (l *lemmas) forget() { l.scores, l.due = nil, l.due[:0] }

// earn adds points to a pair, and reports whether that makes it worth an atom.
func (t *Theory) earn(p Pair, middle Node, limit int32) bool {
	s := t.scores[p]
	if s.points == asked {
		return false
	}
	if s.points++; s.middle != middle && s.middle != 0 {
		s.points += forkBonus
	}
	s.middle = middle
	worth := s.points >= limit && t.added < firstLemmas+int(t.search.Conflicts)/conflictsPerLemma
	if !worth {
		t.setScore(p, s)
	}
	return worth
}

func (t *Theory) setScore(p Pair, s score) {
	if t.scores == nil {
		t.scores = map[Pair]score{}
	}
	t.scores[p] = s
}

// Ask has an equation added before the theory next propagates.
func (t *Theory) Ask(p Pair) { t.due = append(t.due, p) }

func (t *Theory) askOnce(a, b Node) {
	if p := PairOf(a, b); a != b && t.scores[p].points != asked && !t.isBoolean(a) {
		t.setScore(p, score{points: asked})
		t.added++
		t.Ask(p)
	}
}

func (t *Theory) isBoolean(n Node) bool { return t.env.Terms.Sort(t.nodes[n].term) == format.Bool }

// noteDetour counts an explanation that leads from a to b by way of middle.
func (t *Theory) noteDetour(a, middle, b Node) {
	if !t.isBoolean(a) && t.earn(PairOf(a, b), middle, detourPoints) {
		t.askOnce(a, b)
	}
}

// noteHop counts an explanation that uses the congruence of a and b.
func (t *Theory) noteHop(a, b Node) {
	if p := PairOf(a, b); t.earn(Pair{p[1], p[0]}, 0, hopPoints) {
		t.setScore(Pair{p[1], p[0]}, score{points: asked})
		t.askOnce(a, b)
		for i, arg := range t.Args(a) {
			t.askOnce(arg, t.Args(b)[i])
		}
	}
}

// noteCongruence asks for the equation by which arithmetic hears that two applications are equal.
func (t *Theory) noteCongruence(a, b Node) {
	if sort := t.env.Terms.Sort(t.nodes[a].term); sort == format.Int || sort == format.Real {
		if p := PairOf(a, b); t.scores[p].points != asked {
			t.setScore(p, score{points: asked})
			t.Ask(p)
		}
	}
}

// addLemmas gets the equations that are due, and makes them shortcuts.
func (t *Theory) addLemmas() {
	due := t.due
	t.due = nil
	t.host.Equate(due)
	for _, p := range due {
		if id := t.atomBetween(p); id != 0 && !t.atoms[id].shortcut {
			t.atoms[id].shortcut = true
			t.counts.lemmas++
			for _, side := range p {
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
		if a := &t.atoms[id]; a.a^a.b^p[0] == p[1] {
			return id
		}
	}
	return 0
}

// noteTrue lets explanations use a shortcut from here on.
func (t *Theory) noteTrue(id atomID) {
	if a := &t.atoms[id]; a.shortcut && a.since == 0 {
		t.note(change{kind: shortened, subject: int32(id)})
		a.since = t.now()
	}
}
