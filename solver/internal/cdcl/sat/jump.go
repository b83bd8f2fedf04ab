package sat

// A conflict late in a long trail is mostly a local matter, and jumping back to
// the level at which its clause becomes unit would throw away thousands of
// decisions that have nothing to do with it. After Nadel and Ryvchin, a long
// jump undoes only the conflict's level. The trail stays in order: the clause's
// literal joins the level that is then the last, and joins again after each
// backtrack, until one reaches the level where it belongs.

// longestJump is in levels. It holds only where decisions are spared, since trails are long there and conflicts few.
const longestJump = 100

// lateClause is a learned clause whose first literal is true at a higher level than it needs.
type lateClause struct {
	ref   clauseRef
	level int // from which on it is unit
}

// jump backtracks for the learnt clause, which is unit from a level on, and adds it.
func (s *Solver) jump(level int, ref clauseRef) {
	if s.relevance != nil && s.Level()-level > longestJump {
		// If the literal's negation is late itself, the conflict would come again at each level.
		if s.Backtrack(s.Level() - 1); s.values[s.literals(ref)[0]] == 0 {
			s.attach(ref)
			s.late = append(s.late, lateClause{ref, level})
			return
		}
	}
	s.Backtrack(level)
	s.attach(ref)
}

// implyLate makes the literals of the late clauses true again, after a backtrack.
func (s *Solver) implyLate() {
	kept := s.late[:0]
	for _, c := range s.late {
		if c.level > s.Level() {
			continue
		}
		if l := s.literals(c.ref)[0]; s.values[l] == 0 {
			s.assign(l, c.ref)
		}
		if c.level < s.Level() {
			kept = append(kept, c)
		}
	}
	s.env.Work += int64(len(s.late))
	s.late = kept
}
