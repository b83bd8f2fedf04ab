package plan

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan/formulate"
)

// The policy says which engines suit a problem, and how they share the work. Only the problem's
// structure and the work so far decide it; docs/planning.md has it as tables. The part for a
// system of rows is in policy_program.go.

// An allocation is the policy's decision for the time being.
type allocation struct {
	shares shares
	until  int64 // the problem's work in all, at which it is to be reviewed
}

// shares is each engine's part of the work; 0 gives it no turn.
type shares [engineCount]int64

func indefinitely(s shares) allocation { return allocation{s, engine.Unlimited} }

// findings is what the policy has found out about a problem.
type findings struct {
	survey           *formulate.Survey
	workToFirstPoint int64 // the work that 0-1 learning did before there was a point
	slowRelaxation   bool  // see hasSlowRelaxation
	emptyBoxes       int   // the boxes that have no model
	bestBounder      int   // the engine that has last raised the estimate of the floor
}

func (p *problem) policy() allocation {
	switch kind := p.env.Options.Engine; {
	case p.isPlainModel() && p.program() == nil:
		return allocation{}
	case p.isPlainModel() && kind == engine.Auto && p.program().disjunctive:
		return indefinitely(shares{descentEngine: fullShare, rowsEngine: fullShare / 4})
	case p.isPlainModel() && kind == engine.Auto:
		return p.programPolicy()
	case p.isPlainModel():
		return indefinitely(shares{rowsEngine: fullShare})
	case p.hypothetical || kind != engine.Auto && kind != engine.MIP:
		return indefinitely(p.clauseLearning(fullShare))
	}
	if scouted, ok := p.scouting(); ok {
		return scouted
	}
	if opening := p.opening(); p.spent < opening {
		if p.goal.term == 0 && p.spent > 0 {
			opening = min(opening, 2*p.spent) // the search may come to suit a scout
		}
		return allocation{p.clauseLearning(fullShare), opening}
	}
	if !p.surveyed().Statable {
		return indefinitely(p.clauseLearning(fullShare))
	}
	// The first points are mostly poor, and the better the point, the tighter the rows.
	const descending = 300_000
	if p.spent >= descending && p.incumbent != nil && p.mayBeCapped() {
		p.capProgram()
	}
	r := indefinitely(p.clauseLearning(fullShare))
	if p.program() != nil && p.schedule[rowsEngine].state != retired {
		r = p.scriptPolicy()
	}
	if p.mayBeCapped() {
		r.until = min(r.until, max(descending, 2*p.spent))
	}
	return r
}

// fullShare is the share of the engine that is likeliest to answer.
const fullShare = 64

// clauseLearning divides a share among the engines that use CDCL(T).
func (p *problem) clauseLearning(share int64) shares {
	if p.goal.term == 0 {
		return shares{searchEngine: share}
	}
	if p.schedule[coresEngine].state == retired {
		return shares{descentEngine: share}
	}
	return shares{coresEngine: share - share/4, descentEngine: share / 4}
}

func (p *problem) surveyed() *formulate.Survey {
	if p.survey == nil {
		p.survey = new(formulate.NewSurvey(p.env, p.assertions, p.goal.term))
	}
	return p.survey
}

// opening is the work that CDCL(T) does alone on a script. Most questions are over before a
// translation into rows would be. It is seldom worth one without long sums, or with neither a goal
// nor 0-1 symbols alone.
func (p *problem) opening() int64 {
	const (
		least, perTerm = 30_000, 40
		unpromising    = 30 // how many times longer it is then
		someSummands   = 12
	)
	opening := least + perTerm*int64(p.env.Terms.Len())
	switch {
	case p.env.Options.Engine == engine.MIP:
		return 0
	case p.goal.term == 0 && p.spent < opening:
		return opening
	case p.goal.term == 0 && p.surveyed().Conjunctive && !p.surveyed().Binary:
		return engine.Unlimited // the search puts it to all the integer engines, branch and cut among them
	case p.goal.term == 0 && p.hasSlowRelaxation():
		return 0
	case p.surveyed().Summands < someSummands || p.goal.term == 0 && !p.surveyed().Binary:
		return unpromising * opening
	}
	return 0
}

// hasSlowRelaxation reports whether the script is largely long sums, and the search has spent its
// opening on their relaxation with hardly a conflict. Floating point is then faster at each node.
func (p *problem) hasSlowRelaxation() bool {
	const fewConflicts, sizePerSummand = 10, 8
	if !p.slowRelaxation && p.clauses != nil {
		p.slowRelaxation = p.clauses.Conflicts() < fewConflicts && sizePerSummand*p.surveyed().Summands > p.surveyed().Size
	}
	return p.slowRelaxation
}

// scriptPolicy shares the work on a script that has a program, by how well rows state it.
func (p *problem) scriptPolicy() allocation {
	program, optimises := p.program(), p.goal.term != 0
	shape := program.shape
	rest := int64(fullShare / 8) // for CDCL(T)
	switch {
	case p.env.Options.Engine == engine.MIP:
		return indefinitely(p.clauseLearning(rest).plus(shares{rowsEngine: fullShare}))
	case program.capped && !program.disjunctive:
		return indefinitely(p.clauseLearning(rest).plus(shares{rowsEngine: fullShare}))
	case program.kind == binary && (optimises || shape.Plain+shape.Switched > 0):
	case !optimises && (program.disjunctive || p.surveyed().Conjunctive):
		return indefinitely(p.clauseLearning(fullShare))
	case program.disjunctive || !optimises && shape.Plain == 0:
		return indefinitely(p.clauseLearning(fullShare).plus(shares{rowsEngine: fullShare / 8}))
	case !optimises && !p.slowRelaxation:
		rest = fullShare
	}
	r := p.programPolicy()
	r.shares = r.shares.plus(p.clauseLearning(rest))
	// It has to encode the script first, so it waits for the others to have had a fair try.
	if wait := program.fairTry(); optimises && p.schedule[coresEngine].state == waiting && p.spent < wait {
		r.shares[coresEngine], r.shares[descentEngine], r.until = 0, 0, min(r.until, wait)
	}
	return r
}

func (s shares) plus(other shares) shares {
	for i := range s {
		s[i] += other[i]
	}
	return s
}
