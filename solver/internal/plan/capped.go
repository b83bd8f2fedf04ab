package plan

import "github.com/linproof/linproof/solver/internal/num"

// Whoever writes an indicator row often has no bound for its columns, and without one the row cannot
// be switched off. But a column that has a cost is bounded by the incumbent's.

// mayBeCapped reports whether the program is missing, and a ceiling might mend that.
func (p *problem) mayBeCapped() bool {
	return !p.triedCapping && p.surveyed().Priced && p.program() == nil
}

// capProgram translates the problem again under the incumbent.
func (p *problem) capProgram() {
	p.triedCapping = true
	cost := p.ceiling.cost
	if p.ceiling.open {
		cost = cost.Add(num.Whole(1)) // no point reaches the ceiling itself
	}
	capped := p.translateScript(new(p.goal.signed(cost)))
	if capped == nil {
		return
	}
	capped.capped, p.asRows = true, capped
	p.noteStep()
	p.env.Stats.Add("plan.capped", 1)
}
