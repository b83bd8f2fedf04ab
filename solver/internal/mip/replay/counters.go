package replay

const (
	attempts = iota
	successes
	failedBudget
	failedRange
	restatements
	guideNodes
	pointsAccepted
	pointsRejected
	cutsAccepted
	cutsRejected
	cutsUsed
	cutsRounded
	replays
	replaysSucceeded
	leavesRounded
	leavesResolved
	leavesExact
	leavesBranched
	branchesInvalid
	subtreesSkipped
	subtreesPacked
	filedBytes
	work
	counters
)

// publish adds the counts to the solver's statistics, as far as they are new.
func (r *Replay) publish() {
	r.counts[work] += r.env.Work - r.start
	names := [counters]string{
		attempts:         "mip.attempts",
		successes:        "mip.successes",
		failedBudget:     "mip.failed.unfinished",
		failedRange:      "mip.failed.range",
		restatements:     "mip.restatements",
		guideNodes:       "mip.nodes",
		pointsAccepted:   "mip.points.accepted",
		pointsRejected:   "mip.points.rejected",
		cutsAccepted:     "mip.cuts.accepted",
		cutsRejected:     "mip.cuts.rejected",
		cutsUsed:         "mip.cuts.used",
		cutsRounded:      "mip.cuts.rounded",
		replays:          "mip.replay.attempts",
		replaysSucceeded: "mip.replay.successes",
		leavesRounded:    "mip.leaves.rounded",
		leavesResolved:   "mip.leaves.resolved",
		leavesExact:      "mip.leaves.exact",
		leavesBranched:   "mip.leaves.branched",
		branchesInvalid:  "mip.branches.invalid",
		work:             "mip.work",
		subtreesPacked:   "mip.subtrees.packed",
		filedBytes:       "mip.filed.bytes",
		subtreesSkipped:  "mip.subtrees.skipped",
	}
	for i, count := range r.counts {
		if count != r.published[i] {
			r.env.Stats.Add(names[i], count-r.published[i])
		}
	}
	r.published = r.counts
}
