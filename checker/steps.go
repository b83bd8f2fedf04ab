package checker

import (
	"fmt"
	"slices"

	"github.com/linproof/linproof/format"
)

// stepStore holds the clauses of the live steps.
//
// arena is a run of records, each an id, a length and that many literals. The clause of a live
// step starts at arena[start[id-1-forgotten]]; for a deleted one, that entry is 0. The steps up to
// forgotten died at a reset. dead counts the words of deleted records.
type stepStore struct {
	arena     []format.Lit
	start     []uint32
	forgotten uint32
	dead      int
}

const (
	recordHeader = 2
	maxLiveWords = 1 << 28
)

func (s *stepStore) add(id uint32, hypotheses, conclusions []format.Lit) error {
	if next := uint64(s.forgotten) + uint64(len(s.start)) + 1; uint64(id) != next {
		return fmt.Errorf("the next step must be number %d", next)
	}
	if len(s.arena) > maxLiveWords {
		return fmt.Errorf("the live steps are over the limit of %d literals", maxLiveWords)
	}
	if cap(s.arena)-len(s.arena) < recordHeader+len(hypotheses)+len(conclusions) {
		s.arena = slices.Grow(s.arena, len(s.arena)) // append alone would copy it five times as often
	}
	s.arena = append(s.arena, format.Lit(id), format.Lit(len(hypotheses)+len(conclusions)))
	s.start = append(s.start, uint32(len(s.arena)))
	for _, l := range hypotheses {
		s.arena = append(s.arena, l.Not())
	}
	s.arena = append(s.arena, conclusions...)
	return nil
}

// clause returns the literals of a live step. They are valid until the next delete.
func (s *stepStore) clause(id uint32) ([]format.Lit, error) {
	if id <= s.forgotten {
		return nil, fmt.Errorf("step %d did not survive a reset", id)
	}
	if int(id-s.forgotten) > len(s.start) {
		return nil, fmt.Errorf("there is no step %d yet", id)
	}
	at := s.start[id-1-s.forgotten]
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
		s.start[id-1-s.forgotten] = 0
		s.dead += recordHeader + len(clause)
	}
	if 2*s.dead > len(s.arena) {
		s.compact()
	}
	return nil
}

func (s *stepStore) compact() {
	kept := s.arena[:0]
	for rest := s.arena; len(rest) > 0; {
		start, size := &s.start[uint32(rest[0])-1-s.forgotten], recordHeader+rest[1]
		if *start != 0 {
			*start, kept = uint32(len(kept)+recordHeader), append(kept, rest[:size]...)
		}
		rest = rest[size:]
	}
	s.arena, s.dead = kept, 0
}

func (s *stepStore) reset() { *s = stepStore{forgotten: s.forgotten + uint32(len(s.start))} }

// infer judges a step, and stores it.
func (v *verifier) infer(r *format.Record) error {
	s := &v.step
	s.Rule, s.Numbers, s.Weights, s.Within, s.Premises = r.Rule, r.Numbers, r.Weights, 0, s.Premises[:0]
	refs := append(append(append(v.refs[:0], r.Hypotheses...), r.Conclusions...), r.Args...)
	if r.Within != 0 {
		refs = append(refs, r.Within)
	}
	lits, err := v.names.AppendLits(v.lits[:0], refs...)
	if err != nil {
		return err
	}
	v.refs, v.lits = refs, lits
	s.Hypotheses, lits = lits[:len(r.Hypotheses)], lits[len(r.Hypotheses):]
	s.Conclusions, lits = lits[:len(r.Conclusions)], lits[len(r.Conclusions):]
	if s.Args = lits[:len(r.Args)]; r.Within != 0 {
		s.Within = lits[len(r.Args)]
	}
	for _, id := range r.From {
		clause, err := v.steps.clause(id)
		if err != nil {
			return err
		}
		s.Premises = append(s.Premises, clause)
	}
	if err := v.judge.Check(s); err != nil {
		return err
	}
	v.counts[r.Rule]++
	return v.steps.add(r.ID, s.Hypotheses, s.Conclusions)
}
