package proofs

import (
	"slices"

	"github.com/linproof/linproof/format"
)

// A support is what is remembered of a written step that rests on supposed facts.
type support struct {
	bundles []uint32 // its added hypotheses, in ascending order; shared, and never changed
	clause  []uint32 // its own literals, as they were stored
}

// A supportTable numbers the supports from 1.
type supportTable struct {
	entries []support
	spare   []uint32
	words   []uint32 // scratch for addHypotheses
	path    []uint32 // likewise
}

func (t *supportTable) add(bundles []uint32, r record) uint32 {
	at := uint32(len(t.entries) + 1)
	if n := len(t.spare); n > 0 {
		at, t.spare = t.spare[n-1], t.spare[:n-1]
	} else {
		t.entries = append(t.entries, support{})
	}
	entry := &t.entries[at-1]
	entry.bundles, entry.clause = bundles, append(entry.clause[:0], r.lits()[:r.sequentCount()]...)
	for i := range r[atHyps] {
		entry.clause[i] ^= 1
	}
	return at
}

func (t *supportTable) release(at uint32) {
	if at != 0 {
		t.spare = append(t.spare, at)
	}
}

// supportOf returns the zero support for a step that is unwritten, or rests on nothing supposed.
func (l *Log) supportOf(step Step) support {
	if sl := l.final(step); sl.state == written && sl.at != 0 {
		return l.supports.entries[sl.at-1]
	}
	return support{}
}

// union returns one of its arguments if that holds the other.
func union(a, b []uint32) []uint32 {
	if len(a) < len(b) {
		a, b = b, a
	}
	if len(b) == 0 || &a[0] == &b[0] {
		return a
	}
	for _, x := range b {
		if _, found := slices.BinarySearch(a, x); !found {
			both := slices.Concat(a, b)
			slices.Sort(both)
			return slices.Compact(both)
		}
	}
	return a
}

// addHypotheses gives the copy of r, which ends the tape from start on, the bundles that it rests on. A step
// that takes a supposed fact as given takes it out of its bundle instead. It returns the step's support, or 0.
func (s *Supposition) addHypotheses(r record, start int) uint32 {
	l, scratch := s.log, &s.log.supports
	var bundles []uint32
	for _, p := range r.premises() {
		bundles = union(bundles, l.supportOf(Step(p)).bundles)
	}
	cited, path := s.cited(r), scratch.path[:0]
	var anchor *place
	if cited != 0 {
		at, below := s.descent(cited, append(path, 0, firstMember))
		if anchor, path = &s.places[at], below; !s.wrapped(at) {
			path = slices.Delete(path, 1, 2)
		}
		path[0], scratch.path = anchor.member, path
		bundles = union(bundles, s.bundles[anchor.bundle].alone)
	}
	if bundles == nil {
		return 0
	}

	tape := l.out.batch
	scratch.words = append(scratch.words[:0], tape.words[start:]...)
	old := record(scratch.words)
	words := tape.words[:start+headerWords+len(old.premises())]
	var sign uint32
	if old.is(isClause) {
		sign = nameNegated
	}
	for _, b := range bundles {
		words = append(words, s.bundles[b].name|sign)
	}
	words = append(words, old.lits()...)
	numbers := old.numbers()
	switch rule := old.rule(); {
	case cited != 0:
		words[start+atShape] += uint32(format.RuleAndElim) - uint32(rule)
		words[len(words)-1] = s.bundles[anchor.bundle].name
		for _, position := range path {
			words = appendInteger(words, int64(position))
		}
	case rule == format.RuleFarkas || rule == format.RuleGomory || rule == format.RuleMIR:
		for i := 0; old.is(hasWeights) && i < len(old.premises()); i++ {
			rest := skipNumber(numbers)
			words, numbers = append(words, numbers[:len(numbers)-len(rest)]...), rest
		}
		for range bundles {
			words = appendInteger(words, 0)
		}
	}
	tape.words = append(words, numbers...)
	extended := record(tape.words[start:])
	extended[atSize] = uint32(len(extended))
	extended[atLits] += uint32(len(bundles))
	extended[atHyps] += uint32(len(bundles))
	return scratch.add(bundles, r)
}
