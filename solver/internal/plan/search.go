package plan

import "github.com/linproof/linproof/solver/internal/linear"

// search is clause learning on a problem with no goal.
type search struct{ *problem }

func startSearch(p *problem) contender { return search{p} }

func (s search) turn(budget int64) state {
	solver, deadline := s.search(), s.env.Deadline(budget)
	switch solver.CheckWithin(s.assumptions, budget) {
	case linear.Feasible:
		s.postPoint(solver, level{})
	case linear.Infeasible:
		s.postInfeasible(s.searchRefutation())
	default:
		return s.afterUnknown(deadline)
	}
	return retired
}

func (search) release() {}

// afterUnknown tells an engine that has run out of work from one that has given up.
func (p *problem) afterUnknown(deadline int64) state {
	if p.env.Exhausted(deadline) {
		return running
	}
	return retired
}

// leastPolish is the work that polishing a model may take, on top of what finding it took.
const leastPolish = 300_000

// postModel polishes the model that the search has just found, and posts it.
func (p *problem) postModel() {
	objective := p.searchObjective()
	if objective.Whole {
		p.step = objective.Scale.Abs()
	}
	status, value := p.clauses.Polish(objective, leastPolish+(p.env.Work-p.polished))
	p.polished = p.env.Work
	at := level{p.goal.costOf(objective.Objective, value), status == linear.Feasible}
	if status == linear.Unbounded {
		p.postUnbounded(p.clauses.Model())
	} else if p.improves(at) {
		p.env.Stats.Add("plan.points", 1)
		p.postPoint(p.clauses.Model(), at)
	}
}
