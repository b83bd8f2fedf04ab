package proofs

func (st *store) release(s Step) {
	sl := &st.pages[s/pageSlots][s%pageSlots]
	if sl.holds--; sl.holds == 0 {
		st.unheld = append(st.unheld, s)
	}
}

// settle frees the steps that nothing holds, and makes the other young steps old. Its cost is that of the
// young records and of the steps freed, with compaction spread over the garbage that it removes.
func (st *store) settle() {
	young := st.scratch[:0]
	for r := range st.records(st.young) {
		young = append(young, r.step())
	}
	st.scratch = young
	// Newest first, so that each step's holds are complete when its turn comes.
	for i := len(young) - 1; i >= 0; i-- {
		sl := st.slot(young[i])
		r := st.record(sl)
		if sl.holds == 0 {
			r.discard()
			st.recycle(young[i], sl)
			continue
		}
		st.liveWords += len(r)
		for _, p := range r.premises() {
			premise := st.slot(Step(p))
			premise.holds++
			if premise.state == free {
				st.lost = true
			}
		}
	}
	st.freeUnheld()
	from := st.young
	if st.garbageWords > max(st.liveWords, nurseryWords) || st.stressed && st.garbageWords > st.liveWords {
		from, st.garbageWords = position{}, 0
	}
	st.compact(from)
	st.young, st.youngWords = st.end(), 0
}

// freeUnheld frees the listed steps that still have no hold, and then those that only they held. No record
// may be young.
func (st *store) freeUnheld() {
	for len(st.unheld) > 0 {
		s := st.unheld[len(st.unheld)-1]
		st.unheld = st.unheld[:len(st.unheld)-1]
		sl := st.slot(s)
		if sl.holds != 0 {
			continue
		}
		switch sl.state {
		case free, planned:
			continue
		case stored:
			st.retire(st.record(sl))
		case alias:
			st.release(Step(sl.at))
		case written:
			st.deleteWritten(sl)
		}
		st.recycle(s, sl)
	}
}

func (st *store) deleteWritten(sl *slot) {
	st.deleted = append(st.deleted, sl.id)
	st.supports.release(sl.at)
}

// retire discards an old record and ends its holds on its premises.
func (st *store) retire(r record) {
	for _, p := range r.premises() {
		st.release(Step(p))
	}
	st.liveWords -= len(r)
	st.garbageWords += len(r)
	r.discard()
}

func (st *store) recycle(s Step, sl *slot) {
	*sl = slot{at: uint32(st.free)}
	if !st.stressed {
		st.free = s
	}
}

// compact slides the records from p on over the garbage among them, keeping their order and the marks.
func (st *store) compact(p position) {
	mark := len(st.marks)
	for mark > 0 && st.marks[mark-1].after(p) {
		mark--
	}
	to := p
	for ; p.chunk <= st.last; p = (position{p.chunk + 1, 0}) {
		for source := st.chunks[p.chunk]; p.offset < len(source); {
			for ; mark < len(st.marks) && !st.marks[mark].after(p); mark++ {
				st.marks[mark] = to
			}
			r := firstRecord(source[p.offset:])
			if s := r.step(); s != 0 {
				for cap(st.chunks[to.chunk])-to.offset < len(r) {
					st.chunks[to.chunk] = st.chunks[to.chunk][:to.offset]
					to = position{to.chunk + 1, 0}
				}
				if to != p {
					copy(st.chunks[to.chunk][to.offset:to.offset+len(r)], r)
					sl := st.slot(s)
					sl.chunk, sl.at = uint16(to.chunk), uint32(to.offset)
				}
				to.offset += len(r)
			}
			p.offset += len(r)
		}
	}
	for ; mark < len(st.marks); mark++ {
		st.marks[mark] = to
	}
	st.chunks[to.chunk] = st.chunks[to.chunk][:to.offset]
	for ; st.last > to.chunk; st.last-- {
		st.chunks[st.last] = st.chunks[st.last][:0]
	}
}
