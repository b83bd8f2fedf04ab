package checker

import (
	"fmt"
	"slices"

	"github.com/linproof/linproof/format"
)

// stepStore holds the clauses of the live steps.
//
// arena is a run of records, each an id, a length and that many literals. The pages say where the clause of each live
// step starts in it, and hold 0 for a deleted one; a page of only those is nil. The steps up to forgotten died at a
// reset, and count have come since. dead counts the words of deleted records.
type stepStore struct {
	arena            []format.Lit
	pages            []*page
	forgotten, count uint32
	dead             int
}

type page struct {
	start   [pageSteps]uint32
	deleted uint32
}

const (
	recordHeader = 2
	pageSteps    = 255
	maxLiveWords = 1 << 28
)

func (s *stepStore) add(id uint32, hypotheses, conclusions []format.Lit) error {
	if next := uint64(s.forgotten) + uint64(s.count) + 1; uint64(id) != next {
		return fmt.Errorf("the next step must be number %d", next)
	}
	if len(s.arena) > maxLiveWords {
		return fmt.Errorf("the live steps are over the limit of %d literals", maxLiveWords)
	}
	if cap(s.arena)-len(s.arena) < recordHeader+len(hypotheses)+len(conclusions) {
		s.arena = slices.Grow(s.arena, len(s.arena)) // append alone would copy it five times as often
	}
	s.arena = append(s.arena, format.Lit(id), format.Lit(len(hypotheses)+len(conclusions)))
	if s.count%pageSteps == 0 {
		s.pages = append(s.pages, new(page))
	}
	s.pages[s.count/pageSteps].start[s.count%pageSteps] = uint32(len(s.arena))
	s.count++
	for _, l := range hypotheses {
		s.arena = append(s.arena, l.Not())
	}
	s.arena = append(s.arena, conclusions...)
	return nil
}

// locate returns the page of a step since the last reset, and its place there.
func (s *stepStore) locate(id uint32) (page, slot uint32) {
	return (id - 1 - s.forgotten) / pageSteps, (id - 1 - s.forgotten) % pageSteps
}

func (s *stepStore) start(id uint32) uint32 {
	if page, slot := s.locate(id); s.pages[page] != nil {
		return s.pages[page].start[slot]
	}
	return 0
}

// clause returns the literals of a live step. They are valid until the next delete.
func (s *stepStore) clause(id uint32) ([]format.Lit, error) {
	if id <= s.forgotten {
		return nil, fmt.Errorf("step %d did not survive a reset", id)
	}
	if id-s.forgotten > s.count {
		return nil, fmt.Errorf("there is no step %d yet", id)
	}
	at := s.start(id)
	if at == 0 {
		return nil, fmt.Errorf("step %d was deleted", id)
	}
	return s.arena[at:][:s.arena[at-1]], nil
}

func (s *stepStore) delete(ids []uint32) error {
	for _, id := range ids {
		clause, err := s.clause(id)
		if err != nil {
			return err
		}
		page, slot := s.locate(id)
		s.pages[page].start[slot] = 0
		if s.pages[page].deleted++; s.pages[page].deleted == pageSteps {
			s.pages[page] = nil
		}
		s.dead += recordHeader + len(clause)
	}
	if 2*s.dead > len(s.arena) {
		s.compact()
	}
	return nil
}

// records yields those of the live steps.
func (s *stepStore) records(yield func([]format.Lit) bool) {
	for rest := s.arena; len(rest) > 0; {
		record := rest[:recordHeader+rest[1]]
		if rest = rest[len(record):]; s.start(uint32(record[0])) != 0 && !yield(record) {
			return
		}
	}
}

// clauses yields those of the live steps, which the caller may rewrite.
func (s *stepStore) clauses(yield func([]format.Lit) bool) {
	s.records(func(record []format.Lit) bool { return yield(record[recordHeader:]) })
}

func (s *stepStore) compact() {
	kept := s.arena[:0]
	for record := range s.records {
		page, slot := s.locate(uint32(record[0]))
		s.pages[page].start[slot], kept = uint32(len(kept)+recordHeader), append(kept, record...)
	}
	s.arena, s.dead = kept, 0
}

func (s *stepStore) reset() { *s = stepStore{forgotten: s.forgotten + s.count} }

// infer judges a step, and stores it.
func (v *verifier) infer(r *format.Record) error {
	s := &v.step
	s.Rule, s.Numbers, s.Weights, s.Within, s.Premises = r.Rule, r.Numbers, r.Weights, 0, s.Premises[:0]
	refs := append(append(append(v.refs[:0], r.Hypotheses...), r.Conclusions...), r.Args...)
	if r.Within != 0 {
		refs = append(refs, r.Within)
	}
	lits, err := v.names.AppendLits(v.lits[:0], refs...)
	v.check(err)
	v.refs, v.lits = refs, lits
	s.Hypotheses, lits = lits[:len(r.Hypotheses)], lits[len(r.Hypotheses):]
	s.Conclusions, lits = lits[:len(r.Conclusions)], lits[len(r.Conclusions):]
	if s.Args = lits[:len(r.Args)]; r.Within != 0 {
		s.Within = lits[len(r.Args)]
	}
	for _, id := range r.From {
		clause, err := v.steps.clause(id)
		v.check(err)
		s.Premises = append(s.Premises, clause)
	}
	v.check(v.judge.Check(s))
	v.counts[r.Rule]++
	return v.steps.add(r.ID, s.Hypotheses, s.Conclusions)
}
