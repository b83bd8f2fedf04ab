package plan

import "github.com/linproof/linproof/solver/internal/num"

// Whoever writes an indicator row often has no bound for its columns, and without one the row cannot
// be switched off. But a column that has a cost is bounded by the incumbent's.

// mayBeCapped reports whether the program is missing or incomplete, and a ceiling might mend that.
func (p *problem) mayBeCapped() bool {
	return !p.triedCapping && p.surveyed().Priced && (p.program() == nil || p.program().relaxed)
}

// capProgram translates the problem again under the incumbent, and takes that program if it leaves nothing out.
func (p *problem) capProgram() {
	p.triedCapping = true
	cost := p.ceiling.cost
	if p.ceiling.open {
		cost = cost.Add(num.Whole(1)) // no point reaches the ceiling itself
	}
	capped := p.translateScript(new(p.goal.signed(cost)))
	if capped == nil || capped.relaxed {
		return
	}
	for _, index := range [...]int{learningEngine, rowsEngine, unorderedLearningEngine, unorderedRowsEngine} {
		if s := &p.schedule[index]; s.engine != nil {
			s.engine.release()
		}
		p.schedule[index] = seat{}
	}
	if p.asRows != nil {
		p.asRows.Release()
	}
	capped.capped, p.asRows = true, capped
	p.noteStep()
	p.env.Stats.Add("plan.capped", 1)
}
