package sat

// schedule decides when to restart and when to forget clauses. As in CaDiCaL,
// the search alternates between a focused mode, which restarts whenever its
// clauses get worse, and a stable one, which stays near its best assignment.
type schedule struct {
	fastGlue, slowGlue float64 // moving averages
	runs, sinceRestart int64
	restartedAt        int64 // in propagations
	nextReduction      int64
	reductions         int64

	stable         bool
	modeStart      int64 // in conflicts
	modes          int64
	stableRestarts int64
	targets        []Lit // by variable: its literal on the longest trail without a conflict, or 0
	targetLength   int32
}

// Lengths, in conflicts.
const (
	shortestRun = 20
	stableRun   = 256
	longestRun  = 4000 // restarts are also the safe points of the log
	firstMode   = 2000
)

// glueMargin is how much worse than usual recent clauses must be for a restart.
const glueMargin = 1.1

// A restart has most variables assigned again, each with its work in the theories. So a run makes
// at least this many propagations for each variable.
const propagationsPerRun = 20

func (s *Solver) dueForRestart() bool {
	switch {
	case s.sinceRestart >= longestRun:
		return true
	case s.alternates():
		return s.sinceRestart >= alternatingRun*luby(s.runs/2+1)
	case s.Propagations-s.restartedAt < propagationsPerRun*int64(len(s.names)-s.fixed()):
		return false
	case s.stable:
		return s.sinceRestart >= stableRun*luby(s.stableRestarts+1)
	}
	return s.sinceRestart >= shortestRun && s.fastGlue > glueMargin*s.slowGlue
}

// fixed returns the number of variables of level 0.
func (s *Solver) fixed() int {
	if len(s.levelStarts) == 0 {
		return len(s.trail)
	}
	return int(s.levelStarts[0])
}

// luby returns the ith number, from 1, of the sequence 1 1 2 1 1 2 4 ...
func luby(i int64) int64 {
	for {
		size := int64(1)
		for size < i {
			size = 2*size + 1
		}
		if size == i {
			return (size + 1) / 2
		}
		i -= size / 2
	}
}

// noteTarget remembers the levels before a conflict, if they are the longest yet.
func (s *Solver) noteTarget() {
	if length := s.levelStarts[len(s.levelStarts)-1]; s.stable && length > s.targetLength {
		s.targetLength = length
		for _, l := range s.trail[:length] {
			s.targets[l>>1] = l
		}
	}
}

func (s *Solver) restart() {
	s.runs, s.sinceRestart, s.restartedAt = s.runs+1, 0, s.Propagations
	s.env.Progress.Conflicts.Store(s.Conflicts)
	if s.stable {
		s.stableRestarts++
	}
	if s.Conflicts-s.modeStart >= firstMode*(s.modes/2+1) {
		s.stable, s.modeStart, s.targetLength = !s.stable, s.Conflicts, 0
		s.modes++
		clear(s.targets)
	}
	if s.Conflicts >= s.nextReduction+firstReduction || s.wasted > len(s.arena)/2+1<<20 {
		s.Backtrack(0)
		s.Tidy()
		return
	}
	// Levels whose decisions would be made again straight away are kept.
	level := min(len(s.assumptions), s.Level())
	if next := s.order.next(s.values); next != 0 && !s.alternates() {
		for level < s.Level() && s.order.activity[s.trail[s.levelStarts[level]].Var()] > s.order.activity[next] {
			level++
		}
	}
	s.Backtrack(level)
}
