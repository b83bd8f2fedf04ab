package sat

import "slices"

// scope is the state at a Push.
type scope struct {
	vars, trail, head int
	arena             clauseRef
	refuted           bool
}

// Push opens a scope. It must be called at level 0.
func (s *Solver) Push() {
	s.scopes = append(s.scopes, scope{len(s.names), len(s.trail), s.head, clauseRef(len(s.arena)), s.conflict != noClause})
	for _, e := range s.extensions {
		e.Push()
	}
}

// Pop forgets the variables and clauses that were added since the last Push,
// but keeps what was learned about older variables. It must be called at level 0.
func (s *Solver) Pop() {
	for _, e := range s.extensions {
		e.Pop()
	}
	top := s.scopes[len(s.scopes)-1]
	s.scopes = s.scopes[:len(s.scopes)-1]
	for _, l := range s.trail[top.trail:] {
		s.env.Log.Drop(s.units[l>>1])
		s.units[l>>1] = 0
	}
	s.unassignFrom(top.trail)
	s.head = top.head
	if !top.refuted {
		s.conflict = noClause
	}
	s.unwatchFrom(top)
	for _, list := range s.watches[2*top.vars:] {
		s.vacant += int(list.capacity)
	}
	s.order.truncate(top.vars)
	s.names, s.assigned, s.phases = s.names[:top.vars], s.assigned[:top.vars], s.phases[:top.vars]
	s.atoms, s.units, s.marks = s.atoms[:top.vars], s.units[:top.vars], s.marks[:top.vars]
	s.targets = s.targets[:top.vars]
	s.values, s.watches = s.values[:2*top.vars], s.watches[:2*top.vars]

	to := top.arena
	for ref := to; int(ref) < len(s.arena); {
		next := s.after(ref)
		if s.arena[ref+stateWord]&(learned|garbage) == learned && int(slices.Max(s.literals(ref)).Var()) < top.vars {
			copy(s.arena[to:], s.arena[ref:next])
			s.attach(to)
			to += next - ref
		} else {
			if s.is(ref, garbage) {
				s.wasted -= int(next - ref)
			}
			s.release(ref)
		}
		ref = next
	}
	s.arena = s.arena[:to]
}

// unwatchFrom takes the scope's clauses out of the lists of older variables.
func (s *Solver) unwatchFrom(top scope) {
	for ref := top.arena; int(ref) < len(s.arena); ref = s.after(ref) {
		lits := s.literals(ref)
		for _, l := range lits[:min(2, len(lits))] {
			if int(l.Var()) >= top.vars || s.marks[l>>1]&markOf(l) != 0 {
				continue
			}
			s.setMark(l.Var(), markOf(l))
			kept := slices.DeleteFunc(s.watchesOf(l), func(w watch) bool { return w.clause&^binaryFlag >= top.arena })
			s.watches[l].length = uint32(len(kept))
		}
	}
	s.clearMarks()
}
