package difference

// Implied literals save conflicts where the search turns on cycles, as in
// scheduling. Where it turns on clauses they only cost time. So the theory
// propagates on trial: from the start if that is cheap, and else once cycles
// cause most conflicts. It stops if the conflicts seldom use what it implied,
// or if it takes far more work than the rest of the search.
const (
	largestMatrix   = 512  // junctions
	smallGraph      = 2048 // junctions
	cellsPerLiteral = 16   // a matrix this small is cheaper than the encoding
	cellsPerCycle   = 250  // any other is built when the cycles have cost about as much
	fewestCycles    = 16   // times four for each trial that failed
	trialConflicts  = 256
	trialWork       = 2_000_000
	mostOverhead    = 4 // times the other work
	mostFailures    = 20

	// smallestBatch is the number of new literals from which they may be taken in all at once.
	smallestBatch = 1024
)

// propagation is how the theory finds the literals that its edges entail.
type propagation uint8

const (
	never propagation = iota
	nearby
	byMatrix
)

// policy chooses the propagation.
type policy struct {
	mode       propagation
	chosen     bool // there has been a choice
	overflowed bool // the matrix has had too long a history
	prevalent  bool // most variables are edges, so what is implied spares decisions, used or not
	failures   int  // of trials

	// These count from the last choice.
	cycles, uses  int64
	since         int64 // the search's count of conflicts
	start, charge int64 // the readings of Env.Work and of the theory's part in it
}

// setMode starts afresh with a kind of propagation. A matrix can only be built at level 0.
func (t *Theory) setMode(mode propagation) {
	t.policy, t.matrix = policy{mode: mode, chosen: true, failures: t.failures, since: t.sat.Conflicts, start: t.env.Work, charge: t.charged / arcsPerWork}, nil
	if mode != never {
		edges := 0
		for _, c := range t.candidates {
			if c.From != c.To {
				edges++
			}
		}
		t.prevalent = 3*edges >= 4*t.sat.Vars() // two thirds of the literals
	}
	if mode == byMatrix {
		t.sat.Backtrack(0)
		t.buildMatrix()
	}
}

// dropMatrix gives up distances that are out of date, until they are worth building again.
func (t *Theory) dropMatrix() {
	if t.mode == byMatrix {
		t.setMode(never)
	}
}

// Defer has the theory begin without propagation, as befits a graph that is only part of the arithmetic.
func (t *Theory) Defer() { t.setMode(never) }

func (t *Theory) firstMode() propagation {
	switch nodes := t.junctions.count; {
	case nodes <= largestMatrix && nodes*nodes <= cellsPerLiteral*len(t.candidates):
		return byMatrix
	case nodes <= smallGraph:
		return nearby
	}
	return never
}

func (t *Theory) failed(conflicts int64) bool {
	own := t.charged/arcsPerWork - t.charge
	return !t.prevalent && conflicts >= trialConflicts && 2*(t.uses+t.cycles) < 3*conflicts || own > trialWork+mostOverhead*(t.env.Work-t.start-own)
}

// reconsider changes the propagation if that is due, and reports whether it did.
func (t *Theory) reconsider() bool {
	nodes, conflicts := int64(t.junctions.count), t.sat.Conflicts-t.since
	switch {
	case !t.chosen && t.sat.Level() > 0:
		t.setMode(t.firstMode())
	case t.mode != never && t.failed(conflicts):
		t.failures = min(t.failures+1, mostFailures)
		t.setMode(never)
	case t.mode == byMatrix && len(t.matrix.history) > longestHistory:
		t.setMode(nearby)
		t.overflowed = true
	case t.mode == byMatrix || t.mode == nearby && (nodes > largestMatrix || t.overflowed) || t.cycles < fewestCycles<<(2*t.failures) || 2*t.cycles < conflicts:
		return false
	case nodes > largestMatrix:
		t.setMode(nearby)
	case t.cycles >= nodes*nodes/cellsPerCycle:
		t.setMode(byMatrix)
	default:
		return false
	}
	return true
}

// batchDue reports whether so many literals are waiting that one pass over the graph is the cheaper way.
func (t *Theory) batchDue(waiting int) bool {
	return t.mode != byMatrix && waiting >= max(smallestBatch, t.Nodes()/4)
}
