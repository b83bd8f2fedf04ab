package proofs

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// A Supposition lets a search treat assertions that are only in force, in a scope or as assumptions, as if
// they were given. The steps recorded under it may cite them and their conjuncts by the rule given. When such
// a step is written, it and all that rests on it gain a hypothesis that stands for them, and a claim trades
// that hypothesis for the assertions themselves.
//
// A step may have as premises only steps recorded under the same supposition. A nil *Supposition, which a nil
// *Log gives, is valid and does nothing.
type Supposition struct {
	log *Log
	tag uint8

	waiting []supposed // not yet among places
	places  []place    // places[0] is unused
	placeOf []int32    // by literal
	causes  map[int32][]format.Term
	bundles []bundle // bundles[0] is unused
}

type supposed struct {
	fact    format.Term
	because []format.Term
}

// A place is where a literal stands among the supposed facts and their nested conjuncts.
type place struct {
	lit      format.Lit
	parent   int32  // the conjunction that it is part of, or 0 for a fact
	position uint32 // in parent, from 1
	depth    uint8  // below its anchor; 0 for an anchor

	// An anchor is a member of at most one bundle.
	bundle, member uint32
	wrapping       Step // see wrap
}

// anchorSpacing bounds the path that a step spells from a bundle to a conjunct.
const anchorSpacing = 32

// Suppose returns a supposition of nothing so far. At most 255 may be open at once.
func (l *Log) Suppose() *Supposition {
	if l == nil {
		return nil
	}
	at := slices.Index(l.suppositions, nil)
	if at < 0 {
		at, l.suppositions = len(l.suppositions), append(l.suppositions, nil)
	}
	l.suppositions[at] = &Supposition{log: l, tag: uint8(at + 1)}
	return l.suppositions[at]
}

// Enter has the steps from here on recorded under s.
func (s *Supposition) Enter() {
	if s != nil {
		s.log.tag = s.tag
	}
}

// Add supposes a fact, which must be in force at every later claim that is made under s.
//
// With because, it is those two terms that must be in force: an or, => or = of two arguments, and a literal
// by which it implies the fact. The fact is then no constant, and no literal on the second term.
func (s *Supposition) Add(fact format.Term, because ...format.Term) {
	if s != nil {
		s.waiting = append(s.waiting, supposed{fact, because})
	}
}

// Needs writes a step, within a question, and returns the supposed assertions on which it rests.
func (s *Supposition) Needs(step Step) []format.Lit {
	if s == nil {
		return nil
	}
	l := s.log
	l.Keep(step)
	defer l.Drop(step)
	l.write(step)
	assertions, _ := s.grounds(l.supportOf(step).bundles)
	return assertions
}

// End frees every step that was recorded under s, kept or not. It is a safe point.
func (s *Supposition) End() {
	if s == nil {
		return
	}
	l := s.log
	l.collect()
	for step := Step(1); step < l.slots; step++ {
		sl := l.slot(step)
		if sl.tag != s.tag {
			continue
		}
		switch sl.state {
		case stored:
			r := l.record(sl)
			l.liveWords, l.garbageWords = l.liveWords-len(r), l.garbageWords+len(r)
			r.discard()
		case written:
			l.deleteWritten(sl)
		}
		l.recycle(step, sl)
	}
	l.suppositions[s.tag-1], l.tag = nil, 0
}

// supposition returns the one under which a step was recorded, if that supposes anything.
func (st *store) supposition(sl *slot) *Supposition {
	if sl.tag == 0 {
		return nil
	}
	if s := st.suppositions[sl.tag-1]; len(s.waiting)+len(s.places) > 0 {
		return s
	}
	return nil
}

// cited returns the place of what a step takes as given, or 0 if it takes nothing supposed.
func (s *Supposition) cited(r record) int32 {
	if r.rule() != format.RuleGiven {
		return 0
	}
	if len(s.waiting) > 0 {
		s.index()
	}
	if lit := r.lits()[r.sequentCount()]; int(lit) < len(s.placeOf) {
		return s.placeOf[lit]
	}
	return 0
}

// index places the waiting facts and their conjuncts. A literal stays in the first place that it gets.
func (s *Supposition) index() {
	finder := &s.log.conjuncts
	if len(s.places) == 0 {
		s.places, s.bundles, s.causes = make([]place, 1, 1+len(s.waiting)), make([]bundle, 1), map[int32][]format.Term{}
	}
	s.placeOf = append(s.placeOf, make([]int32, max(0, 2*finder.terms.Len()-len(s.placeOf)))...)
	enter := func(p place) bool {
		if s.placeOf[p.lit] != 0 {
			return false
		}
		s.placeOf[p.lit], s.places = int32(len(s.places)), append(s.places, p)
		return true
	}
	for _, w := range s.waiting {
		at := int32(len(s.places))
		if enter(place{lit: finder.terms.Lit(w.fact)}) && w.because != nil {
			s.causes[at] = w.because
		}
		for ; int(at) < len(s.places); at++ {
			whole := s.places[at]
			for i := range finder.count(whole.lit) {
				part := place{lit: finder.conjunct(whole.lit, i), parent: at, position: uint32(i + 1), depth: whole.depth + 1}
				if part.depth >= anchorSpacing && finder.count(part.lit) > 0 {
					part.depth = 0
				}
				enter(part)
			}
		}
	}
	s.waiting = s.waiting[:0]
}

// descent returns the anchor at or above a place, and appends to path the positions that lead down from it.
func (s *Supposition) descent(at int32, path []uint32) (int32, []uint32) {
	start := len(path)
	for ; s.places[at].depth > 0; at = s.places[at].parent {
		path = append(path, s.places[at].position)
	}
	slices.Reverse(path[start:])
	return at, path
}
