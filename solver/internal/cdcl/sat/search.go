package sat

import (
	"math"

	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
)

const (
	activityDecay = 0.95
	hardSearch    = 500 // conflicts
	longestLemma  = 32  // a theory conflict of at most so many literals is kept as a clause
)

// A Strengthener is a Prover with further clauses, which only a hard search is to be burdened with.
type Strengthener interface {
	// Strengthen adds them, at level 0, which it backtracks to if there are any.
	Strengthen()
}

// Result is the outcome of Solve. If it is Infeasible, Step proves Clause,
// which is made of negated assumptions; Step is 0 if that is a tautology.
type Result struct {
	Status linear.Status
	Clause []Lit
	Step   proofs.Step
}

// Solve searches under assumptions. After Feasible the assignment stays until
// the caller backtracks.
func (s *Solver) Solve(assumptions []Lit) Result {
	s.assumptions, s.hardAt = assumptions, s.Conflicts+hardSearch
	return s.Resume()
}

// Paused reports whether the last search ended at its deadline, and nothing has backtracked since.
func (s *Solver) Paused() bool { return s.paused }

// Resume goes on with a paused search, as if there had been no deadline.
func (s *Solver) Resume() Result {
	defer s.reportExtensions()
	for s.paused = false; ; {
		verdict := s.Settle()
		switch {
		case s.conflict != noClause:
			if !s.learnFromConflict() {
				return Result{Status: linear.Infeasible, Step: s.strip(s.conflict)}
			}
		case verdict == GaveUp || s.env.Exhausted(s.Deadline):
			s.paused = verdict != GaveUp && !s.env.Stop.Load()
			return Result{}
		case s.Conflicts >= s.hardAt:
			s.hardAt = math.MaxInt64
			if prover, ok := s.prover.(Strengthener); ok {
				prover.Strengthen()
			}
		case s.dueForRestart():
			s.restart()
		case s.Level() < len(s.assumptions):
			switch a := s.assumptions[s.Level()]; s.values[a] {
			case 0:
				s.Decide(a)
			case 1:
				s.newLevel()
			default:
				step := s.analyzeFinal(a)
				return Result{linear.Infeasible, s.learnt, step}
			}
		case !s.decideLabel() && !s.decideNext():
			switch s.completeTheories() {
			case Consistent:
				return Result{Status: linear.Feasible}
			case GaveUp:
				return Result{}
			}
		}
	}
}

// Settle propagates clauses and theories until none has more to say.
func (s *Solver) Settle() Verdict {
	for {
		if s.Propagate(); s.conflict != noClause {
			return Changed
		}
		if verdict := s.propagateTheories(); verdict != Changed {
			return verdict
		}
	}
}

func (s *Solver) decideNext() bool {
	v := s.order.next(s.values)
	if s.relevance != nil {
		v = s.relevance.next()
	}
	if v == 0 {
		return false
	}
	switch {
	case s.followsPrecedent(v):
		s.Decide(v.Lit() ^ Lit(1-s.precedent.values[v.Lit()])/2)
	case s.atoms[v]:
		s.Decide(s.theory.Phase(v))
	case s.stable && s.targets[v] != 0:
		s.Decide(s.targets[v])
	case s.adviser != nil:
		s.Decide(s.adviser.Phase(s.phases[v]))
	default:
		s.Decide(s.phases[v])
	}
	return true
}

// learnFromConflict backjumps and asserts the learned clause. It returns false
// if the conflict is at level 0, and then leaves it in place.
func (s *Solver) learnFromConflict() bool {
	conflict := s.conflict
	highest := 0
	for _, l := range s.literals(conflict) {
		highest = max(highest, s.LevelOf(l))
	}
	// A theory may notice a conflict later than the level at which it arose.
	if s.Backtrack(highest); highest == 0 {
		return false
	}
	s.conflict = noClause
	s.Conflicts++
	s.sinceRestart++
	s.assignedAtConflicts += int64(len(s.trail) - s.fixed())
	s.noteTarget()
	glue := 0
	if s.analyst != nil {
		glue = s.analyst.Analyze(Clause(conflict))
	}
	if glue == 0 {
		glue = s.learnClause(conflict)
	}
	s.order.decay(activityDecay)
	s.fastGlue += (float64(glue) - s.fastGlue) / min(32, float64(s.Conflicts))
	s.slowGlue += (float64(glue) - s.slowGlue) / min(4096, float64(s.Conflicts))
	return true
}

// learnClause learns the clause of a conflict's first unique implication point, and returns its glue.
func (s *Solver) learnClause(conflict clauseRef) int {
	step := s.analyze(conflict)
	glue := s.glueOf(s.learnt)
	level := 0
	for _, l := range s.learnt[1:] {
		level = max(level, s.LevelOf(l))
	}
	s.env.Log.Keep(step)
	s.jump(level, s.allocate(s.learnt, learned|used|Lit(glue)<<glueShift, uint32(step)))
	if n := len(s.literals(conflict)); s.is(conflict, garbage) && len(s.resolved) > 1 && n <= longestLemma && n > 1 {
		s.Learn(s.literals(conflict), s.proofOf(conflict))
	}
	return glue
}
