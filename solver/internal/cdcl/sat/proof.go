package sat

import "github.com/linproof/linproof/proofs"

// proofOf returns the step of a clause, which the theory may have to derive first.
func (s *Solver) proofOf(ref clauseRef) proofs.Step {
	if s.is(ref, unproved) {
		if s.env.Log == nil {
			return 0
		}
		step := s.prover.Prove(s.literals(ref), Origin(s.arena[ref+proofWord]))
		s.env.Log.Keep(step)
		s.arena[ref+stateWord] &^= unproved
		s.arena[ref+proofWord] = Lit(step)
	}
	return proofs.Step(s.arena[ref+proofWord])
}

// resolve records a clause that follows from premises by unit propagation.
// With one premise or none there is nothing to record: that premise is as
// strong, and a clause that needs none is a tautology.
func (s *Solver) resolve(clause []Lit, premises []proofs.Step) proofs.Step {
	switch len(premises) {
	case 0:
		return 0
	case 1:
		return premises[0]
	}
	s.named = s.named[:0]
	for _, l := range clause {
		s.named = append(s.named, s.Name(l))
	}
	return s.env.Log.Resolve(s.named, premises)
}

// unitProof returns the step for the value of a variable of level 0.
func (s *Solver) unitProof(root Var) proofs.Step {
	if s.units[root] != 0 || s.env.Log == nil {
		return s.units[root]
	}
	for stack := []frame{s.frameOf(root)}; len(stack) > 0; {
		top := &stack[len(stack)-1]
		if top.next == top.end {
			s.units[top.v] = s.strip(s.assigned[top.v].reason)
			s.env.Log.Keep(s.units[top.v])
			stack = stack[:len(stack)-1]
			continue
		}
		v := s.arena[top.next].Var()
		top.next++
		if v != top.v && v != True.Var() && s.units[v] == 0 {
			stack = append(stack, s.frameOf(v))
		}
	}
	return s.units[root]
}

// strip proves what is left of a clause, one literal at most, without those
// that are false at level 0.
func (s *Solver) strip(ref clauseRef) proofs.Step {
	var left [1]Lit
	var room [8]proofs.Step
	size, premises := 0, room[:0]
	for at := ref + headerWords; at < s.after(ref); at++ {
		if l := s.arena[at]; s.values[l] > 0 {
			left[0], size = l, 1
		} else if l != False {
			premises = append(premises, s.unitProof(l.Var()))
		}
	}
	return s.resolve(left[:size], append(premises, s.proofOf(ref)))
}

// Release lets go of every step that the search holds. It must not be used afterwards.
func (s *Solver) Release() {
	for ref := clauseRef(firstClause); int(ref) < len(s.arena); ref = s.after(ref) {
		s.release(ref)
	}
	for _, step := range s.units {
		s.env.Log.Drop(step)
	}
}
