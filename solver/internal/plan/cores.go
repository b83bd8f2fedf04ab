package plan

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan/oll"
)

// cores optimises from below, if the goal is a weighted sum of choices.
type cores struct {
	*problem
	oll *oll.Search // nil if the goal is not
}

func startCores(p *problem) contender {
	return &cores{p, oll.New(p.env, p.search(), p.assumptions, p.searchObjective())}
}

func (c *cores) turn(budget int64) state {
	if c.oll == nil {
		return retired
	}
	for deadline := c.env.Deadline(budget); !c.settled(); {
		if c.postEstimate(c.level().cost); c.suffices(c.level()) {
			c.proveFloor(engine.Unlimited)
			return retired
		}
		switch c.oll.Step(deadline - c.env.Work) {
		case oll.Undecided:
			return c.afterUnknown(deadline)
		case oll.Infeasible:
			c.postInfeasible(c.searchRefutation())
		case oll.Model:
			c.postModel()
			c.oll.Relax()
		case oll.LastModel:
			c.postModel()
			c.proveFloor(engine.Unlimited)
			return retired
		}
	}
	return retired
}

// level is the floor that the cores so far give.
func (c *cores) level() level {
	return level{cost: c.goal.costOf(c.objective.Objective, c.oll.Bound())}
}

func (c *cores) proveFloor(int64) {
	if c.oll == nil || c.interrupted || c.settled() || c.floored && !c.floor.below(c.level()) {
		return
	}
	if step, used, ok := c.oll.Prove(c.goal.cutoff(c.env, c.level())); ok {
		c.postFloor(c.level(), refutation{step, used})
	}
}

func (c *cores) release() {
	if c.oll != nil {
		c.oll.Release()
	}
}
