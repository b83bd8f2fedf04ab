package cube

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/simplex"
)

const (
	// bisections gives the edge of the largest cube to within a thousandth.
	bisections = 10

	// pollWork is the most work between two looks at the stop flag.
	pollWork = 1 << 22
)

// exact places cubes with the exact simplex.
type exact struct{ search }

// check runs the simplex until it has a verdict or the search must end.
func (e exact) check(tableau *simplex.Simplex) linear.Status {
	status := linear.Unknown
	for slice := int64(pollWork); status == linear.Unknown && !e.env.Exhausted(e.deadline); slice += slice / 4 {
		before := tableau.Work
		status = tableau.Check(min(slice, e.deadline-e.env.Work))
		e.env.Work += tableau.Work - before
	}
	return status
}

// solve returns a real point of sys, or nil.
func (e exact) solve(sys *linear.System) []num.Rat {
	tableau, consistent := simplex.Load(sys)
	if !consistent || e.check(tableau) != linear.Feasible {
		return nil
	}
	return tableau.Point()[:len(sys.Columns)]
}

func (e exact) unit(sys *linear.System) placement {
	centres := unitCentres(sys)
	if centres == nil {
		return placement{}
	}
	return placement{centre: e.solve(centres)}
}

// largest first asks for a cube with any positive edge. If there is none, the
// bounds of the conflict are all equalities. Otherwise it finds the edge by
// bisection, as this simplex has no objective.
func (e exact) largest(sys *linear.System) placement {
	cubes, half, faces := allCubes(sys)
	for i := range cubes.Rows { // a conflict's tags then count rows from 1
		bound := &cubes.Rows[i].Upper
		if faces[i].lower {
			bound = &cubes.Rows[i].Lower
		}
		bound.Lit = format.Lit(i + 1)
	}
	tableau, _ := simplex.Load(cubes) // every range has one side, so none is crossed
	exceed := func(value num.Rat) linear.Status {
		tableau.Assert(half, simplex.Lower, simplex.NewValue(value, 1), 0)
		return e.check(tableau)
	}
	var best placement
	switch exceed(num.Rat{}) {
	case linear.Unknown:
		return best
	case linear.Infeasible:
		tags, _ := tableau.Conflict()
		for _, tag := range tags {
			if tag != 0 {
				best.flat = append(best.flat, faces[tag-1])
			}
		}
		return best
	}
	best.centre = tableau.Point()
	var fits num.Rat
	for i := range bisections {
		mark, next := tableau.Mark(), fits.Add(num.NewRat(1, 4<<i))
		if exceed(next) == linear.Feasible {
			best.centre, fits = tableau.Point(), next
		} else {
			tableau.Backtrack(mark)
		}
	}
	return best
}
