package plan

import (
	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/linear"
)

// A scout is a further clause-learning search that is set up to find a model. It writes no steps,
// and where it finds that there is none, it goes on to its next solver or retires.
type scout struct {
	*problem
	solver *cdcl.Solver                    // or nil
	next   func(refuted bool) *cdcl.Solver // nil if there is no more to try
}

// boxes has the least and the greatest value of each.
var boxes = [...][2]int64{{0, 1}, {0, 2}, {-2, 4}}

// startBoxed returns a scout among small integers.
func startBoxed(p *problem) contender {
	return &scout{problem: p, next: func(refuted bool) *cdcl.Solver {
		if refuted {
			p.emptyBoxes++
		}
		if p.emptyBoxes == len(boxes) {
			return nil
		}
		return cdcl.NewConfined(p.env, boxes[p.emptyBoxes][0], boxes[p.emptyBoxes][1])
	}}
}

// startSparing returns a scout that decides only what some clause is waiting for.
func startSparing(p *problem) contender {
	return &scout{problem: p, next: func(refuted bool) *cdcl.Solver {
		if refuted {
			return nil
		}
		return cdcl.NewSparing(p.env)
	}}
}

func (s *scout) turn(budget int64) state {
	log, deadline := s.env.Log, s.env.Deadline(budget)
	s.env.Log = nil
	defer func() { s.env.Log = log }()
	if s.solver == nil {
		return s.advance(false)
	}
	switch s.solver.CheckWithin(nil, budget) {
	case linear.Feasible:
		s.postPoint(s.solver, level{})
		return retired
	case linear.Infeasible:
		return s.advance(true)
	}
	return s.afterUnknown(deadline)
}

// advance gives the next solver the assertions.
func (s *scout) advance(refuted bool) state {
	if s.solver = s.next(refuted); s.solver == nil {
		return retired
	}
	for _, t := range s.assertions {
		s.solver.Assert(t)
	}
	return running
}

func (*scout) release() {}

// scouting returns the shares of the search and its scout, if the search has shown that one may pay.
func (p *problem) scouting() (_ allocation, ok bool) {
	const fairTry = 15_000_000
	suits := func(index int, shown func() bool) bool {
		state := p.schedule[index].state
		return state == running || state == waiting && p.goal.term == 0 && p.clauses != nil && shown()
	}
	spent := p.schedule[searchEngine].spent
	switch {
	case p.schedule[searchEngine].state != running:
	case suits(boxedEngine, func() bool { return p.clauses.SuitsConfinement(spent) }):
		return indefinitely(shares{searchEngine: fullShare / 8, boxedEngine: fullShare >> (2 * p.emptyBoxes)}), true
	case !suits(sparingEngine, func() bool { return p.clauses.SuitsSparing(spent) }):
	case p.schedule[sparingEngine].spent < fairTry:
		return indefinitely(shares{searchEngine: fullShare / 2, sparingEngine: fullShare}), true
	default:
		return indefinitely(shares{searchEngine: fullShare, sparingEngine: fullShare / 8}), true
	}
	return allocation{}, false
}
