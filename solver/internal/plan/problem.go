package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl"
)

// A problem is one question: terms that must hold, and perhaps a goal. Each engine takes it in a
// shape of its own, which is made when it is first wanted.
type problem struct {
	board
	assertions  []format.Term // those in force
	assumptions []format.Term
	model       *format.Model // nil for a script

	// hypothetical is set if there are assumptions, or assertions that are scoped or tracked. Only
	// clause learning takes these; package incremental makes facts of them if the question is hard.
	hypothetical bool

	findings
	schedule [engineCount]seat
	spent    int64 // by all of them

	asRows       *program // see program
	translated   bool
	triedCapping bool // see capProgram

	clauses   *cdcl.Solver    // see search
	objective *cdcl.Objective // see searchObjective
	polished  int64           // the reading of Work when the goal was encoded, or a model last polished
}

// search returns the clause-learning solver that holds the assertions.
func (p *problem) search() *cdcl.Solver {
	if p.clauses == nil {
		p.clauses = cdcl.New(p.env)
		for _, t := range p.assertions {
			p.clauses.Assert(t)
		}
	}
	return p.clauses
}

// searchObjective returns the goal as the search has it. It must be called before the search
// looks for a model that is to be polished.
func (p *problem) searchObjective() cdcl.Objective {
	if p.objective == nil {
		p.objective = new(p.search().Objective(p.assumptions, p.goal.term, p.goal.maximize))
		p.polished = p.env.Work
	}
	return *p.objective
}

// searchRefutation returns the proof of the search's last Infeasible answer.
func (p *problem) searchRefutation() refutation {
	return refutation{p.clauses.Refutation(), p.clauses.Core()}
}
