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
	if p.model == nil || len(p.model.Conditions) > 0 {
		if p.hypothetical || p.env.Options.Engine != engine.MIP || p.program() == nil {
			return clauseLearning, engine.Unlimited
		}
		clauseLearning[rowsEngine] = 4
		return clauseLearning, engine.Unlimited
	}
	if program := p.program(); program != nil && program.kind == binary && p.env.Options.Engine == engine.Auto {
		return shares{learningEngine: 1, rowsEngine: 4}, engine.Unlimited
	}
	return shares{rowsEngine: 1}, engine.Unlimited
}
