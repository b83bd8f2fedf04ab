package incremental

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/plan"
)

// An Inquiry is one question, on which the current tier and a fresh one may both work. It is used
// like a plan.Inquiry, and stands for that of whichever had the last turn.
type Inquiry struct {
	solver     *Solver
	question   plan.Question
	old, fresh attempt // fresh has no tier until its first turn
	last       *attempt
}

// An attempt is one tier's work on the question.
type attempt struct {
	*tier
	inquiry *plan.Inquiry // nil until the first turn
	work    int64
}

// tracks reports whether the question has hypotheses that a core may list.
func (q *Inquiry) tracks() bool { return len(q.question.Assumptions) > 0 || q.solver.tracked > 0 }

func (q *Inquiry) oldTurn(budget int64) (over bool) { return q.turn(&q.old, q.question, budget) }

func (q *Inquiry) freshTurn(budget int64) (over bool) {
	s, question := q.solver, q.question
	if q.fresh.tier == nil {
		if s.env.Stats.Add("incremental.solvers", 1); q.tracks() {
			q.fresh.tier = s.newOneOffTier(question.Assumptions)
		} else {
			q.fresh.tier = s.newTier()
		}
	}
	question.Assumptions = nil
	return q.turn(&q.fresh, question, budget)
}

// turn lets a tier work, and reports whether the question is settled, given up or stopped.
func (q *Inquiry) turn(a *attempt, question plan.Question, budget int64) (over bool) {
	env := q.solver.env
	start := env.Work
	q.runAs(a, func() {
		if a.inquiry == nil {
			a.inquiry = a.solver.Ask(question)
		}
		over = a.inquiry.SearchFor(budget)
	})
	q.last, a.work, a.terms = a, a.work+env.Work-start, env.Terms.Len()
	return over
}

// runAs runs work with a tier's log and supposition, and notes whether its encoding was interrupted.
func (q *Inquiry) runAs(a *attempt, work func()) {
	env := q.solver.env
	log, interruptions := env.Log, env.Interruptions
	defer func() { env.Log, a.interrupted = log, a.interrupted || env.Interruptions > interruptions }()
	env.Log = a.log
	a.supposition.Enter()
	work()
}

// Settled reports whether the search has ended with a verdict or within the gap.
func (q *Inquiry) Settled() bool { return q.last.inquiry.Settled() }

// ProveBound turns what the engines believe of the objective into a proof, within about so much work.
func (q *Inquiry) ProveBound(budget int64) {
	q.runAs(q.last, func() { q.last.inquiry.ProveBound(budget) })
}

// End returns what has been found, and makes its model and its refutation the solver's last.
func (q *Inquiry) End() (result plan.Result) {
	s, old, fresh := q.solver, &q.old, &q.fresh
	q.updateCredit()
	switch {
	case q.last == old && fresh.tier != nil:
		q.runAs(fresh, func() { fresh.inquiry.End() })
		fresh.end()
	case q.last == fresh && old.inquiry != nil:
		q.runAs(old, func() { old.inquiry.End() })
	}
	if q.last == fresh && !q.tracks() {
		fresh.used = true
		s.pushTier(fresh.tier)
	}
	q.runAs(q.last, func() { result = q.last.inquiry.End() })
	if q.last == fresh && q.tracks() {
		if s.oneOff = fresh.tier; result.Status == linear.Infeasible {
			s.core = fresh.supposition.Needs(result.Step)
			result.Used = s.core
		}
	}
	s.Solver, s.keepsOptimum = q.last.solver, result.HandedOver && s.oneOff == nil
	return result
}
