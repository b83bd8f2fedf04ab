package plan

import "github.com/linproof/linproof/solver/internal/engine"

// shares is each engine's part of the work; 0 gives it no turn.
type shares [engineCount]int64

// policy says which engines suit the problem, and how they share the work. Only the problem's
// structure and the board decide it. It holds until the problem has had so much work in all.
func (p *problem) policy() (_ shares, until int64) {
	clauseLearning := shares{searchEngine: 1}
	if p.goal.term != 0 {
		clauseLearning = shares{coresEngine: 3, descentEngine: 1}
	}
	if !p.stated() {
		if p.hypothetical || p.env.Options.Engine != engine.MIP || p.program() == nil {
			return clauseLearning, engine.Unlimited
		}
		clauseLearning[rowsEngine] = 4
		return clauseLearning, engine.Unlimited
	}
	program, s := p.program(), shares{rowsEngine: 4}
	if program == nil || program.kind == continuous || p.env.Options.Engine != engine.Auto {
		return s, engine.Unlimited
	}
	if program.kind == binary {
		s[learningEngine] = 1
	}
	if until = 100_000 + 20*program.entries; p.spent < until {
		return s, until
	}
	if p.unordered() != nil {
		s[unorderedLearningEngine], s[unorderedRowsEngine] = s[learningEngine], s[rowsEngine]
	}
	return s, engine.Unlimited
}
