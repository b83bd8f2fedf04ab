package plan

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan/formulate"
)

// The policy says which engines suit a problem, and how they share the work. Only the problem's
// structure and the work so far decide it; docs/planning.md has it as tables.

// A ruling is the policy for the time being.
type ruling struct {
	shares shares
	until  int64 // the problem's work in all, at which it is to be reviewed
}

// shares is each engine's part of the work; 0 gives it no turn.
type shares [engineCount]int64

func forGood(s shares) ruling { return ruling{s, engine.Unlimited} }

// findings is what the policy has found out about a problem.
type findings struct {
	survey     *formulate.Survey
	pointless  int64 // the work that 0-1 learning did before there was a point
	bogged     bool  // see boggedDown
	emptyBoxes int   // the boxes that have no model
	bounder    int   // the engine that has last raised the estimate of the floor
}

func (p *problem) policy() ruling {
	switch kind := p.env.Options.Engine; {
	case p.stated() && p.program() == nil:
		return ruling{}
	case p.stated() && kind == engine.Auto && p.program().disjunctive:
		return forGood(shares{descentEngine: fullShare, rowsEngine: fullShare / 4})
	case p.stated() && kind == engine.Auto:
		return p.programPolicy()
	case p.stated():
		return forGood(shares{rowsEngine: fullShare})
	case p.hypothetical || kind != engine.Auto && kind != engine.MIP:
		return forGood(p.clauseLearning(fullShare))
	}
	if p.suitsBox() {
		return forGood(shares{searchEngine: fullShare / 8, boxedEngine: fullShare >> (2 * p.emptyBoxes)})
	}
	if opening := p.opening(); p.spent < opening {
		if p.goal.term == 0 && p.spent > 0 {
			opening = min(opening, 2*p.spent) // the search may come to suit a box
		}
		return ruling{p.clauseLearning(fullShare), opening}
	}
	if !p.surveyed().Statable() {
		return forGood(p.clauseLearning(fullShare))
	}
	// The first points are mostly poor, and the better the point, the tighter the rows.
	const descending = 300_000
	if p.spent >= descending && p.incumbent != nil && p.mayBeCapped() {
		p.capProgram()
	}
	r := forGood(p.clauseLearning(fullShare))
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
	case p.goal.term == 0 && p.boggedDown():
		return 0
	case p.surveyed().Summands < someSummands || p.goal.term == 0 && !p.surveyed().Binary:
		return unpromising * opening
	}
	return 0
}

// boggedDown reports whether the script is largely long sums, and the search has spent its opening on
// their relaxation with hardly a conflict. Floating point is then the better at each node.
func (p *problem) boggedDown() bool {
	const fewConflicts, sizePerSummand = 10, 8
	if !p.bogged && p.clauses != nil {
		p.bogged = p.clauses.Conflicts() < fewConflicts && sizePerSummand*p.surveyed().Summands > p.surveyed().Size
	}
	return p.bogged
}

// suitsBox reports whether to look for a model among small integers, which a search that has begun can tell.
func (p *problem) suitsBox() bool {
	if p.schedule[boxedEngine].state != waiting {
		return p.schedule[boxedEngine].state == running
	}
	return p.goal.term == 0 && p.clauses != nil && p.clauses.SuitsConfinement(p.schedule[searchEngine].spent)
}

// scriptPolicy shares the work on a script that has a program, by how well rows state it.
func (p *problem) scriptPolicy() ruling {
	program, optimises := p.program(), p.goal.term != 0
	shape := program.shape
	rest := int64(fullShare / 8) // for CDCL(T)
	switch {
	case p.env.Options.Engine == engine.MIP:
		return forGood(p.clauseLearning(rest).plus(shares{rowsEngine: fullShare}))
	case program.capped && !program.disjunctive:
		return forGood(p.clauseLearning(rest).plus(shares{rowsEngine: fullShare}))
	case program.kind == binary && (optimises || shape.Plain+shape.Switched > 0):
	case !optimises && (program.disjunctive || p.surveyed().Conjunctive):
		return forGood(p.clauseLearning(fullShare))
	case program.disjunctive || !optimises && shape.Plain == 0:
		return forGood(p.clauseLearning(fullShare).plus(shares{rowsEngine: fullShare / 8}))
	case !optimises && !p.bogged:
		rest = fullShare
	}
	if program.relaxed {
		rest = max(rest, fullShare/2)
	}
	r := p.programPolicy()
	r.shares = r.shares.plus(p.clauseLearning(rest))
	// It has to encode the script first, so it waits for the others to have had a fair try.
	if wait := program.fairTry(); optimises && p.schedule[coresEngine].state == waiting && p.spent < wait {
		r.shares[coresEngine], r.shares[descentEngine], r.until = 0, 0, min(r.until, wait)
	}
	return r
}

// fairTry is the work in which branch and cut mostly settles a program that is easy for its size.
func (p *program) fairTry() int64 { return 200_000 + 200*p.entries }

// programPolicy shares the work among the engines that take rows.
func (p *problem) programPolicy() ruling {
	program, r := p.program(), forGood(shares{rowsEngine: fullShare})
	try := program.fairTry()
	switch {
	case program.kind == continuous:
		return r
	case program.kind == binary && (program.clausal || len(program.form.Form) == 0):
		r = p.clausalPolicy()
	case p.spent < try/8:
	case program.kind == binary && p.spent < try && p.incumbent != nil:
		r.until = try
	case program.kind == binary:
		r.shares[learningEngine] = p.helperShare()
	case program.kind == discrete && p.stated() && (p.spent >= 20*try || p.spent >= try && p.incumbent == nil):
		r.shares[descentEngine] = p.helperShare()
	case program.kind == discrete && p.stated():
		r.until = p.spent + max(try, p.spent/2)
	}
	if p.spent < try/8 {
		r.until = min(r.until, try/8)
	} else if p.unordered() != nil {
		r.shares[unorderedRowsEngine] = r.shares[rowsEngine]
		if program.kind == binary {
			r.shares[unorderedLearningEngine] = fullShare / 2
		}
	}
	return r
}

// helperShare is the share of clause learning beside branch and cut, which mostly needs no help
// unless it finds no point.
func (p *problem) helperShare() int64 {
	switch {
	case p.incumbent != nil:
		return fullShare / 32
	case p.schedule[rowsEngine].spent < p.program().fairTry():
		return fullShare / 8
	}
	return fullShare / 2
}

// clausalPolicy shares the work on 0-1 columns under clauses. Learning is the better at finding a
// point where that is hard, and then mostly ends in a few times that work. Where points are easy,
// the bound counts: that of the relaxation, or else that of cores.
func (p *problem) clausalPolicy() ruling {
	program, learned := p.program(), p.schedule[learningEngine].spent
	if p.incumbent == nil {
		p.pointless = learned
	}
	firstLook := 20_000 + 8*program.entries
	if len(program.form.Form) == 0 {
		firstLook *= 8
	}
	if p.spent < firstLook {
		return ruling{shares{learningEngine: fullShare}, firstLook}
	}
	s, try := shares{learningEngine: fullShare / 16, rowsEngine: fullShare}, program.fairTry()
	switch {
	case p.incumbent == nil && len(program.form.Form) == 0:
		s[learningEngine] = fullShare
	case p.incumbent == nil || learned < 3*p.pointless:
		s[learningEngine], s[rowsEngine] = fullShare, fullShare/4
	case learned < 30*p.pointless:
		s[learningEngine] = fullShare
	case p.pointless > 0 || learned < try/4:
		s[learningEngine] = fullShare / 4
	}
	switch {
	case p.incumbent == nil || learned < 30*p.pointless || p.schedule[rowsEngine].spent < try/2:
	case p.bounder == coresEngine:
		s[coresEngine], s[rowsEngine] = fullShare, s[rowsEngine]/2
	case p.schedule[coresEngine].spent < try/2:
		s[coresEngine] = fullShare / 2
	default:
		s[coresEngine] = fullShare / 16
	}
	return forGood(s)
}

func (s shares) plus(other shares) shares {
	for i := range s {
		s[i] += other[i]
	}
	return s
}
