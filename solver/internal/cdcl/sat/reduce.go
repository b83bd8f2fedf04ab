package sat

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Learned clauses of at most coreGlue levels stay for good, and those of at
// most middleGlue stay while they are used now and then (Oh's three tiers).
const (
	coreGlue       = 2
	middleGlue     = 6
	firstReduction = 800
	reductionStep  = 100
)

// Tidy forgets clauses and reclaims storage, if either is due. It must be called at level 0.
func (s *Solver) Tidy() {
	switch {
	case s.conflict != noClause:
		return
	case s.Conflicts >= s.nextReduction+firstReduction:
		s.reductions++
		s.nextReduction = s.Conflicts + reductionStep*s.reductions
		s.reduce()
		s.collect()
	case s.wasted > len(s.arena)/2+1<<12 || s.vacant > 3*len(s.pool)/4+1<<12:
		s.collect()
	}
	s.env.Log.Tidy()
}

// reduce gives up the worse half of the learned clauses that are out of use.
func (s *Solver) reduce() {
	var idle []clauseRef
	for ref := clauseRef(firstClause); int(ref) < len(s.arena); ref = s.after(ref) {
		state := &s.arena[ref+stateWord]
		if *state&(learned|garbage) != learned || s.glue(ref) <= coreGlue {
			continue
		}
		switch {
		case *state&used != 0:
			*state = *state&^used | spared
		case *state&spared != 0 && s.glue(ref) <= middleGlue:
			*state &^= spared
		default:
			idle = append(idle, ref)
		}
	}
	slices.SortFunc(idle, func(a, b clauseRef) int {
		return cmp.Or(s.glue(b)-s.glue(a), int(s.arena[b])-int(s.arena[a]), int(a)-int(b))
	})
	for _, ref := range idle[:len(idle)*3/4] {
		s.arena[ref+stateWord] |= garbage
	}
}

// collect closes the gaps in the arena and rebuilds the watches. Outside every
// scope it also gives up clauses that level 0 satisfies.
func (s *Solver) collect() {
	clear(s.watches)
	s.wasted = 0
	to, open := clauseRef(firstClause), s.scopes
	for ref := to; int(ref) < len(s.arena); {
		for ; len(open) > 0 && open[0].arena <= ref; open = open[1:] {
			open[0].arena = to
		}
		next, reason := s.after(ref), false
		for _, l := range s.literals(ref) {
			if s.values[l] <= 0 {
				continue
			}
			if len(s.scopes) == 0 {
				s.arena[ref+stateWord] |= garbage
			}
			if s.assigned[l>>1].reason == ref {
				s.assigned[l>>1].reason, reason = to, true
			}
		}
		if s.is(ref, garbage) && !reason {
			s.release(ref)
		} else {
			to += clauseRef(copy(s.arena[to:], s.arena[ref:next]))
		}
		ref = next
	}
	for i := range open {
		open[i].arena = to
	}
	s.arena = s.arena[:to]
	s.rewatch()
	s.env.Work += int64(len(s.arena))
}

func (s *Solver) release(ref clauseRef) {
	if !s.is(ref, unproved) {
		s.env.Log.Drop(proofs.Step(s.arena[ref+proofWord]))
	}
}

// rewatch lays the cleared watch lists out side by side, short clauses first.
func (s *Solver) rewatch() {
	each := func(visit func(ref clauseRef, lits []Lit)) {
		for ref := clauseRef(firstClause); int(ref) < len(s.arena); ref = s.after(ref) {
			if lits := s.literals(ref); len(lits) > 1 && !s.is(ref, garbage) {
				visit(ref, lits)
			}
		}
	}
	each(func(_ clauseRef, lits []Lit) {
		s.watches[lits[0]].capacity++
		s.watches[lits[1]].capacity++
	})
	size := uint32(0)
	for l := range s.watches {
		list := &s.watches[l]
		list.start, list.capacity = size, list.capacity+list.capacity/2
		size += list.capacity
	}
	s.pool, s.vacant = grow.Room(s.pool[:0], int(size))[:size], 0
	for _, short := range []bool{true, false} {
		each(func(ref clauseRef, lits []Lit) {
			if len(lits) == 2 == short {
				s.watchClause(ref)
			}
		})
	}
}
