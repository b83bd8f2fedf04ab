package congruence

// merge says that two nodes are equal, by an atom or, with none, by congruence.
type merge struct {
	a, b Node
	why  atomID
}

// assert takes in the value of an atom. Like the other methods here that
// return a bool, it returns false once it has given the search a conflict.
func (t *Theory) assert(id atomID) bool {
	a := &t.atoms[id]
	switch holds := t.search.Value(a.lit) > 0; {
	case a.kind == distinct:
		return !holds || t.separate(id)
	case holds:
		t.noteTrue(id)
		t.enqueue(a.a, a.b, id)
	case a.kind == predicate:
		t.enqueue(a.a, False, id)
	case t.Class(a.a) == t.Class(a.b):
		return t.imply(id, true, cause{})
	default:
		t.denyRun(id)
	}
	return true
}

func (t *Theory) enqueue(a, b Node, why atomID) {
	if t.Class(a) != t.Class(b) {
		t.merges = append(t.merges, merge{a, b, why})
	}
}

// close makes the waiting merges, and those that follow from them.
func (t *Theory) close() bool {
	for i := 0; i < len(t.merges); i++ {
		if m := t.merges[i]; t.Class(m.a) != t.Class(m.b) && !t.unite(m) {
			return false
		}
	}
	t.merges = t.merges[:0]
	return true
}

// unite moves one class into another, and looks again at what uses its members.
// A class without a witness is the one to move, so that its equations meet the other's.
func (t *Theory) unite(m merge) bool {
	nodes := t.nodes
	from, into := nodes[m.a].root, nodes[m.b].root
	if mine, theirs := nodes[from].witness != 0, nodes[into].witness != 0; mine && !theirs || mine == theirs && nodes[from].weight > nodes[into].weight {
		m.a, m.b, from, into = m.b, m.a, into, from
	}
	t.counts.merges++
	t.reroot(m.a)
	nodes[m.a].edge = edge{m.b, m.why, t.now()}
	t.note(change{merged, int32(from), int32(into), m.a, m.b})
	clash := t.apart(from, into)
	t.setRoot(from, into)
	nodes[into].weight += nodes[from].weight
	first := nodes[from].next
	nodes[from].next, nodes[into].next = nodes[into].next, first
	if clash {
		return t.refuteEqual(nodes[from].witness, nodes[into].witness, nodes[nodes[into].witness].group)
	}
	if m.why == 0 {
		t.noteCongruence(m.a, m.b)
	}
	return t.revisit(first, from)
}

// revisit updates the equations and the parents of a stretch of a class's ring.
func (t *Theory) revisit(first, last Node) bool {
	for n := first; ; n = t.nodes[n].next {
		u := &t.uses[n]
		t.env.Work += int64(2 + len(u.atoms) + 2*len(u.parents))
		for _, id := range u.atoms {
			if !t.atoms[id].follower && !t.place(id) {
				return false
			}
		}
		for _, parent := range u.parents {
			if !t.nodes[parent].dormant && !t.sign(parent) {
				return false
			}
		}
		if n == last {
			return true
		}
	}
}

func (t *Theory) setRoot(member, root Node) {
	for n := member; ; {
		t.nodes[n].root = root
		if n = t.nodes[n].next; n == member {
			return
		}
	}
}

// reroot turns the edges from n to the root of its tree around.
func (t *Theory) reroot(n Node) {
	for back := (edge{}); n != 0; {
		forward := t.nodes[n].edge
		t.nodes[n].edge = back
		back, n = edge{n, forward.why, forward.time}, forward.to
	}
}

// split undoes a merge. Its edge may have been turned since.
func (t *Theory) split(c *change) {
	from, into := &t.nodes[c.subject], &t.nodes[c.other]
	from.next, into.next = into.next, from.next
	into.weight -= from.weight
	t.setRoot(Node(c.subject), Node(c.subject))
	if t.nodes[c.from].edge.to == c.to {
		t.nodes[c.from].edge.to = 0
	} else {
		t.nodes[c.to].edge.to = 0
	}
}

// apart reports whether two roots have witnesses in one group.
func (t *Theory) apart(a, b Node) bool {
	v, w := t.nodes[a].witness, t.nodes[b].witness
	return v != 0 && w != 0 && t.nodes[v].group == t.nodes[w].group
}

// sign enters a node in the table of signatures, unless it finds a congruent one there.
func (t *Theory) sign(n Node) bool {
	args, key := t.Args(n), mix(0, uint32(t.Function(n)))
	for _, arg := range args {
		key = mix(key, uint32(t.nodes[arg].root))
	}
	at := t.signatures.seek(t.signatures.home(key), key)
	for ; t.signatures.slots[at].id != 0; at = t.signatures.seek(at+1, key) {
		other := Node(t.signatures.slots[at].id)
		switch {
		case other == n:
			return true
		case !t.congruent(n, other):
		case t.nodes[n].kind == membership:
			return t.refuteEqual(args[0], t.Args(other)[0], t.nodes[n].group)
		default:
			t.nodes[n].dormant = true
			t.note(change{kind: lulled, subject: int32(n)})
			t.enqueue(n, other, 0)
			return true
		}
	}
	t.signatures.fill(at, entry{key, int32(n)})
	return true
}

func (t *Theory) congruent(a, b Node) bool {
	mine, theirs := t.Args(a), t.Args(b)
	if len(mine) != len(theirs) || t.Function(a) != t.Function(b) {
		return false
	}
	for i, arg := range mine {
		if t.nodes[arg].root != t.nodes[theirs[i]].root {
			return false
		}
	}
	return true
}

// separate takes in a distinct that holds.
func (t *Theory) separate(id atomID) bool {
	first, end := t.atoms[id].a, t.atoms[id].b
	if !t.nodes[first].dormant {
		return true
	}
	for n := first; n < end; n++ {
		t.nodes[n].dormant = false
		if t.note(change{kind: woken, subject: int32(n)}); !t.sign(n) {
			return false
		}
	}
	for n := first; n < end; n++ {
		member := t.Args(n)[0]
		if root := t.Class(member); t.nodes[root].witness == 0 {
			t.nodes[member].group, t.nodes[root].witness = group(id), member
			if t.note(change{kind: witnessed, subject: int32(member), other: int32(root)}); !t.revisit(t.nodes[root].next, root) {
				return false
			}
		}
	}
	return true
}
