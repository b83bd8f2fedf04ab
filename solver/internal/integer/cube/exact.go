package cube

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/num"
)

// exact places cubes by exact linear programming.
type exact struct{ search }

// minimize returns the result and its point, which is nil if there is none.
func (e exact) minimize(sys *linear.System, objective linear.Form) (lp.Result, []num.Rat) {
	if e.env.Exhausted(e.deadline) {
		return lp.Result{}, nil
	}
	result := lp.Solver{Budget: e.deadline - e.env.Work}.Solve(e.env, sys, objective)
	if result.Status == linear.Unknown || result.Status == linear.Infeasible {
		return result, nil
	}
	point := make([]num.Rat, len(sys.Columns))
	for v := range point {
		point[v] = num.Ratio(result.Point[v], result.Denominator)
	}
	return result, point
}

// solve returns a real point of sys, or nil.
func (e exact) solve(sys *linear.System) []num.Rat {
	_, point := e.minimize(sys, nil)
	return point
}

func (e exact) unit(centres *linear.System) placement { return placement{centre: e.solve(centres)} }

func (e exact) largest(c cubes) placement {
	result, centre := e.minimize(c.System, linear.Unit(c.half).Neg())
	best := placement{centre: centre}
	if centre != nil && result.Infimum.IsZero() {
		best.flat = c.facesWhere(func(row int) bool { return !result.Multipliers[len(c.Columns)+row].IsZero() })
	}
	return best
}
