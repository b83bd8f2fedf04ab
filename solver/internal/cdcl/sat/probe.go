package sat

import "slices"

// Bounder is a base theory whose atoms bound unknowns.
type Bounder interface {
	// Extreme returns the strongest open literal on one side of one unknown, or False if there is
	// none. Places count these sides from 0, and past the last it returns True.
	Extreme(place int) Lit
}

// probing looks for failed literals, which unit propagation alone refutes.
//
// The extreme bounds come first. The search seldom decides one, so it would never learn that every
// case of a choice keeps an unknown within a range. Once that is a unit, the theory's conflicts
// need not name the choice at all.
type probing struct {
	due    int64 // in conflicts
	since  int64 // the reading of Env.Work after the last round
	place  int   // of the next extreme
	cursor Lit   // the next literal that is no atom's
}

const (
	firstProbing = 16 // conflicts; each round doubles the count
	probingShare = 8  // the search does so many times the work that goes on literals that do not fail
)

// dueForProbing is false once every literal has been tried, until there are more.
func (s *Solver) dueForProbing() bool {
	return s.Conflicts >= max(firstProbing, s.probing.due) && int(s.probing.cursor) < len(s.values)
}

func (s *Solver) probeRound() {
	s.Backtrack(0)
	p, phases := &s.probing, slices.Clone(s.phases)
	budget := (s.env.Work - p.since) / probingShare
	safe := make([]bool, len(s.values)) // implied by a literal that did not fail
	fails := func(l Lit) bool {
		start := s.env.Work
		failed := !safe[l] && s.probe(l, safe)
		if !failed {
			budget -= s.env.Work - start
		}
		return failed
	}
	goOn := func() bool { return budget > 0 && s.conflict == noClause && !s.env.Stop.Load() }
	for bounder, ok := s.theory.(Bounder); ok && goOn(); {
		if l := bounder.Extreme(p.place); l == True {
			break
		} else if !fails(l) {
			p.place++
		}
	}
	for ; goOn() && int(p.cursor) < len(s.values); p.cursor++ {
		if !s.atoms[p.cursor>>1] {
			fails(p.cursor)
		}
	}
	copy(s.phases, phases)
	p.due, p.since = 2*s.Conflicts, s.env.Work
}

// Probe learns a unit, if the clauses alone propagate a conflict from l. It
// must be called at level 0, and reports whether there was one.
func (s *Solver) Probe(l Lit) bool { return s.probe(l, nil) }

// probe is Probe, and marks in implied, unless that is nil, what follows from a literal that does not fail.
func (s *Solver) probe(l Lit, implied []bool) bool {
	if s.Propagate(); s.values[l] != 0 || s.conflict != noClause {
		return false
	}
	s.newLevel()
	s.assign(l, noClause)
	if s.Propagate(); s.conflict == noClause {
		for i := int(s.levelStarts[0]); implied != nil && i < len(s.trail); i++ {
			implied[s.trail[i]] = true
		}
		s.Backtrack(0)
		return false
	}
	conflict, increment := s.conflict, s.order.increment
	s.conflict, s.order.increment = noClause, 0 // this conflict says nothing of where to search
	s.learnClause(conflict)
	s.order.increment = increment
	s.Propagate()
	return true
}
