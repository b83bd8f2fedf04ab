package sat

// schedule decides when to restart and when to forget clauses. As in CaDiCaL,
// the search alternates between a focused mode, which restarts whenever its
// clauses get worse, and a stable one, which stays near its best assignment.
type schedule struct {
	fastGlue, slowGlue float64 // moving averages
	sinceRestart       int64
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

func (s *Solver) dueForRestart() bool {
	if s.stable {
		return s.sinceRestart >= min(longestRun, stableRun*luby(s.stableRestarts+1))
	}
	return s.sinceRestart >= shortestRun && s.fastGlue > glueMargin*s.slowGlue || s.sinceRestart >= longestRun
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
	s.sinceRestart = 0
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
	if next := s.order.next(s.values); next != 0 {
		for level < s.Level() && s.order.activity[s.trail[s.levelStarts[level]].Var()] > s.order.activity[next] {
			level++
		}
	}
	s.Backtrack(level)
}
