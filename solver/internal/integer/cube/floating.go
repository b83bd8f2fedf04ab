package cube

import (
	"math"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

const (
	// strictMargin keeps a centre off a strict bound, well clear of the simplex's tolerance.
	strictMargin = 1e-4

	// flatEdge is the half edge, and leastDual the multiplier, that count as 0.
	flatEdge  = 1e-9
	leastDual = 1e-9

	// Beyond coarse, floats resolve too little of a unit to rule out a cube.
	// Beyond huge, the simplex's products could overflow.
	coarse = 1 << 36
	huge   = 1e100

	// grid is the denominator of a centre's coordinates, which keeps models short.
	grid = 1 << 10
)

// floating places cubes with the floating-point simplex.
type floating struct{ search }

func (f floating) unit(centres *linear.System) placement {
	_, result := f.solve(centres, strictMargin, nil)
	return result
}

func (f floating) largest(c cubes) placement {
	cost := make([]float64, len(c.Columns))
	cost[c.half] = -1
	lp, best := f.solve(c.System, 0, cost)
	if best.centre != nil && math.Abs(lp.Value(int(c.half))) <= flatEdge {
		best.flat = c.facesWhere(func(row int) bool {
			// Scaled by the norms, the multipliers sum to 1.
			scale := max(1, c.Rows[row].Form.Coef(c.half).Abs().Float64())
			return math.Abs(lp.ReducedCost(len(c.Columns)+row))*scale > leastDual
		})
	}
	return best
}

// solve minimises cost over the real points of sys.
func (f floating) solve(sys *linear.System, margin float64, cost []float64) (*fsimplex.Solver, placement) {
	problem, magnitude := approximate(sys, margin)
	f.env.Work += sys.Size()
	if magnitude > huge || f.env.Exhausted(f.deadline) {
		return nil, placement{unsure: true}
	}
	problem.Cost = cost
	lp := fsimplex.New(problem)
	lp.Stop = func() bool { return f.env.Exhausted(f.deadline - lp.Work) }
	status := lp.Solve()
	f.env.Work += lp.Work
	if status != fsimplex.Optimal {
		return nil, placement{unsure: status != fsimplex.Infeasible || magnitude > coarse}
	}
	centre := make([]num.Rat, len(sys.Columns))
	for v := range centre {
		x := lp.Value(v)
		if !(math.Abs(x) <= huge) {
			return nil, placement{unsure: true}
		}
		// Rounding down never carries a coordinate across a half.
		centre[v] = num.FromFloat(math.Floor(x*grid) / grid)
	}
	return lp, placement{centre: centre, unsure: magnitude > coarse}
}

// approximate returns sys in floating point, with strict bounds moved inwards
// by margin, and the size of its largest number.
func approximate(sys *linear.System, margin float64) (problem *fsimplex.Problem, magnitude float64) {
	entries := sys.Size()
	problem = &fsimplex.Problem{
		Columns: len(sys.Columns),
		Start:   make([]int32, 1, len(sys.Rows)+1),
		Index:   make([]int32, 0, entries),
		Value:   make([]float64, 0, entries),
	}
	bound := func(b linear.Bound, outwards float64) float64 {
		if !b.Present() {
			return math.Inf(int(outwards))
		}
		x := b.Value.Float64()
		magnitude = max(magnitude, math.Abs(x))
		if b.Strict {
			x -= outwards * margin
		}
		return x
	}
	for i := range sys.Len() {
		r := sys.Range(i)
		lower, upper := bound(r.Lower, -1), bound(r.Upper, 1)
		problem.Lower, problem.Upper = append(problem.Lower, min(lower, upper)), append(problem.Upper, upper)
	}
	for i := range sys.Rows {
		for _, e := range sys.Rows[i].Form {
			coef := e.Coef.Float64()
			magnitude = max(magnitude, math.Abs(coef))
			problem.Index, problem.Value = append(problem.Index, int32(e.Var)), append(problem.Value, coef)
		}
		problem.Start = append(problem.Start, int32(len(problem.Index)))
	}
	return problem, magnitude
}
