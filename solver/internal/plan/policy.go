package plan

import (
	"github.com/linproof/linproof/solver/internal/cdcl/pb"
	"github.com/linproof/linproof/solver/internal/engine"
)

// seats is the policy: which engines suit the problem, and their shares of the work. Only the
// problem's structure decides it.
func (p *problem) seats() []seat {
	switch {
	case p.model != nil && len(p.model.Conditions) == 0:
		return p.programSeats()
	case p.goal.term == 0:
		return []seat{{counter: "plan.search.work", share: 1, start: startSearch}}
	}
	return []seat{
		{counter: "plan.cores.work", share: 3, start: startCores},
		{counter: "plan.descent.work", share: 1, start: startDescent},
	}
}

func (p *problem) programSeats() []seat {
	program := p.program()
	if program == nil {
		return nil
	}
	rows := seat{counter: "plan.rows.work", share: 1, start: startRows}
	if p.env.Options.Engine != engine.Auto || len(program.sys.Columns) == 0 || !pb.Suits(program.sys, program.form.Form) {
		return []seat{rows}
	}
	rows.share = 4
	return []seat{{counter: "plan.learning.work", share: 1, start: startLearning}, rows}
}
