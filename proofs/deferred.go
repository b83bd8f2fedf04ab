package proofs

// A deriver works out a step that was put off by Log.postpone. It must be comparable, as a pointer is.
type deriver interface {
	// derive returns a step that proves what was promised. It may record steps, create terms, and return a
	// step that is older or is itself deferred. The older steps that it cites must have been kept.
	derive(a, b, c uint32) Step
}

// postpone records a step whose derivation is put off. d.derive(a, b, c) is called at most once: when the step
// is written, or is still needed at the end of the scope in which it was recorded.
func (l *Log) postpone(d deriver, a, b, c uint32) Step {
	if l == nil {
		return 0
	}
	s, r := l.allocate(isDeferred, nil, 0, 0, 4)
	*(*[4]uint32)(r[headerWords:]) = [...]uint32{l.derivers.hold(d), a, b, c}
	return s
}

// derive makes the deferred step s an alias of what its deriver returns.
func (l *Log) derive(s Step) {
	sl := l.slot(s)
	r := l.record(sl)
	args := r.numbers()
	tag := l.tag
	l.deriving, l.tag = true, sl.tag
	target := l.derivers.entries[args[0]].deriver.derive(args[1], args[2], args[3])
	l.deriving, l.tag = false, tag
	if l.young.after(position{int(sl.chunk), int(sl.at)}) {
		l.retire(r)
	} else {
		l.discard(r)
		l.unheld = append(l.unheld, s) // without a record, settle would not look at it
	}
	if target == s {
		target = 0
	}
	l.Keep(target)
	sl.state, sl.at = alias, uint32(target)
}

// A deriverTable numbers the derivers of unresolved deferred steps, so that records need no pointer.
// An entry is in index exactly while it has uses; the others are listed in spare.
type deriverTable struct {
	entries []deriverEntry
	index   map[deriver]uint32
	spare   []uint32
	recent  uint32
}

type deriverEntry struct {
	deriver deriver
	uses    int
}

func (t *deriverTable) hold(d deriver) uint32 {
	if len(t.entries) == 0 || t.entries[t.recent].deriver != d {
		t.recent = t.find(d)
	}
	t.entries[t.recent].uses++
	return t.recent
}

func (t *deriverTable) find(d deriver) uint32 {
	if i, ok := t.index[d]; ok {
		return i
	}
	i := uint32(len(t.entries))
	if n := len(t.spare); n > 0 {
		i, t.spare = t.spare[n-1], t.spare[:n-1]
	} else {
		t.entries = append(t.entries, deriverEntry{})
	}
	if t.index == nil {
		t.index = map[deriver]uint32{}
	}
	t.entries[i].deriver, t.index[d] = d, i
	return i
}

func (t *deriverTable) release(i uint32) {
	entry := &t.entries[i]
	if entry.uses--; entry.uses == 0 {
		delete(t.index, entry.deriver)
		entry.deriver = nil
		t.spare = append(t.spare, i)
	}
}

// final returns the slot of the step that s stands for, which is another if s is an alias.
func (st *store) final(s Step) *slot {
	sl := st.slot(s)
	for sl.state == alias {
		sl = st.slot(Step(sl.at))
	}
	return sl
}
