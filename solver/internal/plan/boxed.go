package plan

import (
	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/linear"
)

// boxed is clause learning among small integers only. It proves nothing: where a box has no model, it tries the next.
type boxed struct {
	*problem
	solver *cdcl.Solver // for the present box, or nil
}

// boxes has the least and the greatest value of each.
var boxes = [...][2]int64{{0, 1}, {0, 2}, {-2, 4}}

func startBoxed(p *problem) contender { return &boxed{problem: p} }

func (b *boxed) turn(budget int64) state {
	log, deadline := b.env.Log, b.env.Deadline(budget)
	b.env.Log = nil
	defer func() { b.env.Log = log }()
	if b.solver == nil {
		b.solver = cdcl.NewConfined(b.env, boxes[b.emptyBoxes][0], boxes[b.emptyBoxes][1])
		for _, t := range b.assertions {
			b.solver.Assert(t)
		}
	}
	switch b.solver.Probe(nil, budget) {
	case linear.Feasible:
		b.postPoint(b.solver, level{})
	case linear.Infeasible:
		if b.solver, b.emptyBoxes = nil, b.emptyBoxes+1; b.emptyBoxes < len(boxes) {
			return running
		}
	default:
		return b.afterUnknown(deadline)
	}
	return retired
}

func (*boxed) release() {}
