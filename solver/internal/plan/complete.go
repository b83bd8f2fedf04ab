package plan

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
)

// postRowPoint posts what the point of an outcome stands for, if anything.
func (p *problem) postRowPoint(program *program, out linear.Outcome) {
	found := program.pointOf(out)
	switch own, _ := found.(*derivedPoint); {
	case found == nil:
	case own != nil && own.program.Relaxed:
		p.complete(own.program.Choices(own.values))
	case out.Status == linear.Unbounded:
		p.postUnbounded(found)
	default:
		p.postPoint(found, level{cost: p.goal.costOf(program.form, out.Value)})
	}
}

// completionTries is how often the search is asked for a model near one point of a relaxation.
const completionTries = 8

// complete has the search look for a model with the given choices, less those that it refutes.
func (p *problem) complete(choices []format.Term) {
	if p.goal.term != 0 {
		p.searchObjective()
	}
	solver, deadline := p.search(), p.env.Deadline(p.asRows.fairTry())
	for range completionTries {
		switch solver.Probe(choices, deadline-p.env.Work) {
		case linear.Feasible:
			if p.env.Stats.Add("plan.completions", 1); p.goal.term == 0 {
				p.postPoint(solver.Model(), level{})
			} else {
				p.postModel()
			}
			return
		case linear.Unknown:
			return
		}
		refuted := slices.Sorted(slices.Values(solver.Core()))
		choices = slices.DeleteFunc(choices, func(t format.Term) bool {
			_, found := slices.BinarySearch(refuted, p.env.Terms.Lit(t))
			return found
		})
	}
}
