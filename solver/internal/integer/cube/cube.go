// Package cube looks for mixed-integer points with the cube tests of Bromberger
// and Weidenbach: a cube that fits into a polyhedron has its centre far enough
// from every bound that rounding it often stays inside, and surely does if the
// edge is 1. The tests find points, and never prove that there is none.
//
// A cube extends along the integer columns only. A polyhedron that holds no
// cube at all lies in a hyperplane; such equalities, stated or implied, are
// eliminated over the integers and the tests run in what remains. Divisibility
// reaches the tests as an equality with a quotient, and a disequality as one of
// its two inequalities.
package cube

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Test returns Feasible with a point of sys, or Unknown. It makes no terms and
// no steps, and asks of a bound's literal only whether there is one.
func Test(env *engine.Env, sys *linear.System, budget int64) linear.Outcome {
	env.Stats.Add("cube.tests", 1)
	s := search{env, env.Deadline(budget)}
	if point, found := s.find(sys); found {
		return linear.Outcome{Status: linear.Feasible, Values: point}
	}
	return linear.Outcome{}
}

// search is one call of Test.
type search struct {
	env      *engine.Env
	deadline int64
}

// face is one bound of a system.
type face struct {
	index int // of its column or row
	lower bool
}

// placement is what a simplex makes of a test.
type placement struct {
	centre []num.Rat // of a cube that fits; nil if there is none
	flat   []face    // bounds that every real point meets, so that no cube fits
	unsure bool      // floating point may have missed a cube
}

// placer solves the linear programs of the two tests.
type placer interface {
	// unit finds any point of the system of centres.
	unit(centres *linear.System) placement
	// largest maximises the edge. If that is 0, every face with a multiplier
	// in the dual solution is an equality.
	largest(c cubes) placement
}

// find returns a point of sys that has been checked in exact arithmetic.
func (s search) find(sys *linear.System) ([]num.Rat, bool) {
	s.env.Work += sys.Size()
	switch {
	case s.env.Exhausted(s.deadline):
		return nil, false
	case hasEquation(sys):
		return s.findInSubspace(sys)
	case !slices.ContainsFunc(sys.Columns, func(c linear.Column) bool { return c.Integer }):
		point := exact{s}.solve(sys)
		return point, point != nil
	}
	if s.env.Options.LP != engine.GuideNone {
		if point, found, unsure := s.fit(sys, floating{s}); found || !unsure {
			return point, found
		}
		s.env.Stats.Add("cube.exact", 1)
	}
	point, found, _ := s.fit(sys, exact{s})
	return point, found
}

// fit runs the unit cube test and then the largest cube test, on a system that
// has integer columns and no equation.
func (s search) fit(sys *linear.System, p placer) (point []num.Rat, found, unsure bool) {
	var unit placement
	if centres := unitCentres(sys); centres != nil {
		unit = p.unit(centres)
	}
	if point, found = s.round(sys, unit.centre); found {
		s.env.Stats.Add("cube.unit", 1)
		return point, true, false
	}
	largest := p.largest(allCubes(sys))
	if point, found = s.round(sys, largest.centre); found {
		s.env.Stats.Add("cube.largest", 1)
		return point, true, false
	}
	if len(largest.flat) > 0 {
		s.env.Stats.Add("cube.equalities", int64(len(largest.flat)))
		point, found = s.findInSubspace(flatten(sys, largest.flat))
	}
	// A true unit cube always rounds to a point.
	return point, found, unit.unsure || largest.unsure || unit.centre != nil
}

// round takes the integer columns of a centre, if there is one, to the nearest
// integers. If the real columns do not then fit, it solves for them afresh.
func (s search) round(sys *linear.System, centre []num.Rat) ([]num.Rat, bool) {
	if centre == nil {
		return nil, false
	}
	point, mixed := centre[:len(sys.Columns)], false
	for v := range point {
		if sys.Columns[v].Integer {
			point[v] = point[v].Round().Rat()
		} else {
			mixed = true
		}
	}
	s.env.Work += 2 * sys.Size()
	if sys.Satisfied(point) {
		return point, true
	}
	if !mixed {
		return nil, false
	}
	fixed := &linear.System{Columns: slices.Clone(sys.Columns), Rows: sys.Rows}
	for v := range fixed.Columns {
		if c := &fixed.Columns[v]; c.Integer {
			if !c.Contains(point[v]) {
				return nil, false
			}
			c.Range = only(point[v])
		}
	}
	return s.findInSubspace(fixed)
}
