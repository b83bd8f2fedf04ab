package proofs

// A deriver works out a step that was put off by Log.postpone.
type deriver interface {
	// derive returns a step that proves what was promised. It may record steps, create terms, and return a
	// step that is older or is itself deferred. The older steps that it cites must have been kept.
	derive(a, b uint32) Step
}

// postpone records a step whose derivation is put off. The log's deriver is called at most once: when the step
// is written, or is still needed at the end of the scope in which it was recorded.
func (l *Log) postpone(a, b uint32) Step {
	if l == nil {
		return 0
	}
	s, r := l.allocate(isDeferred, nil, 0, 0, 2)
	r[headerWords], r[headerWords+1] = a, b
	return s
}

// derive makes the deferred step s an alias of what its deriver returns.
func (l *Log) derive(s Step) {
	sl := l.slot(s)
	r := l.record(sl)
	args := r.numbers()
	tag := l.tag
	l.deriving, l.tag = true, sl.tag
	target := l.deriver.derive(args[0], args[1])
	l.deriving, l.tag = false, tag
	if l.young.after(position{int(sl.chunk), int(sl.at)}) {
		l.retire(r)
	} else {
		r.discard()
		l.unheld = append(l.unheld, s) // without a record, settle would not look at it
	}
	if target == s {
		target = 0
	}
	l.Keep(target)
	sl.state, sl.at = alias, uint32(target)
}

// final returns the slot of the step that s stands for, which is another if s is an alias.
func (st *store) final(s Step) *slot {
	sl := st.slot(s)
	for sl.state == alias {
		sl = st.slot(Step(sl.at))
	}
	return sl
}
