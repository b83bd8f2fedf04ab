package incremental

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/plan"
)

// policy says when hypotheses become facts, in a new solver.
//
//   - At once, if a scope holds most of the problem, or nothing has been encoded yet. The new
//     solver then costs little that the old one would not.
//   - Otherwise the old solver goes first, for as long as encoding everything afresh would take.
//   - If the old solver has answered hard questions, what it has learned is worth something. It goes
//     on for a few times the hardest of them, while the new one gets a small share.
//   - Then the new solver goes on alone. What it learns ends with its hypotheses, so the old one gets
//     a part of that work as credit for the next hard question. Where the hard part is what the
//     questions share, it thus catches up, and answers the rest cheaply.
//   - A question that keeps the old solver's last optimum is shared to the end, since only that
//     solver knows what follows from the optimum.
type policy struct {
	fewestTerms      int   // that are worth a solver of their own, the first time
	fewestTermsAgain int   // likewise after that, since a dialogue may open such scopes without end
	leastWork        int64 // of making a solver
	workPerTerm      int64 // of encoding
}

func usualPolicy() policy {
	return policy{fewestTerms: 200, fewestTermsAgain: 5000, leastWork: 50_000, workPerTerm: 30}
}

const (
	trustFactor   = 3 // times its hardest question, the old solver goes on
	oldShare      = 4 // meanwhile its turns are so many times the new one's
	creditDivisor = 8 // the old solver's credit is the new one's work divided by this
)

// suitedTier returns the current tier, which is a new one if the scopes that it only assumes are large.
func (s *Solver) suitedTier() *tier {
	t := s.current()
	if !s.assumesAbove(t.factDepth) {
		return t
	}
	all, fewest := s.env.Terms.Len(), s.policy.fewestTermsAgain
	added := all - s.scopes[t.factDepth].terms
	if !s.madeForSize {
		if fewest = s.policy.fewestTerms; !t.used {
			added = all // the scope's terms may have been defined before it
		}
	}
	if added < max(all/2, fewest) {
		return t
	}
	s.madeForSize = true
	s.env.Stats.Add("incremental.solvers", 1)
	s.pushTier(s.newTier())
	return s.current()
}

// Search works on a question until it is settled or the stop flag is set. Inquiry.End must follow.
func (s *Solver) Search(question plan.Question) *Inquiry {
	old, terms := s.suitedTier(), s.env.Terms.Len()
	q := &Inquiry{solver: s, question: question, old: attempt{tier: old}}
	switch turn := s.policy.leastWork + s.policy.workPerTerm*int64(terms); {
	case !q.tracks() && !s.assumesAbove(old.factDepth):
		q.oldTurn(engine.Unlimited)
	case q.tracks() && !old.used && terms >= s.policy.fewestTerms:
		q.freshTurn(engine.Unlimited)
	case s.keepsOptimum:
		q.alternate(turn)
	case !q.oldTurn(turn):
		q.share(turn)
	}
	old.used = true
	return q
}

// assumesAbove reports whether anything is asserted in the scopes after the outermost depth.
func (s *Solver) assumesAbove(depth int) bool {
	return depth < len(s.scopes) && s.scopes[depth].assertions < len(s.assertions)
}

// share gives the old solver its allowance in growing turns, and then the fresh one all that it needs.
func (q *Inquiry) share(turn int64) {
	old := q.old.tier
	allowance := trustFactor*old.hardest + old.credit
	for old.credit = 0; allowance > 0; turn *= 2 {
		budget := min(oldShare*turn, allowance)
		if allowance -= budget; q.oldTurn(budget) || allowance > 0 && q.freshTurn(turn) {
			return
		}
	}
	q.freshTurn(engine.Unlimited)
}

// alternate gives both solvers growing turns. If neither settles the question, the old one has the last word.
func (q *Inquiry) alternate(turn int64) {
	for ; !q.oldTurn(oldShare * turn); turn *= 2 {
		if q.freshTurn(turn); q.Settled() {
			return
		}
	}
}

// updateCredit notes what the question has shown of the tiers' worth.
func (q *Inquiry) updateCredit() {
	old := q.old.tier
	if q.last == &q.fresh {
		old.hardest, old.credit = old.hardest/2, old.credit+q.fresh.work/creditDivisor
	}
	if q.Settled() {
		q.last.hardest = max(q.last.hardest, q.last.work)
	}
}
