package proofs

// A store holds the steps. Neither its slots nor its records contain a pointer, and neither is copied when
// the store grows.
//
// Memory is managed by counting holds, put off so that recording touches no premise:
//   - Records lie in chunks in the order of recording. Those from position young on are young.
//   - A slot's holds count Keeps, aliases of it, and the old records that have it as a premise. Young records
//     are counted by settle, and only if they survive.
//   - Every old step without holds is listed in unheld.
//   - A premise is older than the record that cites it. (An alias may stand for a younger step, and holds it
//     from the start.)
//   - marks is in ascending order.
type store struct {
	pages []*[pageSlots]slot
	slots Step // how many slots have ever been used, with slot 0
	free  Step // the first free slot; they are linked through at

	chunks [][]uint32 // those after last are empty, and spare
	last   int
	young  position
	marks  []position // where the records of each open scope begin

	youngWords, liveWords, garbageWords int // liveWords and garbageWords count old records only

	unheld  []Step
	scratch []Step
	deleted []uint32 // ids of written steps that were freed, for the next delete record

	suppositions []*Supposition // by tag, less one; nil once ended
	tag          uint8          // of the supposition under which steps are recorded, or 0
	supports     supportTable

	stressed bool // never reuse a slot
	lost     bool // a freed step was used
}

const (
	pageSlots       = 256
	firstChunkWords = 1 << 9
	chunkDoublings  = 9
)

type slot struct {
	holds uint32
	id    uint32 // in the certificate, once written
	at    uint32 // stored, planned: offset of the record; alias: the step it stands for; written: its support; free: the next free slot
	chunk uint16
	state slotState
	tag   uint8 // of the supposition under which it was recorded
}

type slotState uint8

const (
	free    slotState = iota
	stored            // has a record
	planned           // has a record, and is about to be written
	alias             // was deferred, and has been derived
	written           // has an id and no record
)

type position struct{ chunk, offset int }

func (p position) after(q position) bool {
	return p.chunk > q.chunk || p.chunk == q.chunk && p.offset > q.offset
}

// reset forgets every step.
func (st *store) reset() {
	*st = store{
		pages:    []*[pageSlots]slot{new([pageSlots]slot)},
		slots:    1,
		chunks:   [][]uint32{nil},
		stressed: st.stressed,
		lost:     st.lost,
	}
}

func (st *store) slot(s Step) *slot { return &st.pages[s/pageSlots][s%pageSlots] }

func (st *store) record(sl *slot) record { return firstRecord(st.chunks[sl.chunk][sl.at:]) }

func (st *store) end() position { return position{st.last, len(st.chunks[st.last])} }

// allocate makes a step and its record, and fills in the header and the premises.
func (st *store) allocate(shape uint32, from []Step, lits, hyps, numberWords int) (Step, record) {
	size := headerWords + len(from) + lits + numberWords
	chunk := st.chunks[st.last]
	if cap(chunk)-len(chunk) < size {
		chunk = st.nextChunk(size)
	}
	at := len(chunk)
	st.chunks[st.last] = chunk[:at+size]
	st.youngWords += size

	s := st.free
	if s != 0 {
		st.free = Step(st.slot(s).at)
	} else {
		s = st.slots
		st.slots++
		if s%pageSlots == 0 {
			st.pages = append(st.pages, new([pageSlots]slot))
		}
	}
	*st.slot(s) = slot{at: uint32(at), chunk: uint16(st.last), state: stored, tag: st.tag}

	r := record(chunk[at : at+size])
	*(*[headerWords]uint32)(r) = [...]uint32{uint32(s), uint32(size), shape, uint32(len(from)), uint32(lits), uint32(hyps)}
	premises := r[headerWords:][:len(from)]
	for i, p := range from {
		premises[i] = uint32(p)
	}
	return s, r
}

func (st *store) nextChunk(size int) []uint32 {
	st.last++
	if st.last == len(st.chunks) {
		st.chunks = append(st.chunks, nil)
	}
	if cap(st.chunks[st.last]) < size {
		st.chunks[st.last] = make([]uint32, 0, max(size, firstChunkWords<<min(st.last-1, chunkDoublings)))
	}
	return st.chunks[st.last]
}

// records visits the records from p on that are not garbage, in order. The loop's body must record no step.
func (st *store) records(p position) func(yield func(record) bool) {
	return func(yield func(record) bool) {
		for ; p.chunk <= st.last; p = (position{p.chunk + 1, 0}) {
			for words := st.chunks[p.chunk][p.offset:]; len(words) > 0; words = words[words[atSize]:] {
				if words[atStep] != 0 && !yield(firstRecord(words)) {
					return
				}
			}
		}
	}
}
