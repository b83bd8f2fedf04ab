package sat

import (
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/grow"
)

// clauseRef is the offset of a clause in the arena.
type clauseRef uint32

const noClause clauseRef = 0

// firstClause is the least reference of a clause. Those between are seats of theories.
const firstClause = 8

// A clause is three words and then its literals, of which the first two are watched.
const (
	sizeWord    = 0
	stateWord   = 1 // the flags below, and above them the glue
	proofWord   = 2 // an Origin if the clause is unproved, else a kept step
	headerWords = 3
)

const (
	unproved Lit = 1 << iota
	learned
	garbage   // unwatched; it stays only while it is a reason
	used      // in a conflict since the last reduction
	spared    // in a conflict just before the last reduction
	glueShift = iota
)

// watch is an entry in the list of a literal, visited when it becomes false.
type watch struct {
	blocker Lit       // another literal of the clause
	clause  clauseRef // with binaryFlag if all literals but these two are false for good
}

const binaryFlag clauseRef = 1 << 31

// watchList is a stretch of the pool. A full one moves to the pool's end.
type watchList struct{ start, length, capacity uint32 }

// store holds the clauses, oldest first, and their watches, all free of pointers.
type store struct {
	arena   []Lit
	watches []watchList
	pool    []watch
	wasted  int // words of garbage in the arena
	vacant  int // entries of the pool that belong to no list
}

func (c *store) literals(ref clauseRef) []Lit {
	start := ref + headerWords
	return c.arena[start : start+clauseRef(c.arena[ref])]
}

func (c *store) after(ref clauseRef) clauseRef { return ref + headerWords + clauseRef(c.arena[ref]) }

func (c *store) is(ref clauseRef, flag Lit) bool { return c.arena[ref+stateWord]&flag != 0 }

func (c *store) glue(ref clauseRef) int { return int(c.arena[ref+stateWord] >> glueShift) }

func (c *store) allocate(lits []Lit, state Lit, proof uint32) clauseRef {
	ref := clauseRef(len(c.arena))
	c.arena = append(grow.Room(c.arena, headerWords+len(lits)), Lit(len(lits)), state, Lit(proof))
	c.arena = append(c.arena, lits...)
	if state&garbage != 0 {
		c.wasted += headerWords + len(lits)
	}
	return ref
}

func (c *store) watchesOf(l Lit) []watch {
	list := c.watches[l]
	return c.pool[list.start : list.start+list.length]
}

func (c *store) addWatch(l Lit, w watch) {
	list := &c.watches[l]
	if list.length == list.capacity {
		c.enlarge(list)
	}
	c.pool[list.start+list.length] = w
	list.length++
}

func (c *store) enlarge(list *watchList) {
	start, capacity := len(c.pool), 2*list.capacity+2
	c.pool = grow.Room(c.pool, int(capacity))[:start+int(capacity)]
	copy(c.pool[start:], c.pool[list.start:list.start+list.length])
	c.vacant += int(list.capacity)
	list.start, list.capacity = uint32(start), capacity
}

// Add adds a clause that the theory proves on demand. It may reorder lits.
func (s *Solver) Add(lits []Lit, origin Origin) {
	size := 0
	for _, l := range lits {
		if s.values[l] > 0 && s.assigned[l>>1].level == 0 || s.marks[l>>1] == markOf(l.Not()) {
			s.unmark(lits[:size])
			return
		}
		if s.marks[l>>1] == 0 && l != False {
			s.marks[l>>1] = markOf(l)
			lits[size] = l
			size++
		}
	}
	s.unmark(lits[:size])
	s.attach(s.allocate(lits[:size], unproved, uint32(origin)))
}

func markOf(l Lit) mark { return 1 + mark(l&1) }

func (s *Solver) unmark(lits []Lit) {
	for _, l := range lits {
		s.marks[l>>1] = 0
	}
}

// Refute reports a theory conflict: a proved clause of distinct false literals.
func (s *Solver) Refute(lits []Lit, step proofs.Step) {
	s.env.Log.Keep(step)
	s.conflict = s.allocate(lits, garbage, uint32(step))
}

// Learn adds a proved clause of distinct literals that may be forgotten again.
func (s *Solver) Learn(lits []Lit, step proofs.Step) {
	s.env.Log.Keep(step)
	s.attach(s.allocate(lits, learned|used|Lit(len(lits))<<glueShift, uint32(step)))
}

// AddProved adds a proved clause of distinct literals for good.
func (s *Solver) AddProved(lits []Lit, step proofs.Step) {
	s.env.Log.Keep(step)
	s.attach(s.allocate(lits, 0, uint32(step)))
}

// attach watches a clause under any assignment. If the clause is unit it is
// propagated at the present level, and if it is false it is the conflict.
func (s *Solver) attach(ref clauseRef) {
	lits := s.literals(ref)
	for place := range min(2, len(lits)) {
		for i := place + 1; i < len(lits) && s.values[lits[place]] < 0; i++ {
			if s.values[lits[i]] >= 0 || s.assigned[lits[i]>>1].level > s.assigned[lits[place]>>1].level {
				lits[place], lits[i] = lits[i], lits[place]
			}
		}
	}
	if len(lits) > 1 {
		s.watchClause(ref)
	}
	switch {
	case len(lits) == 0 || s.values[lits[0]] < 0:
		if s.conflict == noClause {
			s.conflict = ref
		}
	case s.values[lits[0]] == 0 && (len(lits) == 1 || s.values[lits[1]] < 0):
		s.assign(lits[0], ref)
	}
}

func (s *Solver) watchClause(ref clauseRef) {
	lits := s.literals(ref)
	tagged := ref | binaryFlag
	for _, l := range lits[2:] {
		if !s.falseForGood(l) {
			tagged = ref
			break
		}
	}
	s.addWatch(lits[0], watch{lits[1], tagged})
	s.addWatch(lits[1], watch{lits[0], tagged})
}

// falseForGood leaves out open scopes, since a pop takes back their units.
func (s *Solver) falseForGood(l Lit) bool {
	return s.values[l] < 0 && s.assigned[l>>1].level == 0 && len(s.scopes) == 0
}

// Propagate runs unit propagation to its end or to a conflict.
func (s *Solver) Propagate() {
	values, arena := s.values, s.arena
	level, first, visited := int32(len(s.levelStarts)), s.head, 0
	for s.head < len(s.trail) && s.conflict == noClause {
		falsified := s.trail[s.head] ^ 1
		s.head++
		watches := s.watchesOf(falsified)
		visited += len(watches)
		kept := 0
	scan:
		for i := 0; i < len(watches); i++ {
			w := watches[i]
			watches[kept] = w
			kept++
			value := values[w.blocker]
			if value > 0 {
				continue
			}
			ref, other := w.clause&^binaryFlag, w.blocker
			if w.clause == ref {
				lits := arena[ref+headerWords : ref+headerWords+clauseRef(arena[ref])]
				other = lits[0] ^ lits[1] ^ falsified
				value = values[other]
				watches[kept-1].blocker = other
				if value > 0 {
					continue
				}
				for k := 2; k < len(lits); k++ {
					if l := lits[k]; values[l] >= 0 {
						lits[0], lits[1], lits[k] = other, l, falsified
						kept--
						list := &s.watches[l]
						if list.length == list.capacity {
							s.enlarge(list)
							watches = s.watchesOf(falsified)
						}
						s.pool[list.start+list.length] = watch{other, ref}
						list.length++
						continue scan
					}
				}
			}
			if value < 0 {
				s.conflict = ref
				kept += copy(watches[kept:], watches[i+1:])
				break
			}
			values[other], values[other^1] = 1, -1
			s.assigned[other>>1] = assignment{level, ref}
			s.trail = append(s.trail, other)
		}
		s.watches[falsified].length = uint32(kept)
	}
	s.Propagations += int64(s.head - first)
	s.env.Work += int64(2*(s.head-first) + visited/2)
}
