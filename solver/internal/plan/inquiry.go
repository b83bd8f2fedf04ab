package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A Question is what is asked about the assertions in force.
type Question struct {
	Assumptions []format.Term
	Objective   format.Term // or 0
	Maximize    bool

	// Gap ends the search, with no verdict, once a point and a proved bound differ by at most this
	// share of the smaller of their magnitudes.
	Gap num.Rat

	// Kept says that the next question will assume that the objective is at its optimum.
	Kept bool
}

// An Inquiry is a question in the hands of the engines. Search starts it, ProveBound may follow, and End must.
type Inquiry struct{ problem problem }

// A Result is what an inquiry has found. Its numbers are values of the objective.
type Result struct {
	// Status is Feasible if there is a model and no objective, or if models approach Value and
	// none reaches it. The model plus its ray is then the point that they approach.
	Status linear.Status

	// Reached is the objective at the model, whatever the status, or nil if there is no model. Value
	// is the same, unless it is only Approached.
	Reached    *num.Rat
	Value      num.Rat
	Approached bool

	// HandedOver answers Kept: this solver knows things about the optimum that a new one would have to find again.
	HandedOver bool

	WithinGap bool // the status is Unknown, and Bound is near enough

	// With Unknown, Bound is a value that no model is proved to beat, and Estimate the best one that
	// an engine believes in. Either may be nil.
	Bound, Estimate *num.Rat

	// Step refutes the literals of Used: what is in force and, but for Infeasible, perhaps the
	// cutoff of the claim. It is valid until the log is next tidied.
	Step proofs.Step
	Used []format.Lit

	point point
}

// Search works until there is a verdict, the gap is closed, or the stop flag is set.
func (q *Inquiry) Search() { q.SearchFor(engine.Unlimited) }

// SearchFor is Search within about so much work. If that runs out it reports false, and a later call goes on.
func (q *Inquiry) SearchFor(budget int64) (over bool) {
	p := &q.problem
	interruptions := p.env.Interruptions
	over = p.solve(budget)
	p.interrupted = p.interrupted || p.env.Interruptions > interruptions
	return over
}

// Settled reports whether the search has ended with a verdict or within the gap.
func (q *Inquiry) Settled() bool { return q.problem.settled() }

// ProveBound turns what the engines believe of the objective into a proof, within about so much
// work, writing included. The stop flag must be clear, and cuts it short.
func (q *Inquiry) ProveBound(budget int64) { q.problem.askProvers(budget) }

// End frees the engines, and returns what they have found.
func (q *Inquiry) End() Result {
	p := &q.problem
	r := Result{Status: p.verdict, Approached: p.ceiling.open, Value: p.goal.signed(p.ceiling.cost), point: p.incumbent}
	if p.incumbent != nil {
		r.Reached = new(r.Value)
	}
	if p.verdict == linear.Unknown && p.floored {
		r.WithinGap = p.settled()
		p.lowerFloor(level{cost: p.floor.cost})
		p.postEstimate(p.floor.cost)
		r.Bound = new(p.goal.signed(p.floor.cost))
	}
	if p.verdict == linear.Unknown && p.estimated {
		r.Estimate = new(p.goal.signed(p.estimate))
	}
	if p.clauses != nil {
		r.HandedOver = p.handOver(p.kept && p.verdict == linear.Optimal)
	}
	if model, ok := p.incumbent.(*cdcl.Model); ok {
		if p.clauses.Restore(model); p.ceiling.open {
			r.Reached = new(p.objective.SourceValue(model.Eval(p.objective.Form)))
		}
	}
	p.endEngines()
	r.Step, r.Used = p.proof.step, p.proof.used
	return r
}

// handOver readies the search for the next question, and reports whether it has a head start on
// one that keeps this one's optimum.
func (p *problem) handOver(kept bool) bool {
	if p.clauses.Prefer(nil); !kept {
		return false
	}
	best, _ := p.incumbent.(*cdcl.Model)
	c, _ := p.schedule[coresEngine].engine.(*cores)
	hardened := c != nil && c.oll != nil &&
		c.oll.Harden(p.goal.cutoff(p.env, level{p.ceiling.cost, true}), p.goal.formAt(p.objective.Objective, p.ceiling.cost))
	p.clauses.Prefer(best)
	return hardened || best != nil
}
