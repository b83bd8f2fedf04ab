package plan

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
)

// A descent optimises from above: it asks the search for a model below the incumbent, until there is none.
type descent struct{ *problem }

func startDescent(p *problem) contender {
	p.searchObjective()
	return &descent{problem: p}
}

func (d *descent) turn(budget int64) state {
	for deadline := d.env.Deadline(budget); !d.settled(); {
		assumptions := d.assumptions
		if d.incumbent != nil {
			assumptions = append(slices.Clip(assumptions), d.goal.cutoff(d.env, d.ceiling).Term())
		}
		switch status := d.clauses.Probe(assumptions, deadline-d.env.Work); {
		case status == linear.Feasible:
			d.postModel()
		case status == linear.Unknown:
			return d.afterUnknown(deadline)
		case d.incumbent == nil:
			d.postInfeasible(d.searchRefutation())
		default:
			d.postFloor(d.ceiling, d.searchRefutation())
		}
	}
	return retired
}

func (*descent) release() {}
