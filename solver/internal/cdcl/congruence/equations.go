package congruence

// cause is why the theory implied an atom. It is true since its sides are equal,
// or false since they are equal to a and b, which differ by a group or a false atom.
type cause struct {
	atom   atomID
	a, b   Node
	differ group
	time   int32
}

// place looks at the classes of an equation that leads a ring. Either they settle
// the whole ring, or it joins the ring of other equations between them.
func (t *Theory) place(id atomID) bool {
	leader := &t.atoms[id]
	a, b := t.nodes[leader.a].root, t.nodes[leader.b].root
	if a == b {
		for member := id; t.imply(member, true, cause{}); {
			if member = t.atoms[member].next; member == id {
				return true
			}
		}
		return false
	}
	if t.apart(a, b) {
		v, w := t.nodes[a].witness, t.nodes[b].witness
		for member := id; ; {
			t.deny(member, v, w, t.nodes[v].group)
			if member = t.atoms[member].next; member == id {
				return true
			}
		}
	}
	key := uint64(min(a, b))<<32 | uint64(max(a, b))
	at := t.pairs.seek(t.pairs.home(key), key)
	switch other := atomID(t.pairs.slots[at].id); other {
	case 0:
		t.pairs.fill(at, entry{key, int32(id)})
	case id:
	default:
		leader.next, t.atoms[other].next, leader.follower = t.atoms[other].next, leader.next, true
		t.note(change{kind: joined, subject: int32(id), other: int32(other)})
		t.denyRun(id)
		t.denyRun(other)
	}
	return true
}

// denyRun makes the open equations that follow a false one in its ring false too.
// It stops at any that has a value, since that one sees to those after it.
func (t *Theory) denyRun(id atomID) {
	denied := &t.atoms[id]
	if t.search.Value(denied.lit) >= 0 {
		return
	}
	for member := denied.next; t.search.Value(t.atoms[member].lit) == 0; member = t.atoms[member].next {
		t.deny(member, denied.a, denied.b, group(id))
	}
}

// deny implies that an equation is false, if it is open. Its sides are in the classes of a and b.
func (t *Theory) deny(id atomID, a, b Node, differ group) {
	if t.search.Value(t.atoms[id].lit) != 0 {
		return
	}
	if t.Class(t.atoms[id].a) != t.Class(a) {
		a, b = b, a
	}
	t.imply(id, false, cause{a: a, b: b, differ: differ})
}

func (t *Theory) imply(id atomID, holds bool, why cause) bool {
	l := t.atoms[id].lit
	if !holds {
		l = l.Not()
	}
	switch t.search.Value(l) {
	case -1:
		return t.refuteEqual(t.atoms[id].a, t.atoms[id].b, group(id))
	case 0:
		why.atom, why.time = id, t.now()
		t.vars[l.Var()].cause = why
		t.search.ImplyFrom(t.seat, l)
		if t.counts.propagations++; holds {
			t.noteTrue(id)
		}
	}
	return true
}
