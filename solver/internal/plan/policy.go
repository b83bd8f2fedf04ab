package plan

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan/formulate"
)

// The policy says which engines suit a problem, and how they share the work. Only the problem's
// structure and the work so far decide it; docs/architecture.md has it as a table.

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
	survey    *formulate.Survey
	pointless int64 // the work that 0-1 learning did before there was a point
}

func (p *problem) policy() ruling {
	switch kind := p.env.Options.Engine; {
	case p.stated() && p.program() == nil:
		return ruling{}
	case p.stated() && kind == engine.Auto:
		return p.programPolicy()
	case p.stated():
		return forGood(shares{rowsEngine: fullShare})
	case p.hypothetical || kind != engine.Auto && kind != engine.MIP:
		return forGood(p.clauseLearning(1))
	}
	if opening := p.opening(); p.spent < opening {
		return ruling{p.clauseLearning(1), opening}
	}
	if !p.surveyed().Statable || p.program() == nil || p.schedule[rowsEngine].state == retired {
		return forGood(p.clauseLearning(1))
	}
	return p.scriptPolicy()
}

// fullShare is the share of the engine that is likeliest to answer.
const fullShare = 64

// clauseLearning divides a share among the engines that use CDCL(T).
func (p *problem) clauseLearning(share int64) shares {
	if p.goal.term == 0 {
		return shares{searchEngine: share}
	}
	share = max(share, 4)
	return shares{coresEngine: share - share/4, descentEngine: share / 4}
}

func (p *problem) surveyed() *formulate.Survey {
	if p.survey == nil {
		p.survey = new(formulate.NewSurvey(p.env, p.assertions, p.goal.term))
	}
	return p.survey
}

// opening is the work that CDCL(T) does alone on a script. Most questions are over before a
// translation into rows would be, and one that has no long sums is seldom worth translating.
func (p *problem) opening() int64 {
	const (
		least, perTerm = 30_000, 40
		sumless        = 30 // how many times longer it is without sums
		someSummands   = 12
	)
	opening := least + perTerm*int64(p.env.Terms.Len())
	switch {
	case p.env.Options.Engine == engine.MIP:
		return 0
	case p.goal.term == 0 && p.spent < opening:
		return opening
	case p.surveyed().Summands < someSummands:
		return sumless * opening
	}
	return 0
}

// scriptPolicy shares the work on a script that has a program, by how well rows state it.
func (p *problem) scriptPolicy() ruling {
	program, optimises := p.program(), p.goal.term != 0
	shape := program.shape
	rest := int64(fullShare / 8) // for CDCL(T)
	switch {
	case p.env.Options.Engine == engine.MIP:
		return forGood(p.clauseLearning(rest).plus(shares{rowsEngine: fullShare}))
	case program.kind == binary && (optimises || shape.Plain+shape.Switched > 0):
	case !optimises && shape.Clauses+shape.Switched == 0:
		// The search puts a conjunction to all the integer engines, branch and cut among them.
		return forGood(p.clauseLearning(1))
	case shape.Disjunctive() && !optimises:
		return forGood(p.clauseLearning(1))
	case shape.Disjunctive() || !optimises && shape.Plain == 0:
		return forGood(p.clauseLearning(fullShare).plus(shares{rowsEngine: fullShare / 8}))
	case !optimises:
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

// fairTry is the work in which branch and cut mostly settles a program that is easy for its size.
func (p *program) fairTry() int64 { return 200_000 + 200*p.entries }

// programPolicy shares the work among the engines that take rows.
func (p *problem) programPolicy() ruling {
	program, r := p.program(), forGood(shares{rowsEngine: fullShare})
	switch program.kind {
	case continuous:
		return r
	case binary:
		if r = p.binaryPolicy(); program.clausal && p.goal.term != 0 {
			r.shares[coresEngine] = p.coresShare()
		}
	case discrete:
		if p.stated() && p.spent < program.fairTry() {
			r.until = program.fairTry()
		} else if p.stated() && p.incumbent == nil {
			r.shares[descentEngine] = fullShare / 2
		} else if p.stated() {
			r.shares[descentEngine] = fullShare / 32
		}
	}
	if wait := program.fairTry() / 8; p.spent < wait {
		r.until = min(r.until, wait)
	} else if p.unordered() != nil {
		r.shares[unorderedLearningEngine], r.shares[unorderedRowsEngine] = r.shares[learningEngine], r.shares[rowsEngine]
	}
	return r
}

// binaryPolicy shares the work on 0-1 columns. Learning is the better at finding a point where that
// is hard, above all among clauses, and then mostly ends in a few times that work. Where points
// are easy, the bound of the relaxation counts, and learning only gets a small share.
func (p *problem) binaryPolicy() ruling {
	program, learned := p.program(), p.schedule[learningEngine].spent
	if p.incumbent == nil {
		p.pointless = learned
	}
	firstLook := 20_000 + 8*program.entries
	switch hard := p.incumbent == nil || learned < 3*p.pointless; {
	case p.spent < firstLook:
		return ruling{shares{learningEngine: fullShare}, firstLook}
	case program.clausal && hard:
		return forGood(shares{learningEngine: fullShare, rowsEngine: fullShare / 4})
	case program.clausal && learned < 30*p.pointless:
		return forGood(shares{learningEngine: fullShare, rowsEngine: fullShare})
	case hard || learned < program.fairTry()/4:
		return forGood(shares{learningEngine: fullShare / 4, rowsEngine: fullShare})
	}
	return forGood(shares{learningEngine: fullShare / 16, rowsEngine: fullShare})
}

// coresShare is the share of cores in a covering problem. They join once the relaxation has failed
// to settle it, and do best early.
func (p *problem) coresShare() int64 {
	try := p.program().fairTry()
	switch {
	case p.incumbent == nil || p.schedule[rowsEngine].spent < try/2:
		return 0
	case p.schedule[coresEngine].spent < 15*try:
		return fullShare / 2
	}
	return fullShare / 8
}

func (s shares) plus(other shares) shares {
	for i := range s {
		s[i] += other[i]
	}
	return s
}
