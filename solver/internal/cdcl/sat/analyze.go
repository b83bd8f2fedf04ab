package sat

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
)

// mark is what conflict analysis knows of a variable; it is 0 between conflicts.
type mark uint8

const (
	seen      mark = 1 << iota // in the clause, or resolved away
	removable                  // implied by the clause's other literals
	needed                     // found not to be removable
	hinted                     // its reason is among the premises already
	bumped                     // by bumpReasons
)

type analysis struct {
	marks      []mark
	touched    []Var
	learnt     []Lit
	dropped    []Lit       // literals that minimising took out
	resolved   []clauseRef // the conflict, and then the reasons, newest first
	levelStamp []int64
	stamp      int64
	frames     []frame

	premises []proofs.Step
	named    []format.Lit
}

// frame is a place in a depth-first walk over reasons.
type frame struct {
	v         Var
	next, end clauseRef
}

func (s *Solver) setMark(v Var, m mark) {
	if s.marks[v] == 0 {
		s.touched = append(s.touched, v)
	}
	s.marks[v] |= m
}

func (s *Solver) clearMarks() {
	for _, v := range s.touched {
		s.marks[v] = 0
	}
	s.touched = s.touched[:0]
}

// reasonOf returns the clause that implied v, asking the theory if need be.
func (s *Solver) reasonOf(v Var) clauseRef {
	if ref := s.assigned[v].reason; ref != noClause && ref < firstClause {
		l := v.Lit()
		if s.values[l] < 0 {
			l = l.Not()
		}
		lits, step := s.seated(Seat(ref)).Explain(l)
		s.env.Log.Keep(step)
		s.assigned[v].reason = s.allocate(lits, garbage, uint32(step))
	}
	return s.assigned[v].reason
}

func (s *Solver) frameOf(v Var) frame {
	ref := s.reasonOf(v)
	return frame{v, ref + headerWords, s.after(ref)}
}

// analyze resolves a conflict that has a literal of the present level up to its
// first unique implication point. It leaves the clause in learnt, with that
// literal first, and returns its proof.
func (s *Solver) analyze(conflict clauseRef) proofs.Step {
	level := int32(len(s.levelStarts))
	s.learnt, s.resolved = append(s.learnt[:0], 0), s.resolved[:0]
	open, index := 0, len(s.trail)
	for ref := conflict; ; ref = s.reasonOf(s.trail[index].Var()) {
		s.resolved = append(s.resolved, ref)
		s.touch(ref)
		lits := s.literals(ref)
		s.env.Work += int64(len(lits)) + 2
		for _, l := range lits {
			v := l.Var()
			at := s.assigned[v].level
			if s.marks[v] != 0 || at == 0 {
				continue
			}
			s.setMark(v, seen)
			s.order.bump(v)
			if at == level {
				open++
			} else {
				s.learnt = append(s.learnt, l)
			}
		}
		for index--; s.marks[s.trail[index]>>1] == 0; index-- {
		}
		if open--; open == 0 {
			break
		}
	}
	s.learnt[0] = s.trail[index].Not()
	s.minimize()
	step := s.proveLearnt()
	if s.analyst == nil && s.Decisions < fewDecisions*s.Conflicts && len(s.learnt) <= longestBumped {
		s.bumpReasons()
	}
	s.clearMarks()
	return step
}

const (
	fewDecisions  = 4  // for each conflict, on average
	longestBumped = 25 // the reasons of a longer clause take in so many variables that they single out none
)

// bumpReasons raises the activity of the variables that imply the learnt clause's, as in Liang and
// others' MapleSAT. That pays where conflicts follow each other with few decisions in between.
func (s *Solver) bumpReasons() {
	for _, l := range s.learnt[1:] {
		ref := s.assigned[l>>1].reason
		if ref < firstClause {
			continue
		}
		for _, other := range s.literals(ref) {
			if v := other.Var(); s.marks[v]&(seen|bumped) == 0 && s.assigned[v].level > 0 {
				s.setMark(v, bumped)
				s.order.bump(v)
			}
		}
	}
}

// touch notes that a learned clause is of use, and lowers its glue if it can.
func (s *Solver) touch(ref clauseRef) {
	state := &s.arena[ref+stateWord]
	if *state&(learned|used) != learned {
		return
	}
	*state |= used
	if old := s.glue(ref); old > coreGlue {
		*state -= Lit(old-min(old, s.glueOf(s.literals(ref)))) << glueShift
	}
}

// glueOf counts the levels among lits, and leaves them stamped.
func (s *Solver) glueOf(lits []Lit) int {
	for len(s.levelStamp) <= len(s.levelStarts) {
		s.levelStamp = append(s.levelStamp, 0)
	}
	s.stamp++
	glue := 0
	for _, l := range lits {
		if level := s.assigned[l>>1].level; s.levelStamp[level] != s.stamp && level > 0 {
			s.levelStamp[level] = s.stamp
			glue++
		}
	}
	return glue
}

// minimize moves the literals of learnt that the others imply to dropped.
func (s *Solver) minimize() {
	s.glueOf(s.learnt)
	s.dropped = s.dropped[:0]
	kept := s.learnt[:1]
	for _, l := range s.learnt[1:] {
		if s.assigned[l>>1].reason != noClause && s.implied(l.Var()) {
			s.dropped = append(s.dropped, l)
		} else {
			kept = append(kept, l)
		}
	}
	s.learnt = kept
}

func (s *Solver) implied(root Var) bool {
	stack := append(s.frames[:0], s.frameOf(root))
	for len(stack) > 0 {
		top := &stack[len(stack)-1]
		if top.next == top.end {
			s.setMark(top.v, removable)
			stack = stack[:len(stack)-1]
			continue
		}
		v := s.arena[top.next].Var()
		top.next++
		at := s.assigned[v]
		if v == top.v || s.marks[v]&(seen|removable) != 0 || at.level == 0 {
			continue
		}
		if s.marks[v]&needed != 0 || at.reason == noClause || s.levelStamp[at.level] != s.stamp {
			for _, f := range stack {
				s.setMark(f.v, needed)
			}
			s.frames = stack
			return false
		}
		stack = append(stack, s.frameOf(v))
	}
	s.frames = stack
	return true
}

// proveLearnt lists the premises in the order in which they become unit: those
// of the dropped literals, then the resolved reasons, then the conflict.
func (s *Solver) proveLearnt() proofs.Step {
	if s.env.Log == nil {
		return 0
	}
	s.premises = s.premises[:0]
	for _, l := range s.learnt {
		s.marks[l>>1] |= hinted
	}
	for _, l := range s.dropped {
		s.hintReasons(l.Var())
	}
	for _, ref := range slices.Backward(s.resolved) {
		for _, l := range s.literals(ref) {
			if s.marks[l>>1] == 0 {
				s.hintUnit(l.Var())
			}
		}
		s.premises = append(s.premises, s.proofOf(ref))
	}
	return s.resolve(s.learnt, s.premises)
}

// hintReasons adds the premises that imply root from the hinted variables, and
// returns having hinted it. Decisions that it meets are added to learnt.
func (s *Solver) hintReasons(root Var) {
	stack := s.frames[:0]
	for v := root; ; {
		switch at := s.assigned[v]; {
		case s.marks[v]&hinted != 0:
		case at.level == 0:
			s.hintUnit(v)
		case at.reason == noClause:
			s.setMark(v, hinted)
			s.learnt = append(s.learnt, v.Lit()^Lit((s.values[v.Lit()]+1)/2))
		default:
			s.setMark(v, hinted)
			stack = append(stack, s.frameOf(v))
		}
		for len(stack) > 0 && stack[len(stack)-1].next == stack[len(stack)-1].end {
			s.premises = append(s.premises, s.proofOf(s.assigned[stack[len(stack)-1].v].reason))
			stack = stack[:len(stack)-1]
		}
		if len(stack) == 0 {
			s.frames = stack
			return
		}
		top := &stack[len(stack)-1]
		v = s.arena[top.next].Var()
		top.next++
	}
}

func (s *Solver) hintUnit(v Var) {
	s.setMark(v, hinted)
	if v != True.Var() {
		s.premises = append(s.premises, s.unitProof(v))
	}
}

// analyzeFinal proves that the assumption a, which is false, conflicts with the
// earlier ones. It leaves their negations in learnt.
func (s *Solver) analyzeFinal(a Lit) proofs.Step {
	s.premises, s.learnt = s.premises[:0], append(s.learnt[:0], a.Not())
	s.hintReasons(a.Var())
	s.clearMarks()
	return s.resolve(s.learnt, s.premises)
}
