package replay

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A relaxation solves leaves again in floating point. Its rows are those in force when it was made.
type relaxation struct {
	*fsimplex.Solver
	problem  *guide.Problem
	costs    []float64
	duals    []float64
	values   []float64
	attempts int64
}

// resolve returns fresh weights for the present leaf or, if it is clearly open,
// the lower side of a branch. It may return neither. The costs are
// tilted against each infinite bound, so that rounding the weights leaves no
// coefficient on a side where no bound could cancel it.
func (r *Replay) resolve() (weights []guide.Weight, below *fact) {
	if r.problem == nil || r.claim != nil || r.levered != nil {
		return nil, nil
	}
	if r.relaxation == nil {
		p := r.approximate()
		lp := p.Relax()
		r.relaxation = &relaxation{Solver: fsimplex.New(lp), problem: p, costs: lp.Cost}
		r.relaxation.Stop = r.env.Stop.Load
	}
	lp, n := r.relaxation, len(r.sys.Columns)
	// Where it keeps failing, as it does on ties, it is tried ever less often.
	if lp.attempts++; lp.attempts > 4*r.counts[leavesResolved]+2*r.counts[leavesBranched]+8 && lp.attempts&(lp.attempts-1) != 0 {
		return nil, nil
	}
	for j := range n {
		lower, upper := approximateRange(r.bounds[2*j], r.bounds[2*j+1], 1)
		tilt := 0.0
		if math.IsInf(lower, 0) != math.IsInf(upper, 0) {
			tilt = math.Copysign(1e-7*(1+math.Abs(lp.costs[j])), lower+upper)
		}
		if oldLower, oldUpper := lp.Bounds(j); lower != oldLower || upper != oldUpper {
			lp.SetBounds(j, lower, upper)
		}
		if cost := lp.costs[j] - tilt; cost != lp.Cost(j) {
			lp.SetCost(j, cost)
		}
	}
	for i := len(r.rows); i < lp.Rows(); i++ {
		lp.SetBounds(n+i, math.Inf(-1), math.Inf(1))
	}
	lp.IterationLimit = 20 * (n + lp.Rows())
	status := lp.Solve()
	r.env.Work, lp.Work = r.env.Work+lp.Work+int64(n), 0
	switch status {
	case fsimplex.Infeasible:
		lp.duals = lp.Farkas(lp.duals)
	case fsimplex.Optimal:
		if below = r.splitApproximately(); below != nil {
			return nil, below
		}
		lp.duals = lp.ReducedCosts(lp.duals)
	default:
		return nil, nil
	}
	return guide.Weigh(lp.problem.Rows, lp.duals[n:], status == fsimplex.Optimal), nil
}

// splitApproximately is splitAt for the relaxation's solution, if that is clearly below the cutoff.
func (r *Replay) splitApproximately() *fact {
	lp := r.relaxation
	lp.values = lp.Values(lp.values)
	cutoff, _ := guide.Cutoff(&lp.problem.Objective, r.Best())
	if value := lp.problem.Objective.Activity(lp.values); !(value+100*guide.Tolerance(value) < cutoff) {
		return nil
	}
	column := r.mostFractional(func(j int) (float64, bool) {
		x := lp.values[j]
		lower, upper := lp.Bounds(j)
		return x - math.Floor(x), math.Abs(x-math.Round(x)) > 1e-4 && x > lower && x < upper
	})
	if column < 0 {
		return nil
	}
	return r.exactBound(assumed, guide.Bound{Column: int32(column), Upper: true, Value: math.Floor(lp.values[column])})
}
