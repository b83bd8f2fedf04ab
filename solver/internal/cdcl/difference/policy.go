package difference

// Implied literals save conflicts only where cycles cause most of them, as in
// scheduling. Where clauses do, or where there are few, they just cost time. So
// the theory starts by finding cycles alone, and propagates once they prevail.
const (
	fewestCycles  = 16
	cellsPerCycle = 1000 // a matrix is built when the cycles have cost about as much
	largestMatrix = 512  // nodes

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
	mode   propagation
	cycles int64 // since the last choice
	since  int64 // the search's count of conflicts at the last choice
}

// setMode starts afresh with a kind of propagation. A matrix can only be built at level 0.
func (t *Theory) setMode(mode propagation) {
	t.policy, t.matrix = policy{mode: mode, since: t.sat.Conflicts}, nil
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

// reconsider changes the propagation if that is due, and reports whether it did.
func (t *Theory) reconsider() bool {
	nodes := int64(t.Nodes())
	switch {
	case t.mode == byMatrix && len(t.matrix.history) > longestHistory:
		t.setMode(nearby)
	case t.mode != never || t.cycles < fewestCycles || 2*t.cycles < t.sat.Conflicts-t.since:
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
