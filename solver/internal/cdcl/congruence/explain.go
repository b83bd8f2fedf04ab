package congruence

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// explainer builds one clause at a time. A stamp marks what is in the present
// clause, or on the present path, without the need to clear anything.
type explainer struct {
	clause      []sat.Lit
	cited       []format.Lit // the facts of the step, as their atoms spell them
	congruences []hop
	goals       []Pair // those that are still to be shown equal
	path, back  []Node
	deadline    int32 // shortcuts that became true later are of no use

	stamp     uint64
	pathStamp uint64
	nodeMarks []nodeMark
	varStamps []uint64
	termStamp []uint64

	names    []format.Lit
	pairs    []format.Lit
	premises []proofs.Step
}

type nodeMark struct {
	edge  uint64 // the stamp of the last clause that used the node's edge
	path  uint64
	place int32 // on that path
}

// hop is an edge between congruent applications.
type hop struct {
	a, b Node
	time int32
}

func (t *Theory) begin(deadline int32) {
	e := &t.explainer
	e.clause, e.cited, e.congruences, e.deadline = e.clause[:0], e.cited[:0], e.congruences[:0], deadline
	e.stamp++
	e.nodeMarks, e.varStamps = grow.To(e.nodeMarks, len(t.nodes)), grow.To(e.varStamps, len(t.vars))
}

// Explain is part of sat.Theory.
func (t *Theory) Explain(l sat.Lit) ([]sat.Lit, proofs.Step) {
	why := t.vars[l.Var()].cause
	implied := &t.atoms[why.atom]
	t.begin(why.time)
	t.varStamps[l.Var()], t.clause = t.stamp, append(t.clause, l)
	if l == implied.lit {
		t.cited = append(t.cited, implied.name.Not())
		t.showEqual(implied.a, implied.b)
		return t.clause, t.prove(0, 0)
	}
	t.cited = append(t.cited, implied.name)
	t.showEqual(implied.a, why.a)
	t.showEqual(implied.b, why.b)
	return t.clause, t.proveApart(why.a, why.b, why.differ)
}

// refuteEqual reports the conflict that two nodes which differ are in one class, and returns false.
func (t *Theory) refuteEqual(a, b Node, differ group) bool {
	t.counts.conflicts++
	t.begin(t.now())
	t.showEqual(a, b)
	step := t.proveApart(a, b, differ)
	t.search.Refute(t.clause, step)
	return false
}

// proveApart ends a clause with the reason why a and b differ.
func (t *Theory) proveApart(a, b Node, differ group) proofs.Step {
	if differ == numbers {
		return t.prove(t.nodes[a].term, t.nodes[b].term)
	}
	if differ != truthValues {
		t.cite(atomID(differ))
	}
	return t.prove(0, 0)
}

// cite adds the present value of an atom to the facts.
func (t *Theory) cite(id atomID) {
	l, name := t.atoms[id].lit, t.atoms[id].name
	if t.search.Value(l) < 0 {
		l, name = l.Not(), name.Not()
	}
	t.cited = append(t.cited, name)
	if l != sat.True && t.varStamps[l.Var()] != t.stamp {
		t.varStamps[l.Var()], t.clause = t.stamp, append(t.clause, l.Not())
	}
}

// showEqual cites the atoms that put two nodes in one class.
func (t *Theory) showEqual(a, b Node) {
	for t.goals = append(t.goals[:0], Pair{a, b}); len(t.goals) > 0; {
		goal := t.goals[len(t.goals)-1]
		if t.goals = withoutLast(t.goals); goal[0] != goal[1] {
			t.findPath(goal[0], goal[1])
			t.followPath()
		}
	}
}

// findPath sets path to the nodes of the tree from a to b. It climbs from both
// in turn, so that it takes time in proportion to the path and not to the tree.
func (t *Theory) findPath(a, b Node) {
	t.pathStamp += 2
	stamps, sides := [2]uint64{t.pathStamp - 1, t.pathStamp}, [2][]Node{t.path[:0], t.back[:0]}
	for side, at := 0, [2]Node{a, b}; ; side ^= 1 {
		n := at[side]
		if n == 0 {
			continue
		}
		m := &t.nodeMarks[n]
		if m.path == stamps[side^1] {
			sides[side^1] = sides[side^1][:m.place+1]
			break
		}
		m.path, m.place = stamps[side], int32(len(sides[side]))
		sides[side], at[side] = append(sides[side], n), t.nodes[n].edge.to
	}
	slices.Reverse(sides[1])
	t.path, t.back = append(sides[0], sides[1]...), sides[1]
	t.env.Work += 3 * int64(len(t.path))
}

// followPath cites a reason for each edge of the path, or a shortcut for several.
func (t *Theory) followPath() {
	t.pathStamp++
	for i, n := range t.path {
		t.nodeMarks[n].path, t.nodeMarks[n].place = t.pathStamp, int32(i)
	}
	previous := Node(0)
	for i := 0; i+1 < len(t.path); {
		from := t.path[i]
		shortcut, reach := t.longestShortcut(from, i)
		if shortcut != 0 {
			t.cite(shortcut)
			i = reach
		} else {
			i++
			t.followEdge(from, t.path[i])
		}
		if previous != 0 {
			t.noteDetour(previous, from, t.path[i])
		}
		previous = from
	}
}

// longestShortcut returns the true shortcut that leads furthest from a place on the path, or 0.
func (t *Theory) longestShortcut(from Node, place int) (best atomID, reach int) {
	reach = place
	for _, id := range t.uses[from].shortcuts {
		a := &t.atoms[id]
		if m := &t.nodeMarks[a.opposite(from)]; m.path == t.pathStamp && int(m.place) > reach && a.since != 0 && a.since <= t.deadline {
			best, reach = id, int(m.place)
		}
	}
	t.env.Work += int64(len(t.uses[from].shortcuts)) / 2
	return best, reach
}

func (t *Theory) followEdge(a, b Node) {
	if t.nodes[a].edge.to != b {
		a, b = b, a
	}
	if t.nodeMarks[a].edge == t.stamp {
		return
	}
	t.nodeMarks[a].edge = t.stamp
	if why := t.nodes[a].edge.why; why != 0 {
		t.cite(why)
		return
	}
	t.congruences = append(t.congruences, hop{a, b, t.nodes[a].edge.time})
	t.noteHop(a, b)
	theirs := t.Args(b)
	for i, arg := range t.Args(a) {
		t.goals = append(t.goals, Pair{arg, theirs[i]})
	}
}

// prove records the step for the clause. If it rests on two numbers being different, they are x and y.
func (t *Theory) prove(x, y format.Term) proofs.Step {
	log, e := t.env.Log, &t.explainer
	if log == nil {
		return 0
	}
	e.names, e.pairs, e.premises = e.names[:0], e.pairs[:0], e.premises[:0]
	for _, l := range e.clause {
		e.names = append(e.names, t.search.Name(l).Not())
	}
	for _, fact := range e.cited {
		if step := t.host.Link(fact.Not()); step != 0 && t.firstMention(fact.Term()) {
			e.premises = append(e.premises, step)
		}
	}
	if x != 0 {
		e.premises = append(e.premises, t.proveDifferent(x, y))
	}
	// An edge rests only on older ones.
	slices.SortFunc(e.congruences, func(a, b hop) int { return cmp.Compare(a.time, b.time) })
	for _, h := range e.congruences {
		e.pairs = append(e.pairs, format.Pos(t.nodes[h.a].term), format.Pos(t.nodes[h.b].term))
	}
	rule := format.RuleTransitivity
	if len(e.pairs) > 0 {
		rule = format.RuleCongruence
	}
	return log.Add(e.names, nil, proofs.Reason{Rule: rule, Terms: e.pairs, From: e.premises})
}

func (t *Theory) firstMention(term format.Term) bool {
	t.termStamp = grow.To(t.termStamp, t.env.Terms.Len())
	first := t.termStamp[term] != t.stamp
	t.termStamp[term] = t.stamp
	return first
}

// proveDifferent refutes the equation of two numbers.
func (t *Theory) proveDifferent(x, y format.Term) proofs.Step {
	first, _ := t.env.Terms.Constant(x)
	second, _ := t.env.Terms.Constant(y)
	same := format.Pos(t.env.Apply(format.OpEq, x, y))
	return t.env.Log.Farkas([]format.Lit{same}, []int64{int64(first.Cmp(second))})
}
