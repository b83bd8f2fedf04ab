package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// An Objective is a term to make least or greatest, over the columns of the search.
type Objective struct {
	linear.Objective
	Whole bool // whether Form takes whole values only
}

// Objective encodes a term that models are to be polished for.
func (s *Solver) Objective(assumptions []format.Term, t format.Term, maximize bool) Objective {
	s.encode(assumptions)
	goal := s.encoder.Objective(t, maximize)
	return Objective{goal, !slices.ContainsFunc(goal.Form, func(e linear.Entry) bool { return !s.encoder.Theory.Integer(e.Var) })}
}

// Polish improves the model that Check has just found, as far as the bounds that it rests on
// allow, and returns the value of the objective's Form. The budget is for moving its integers. The status is
//
//   - Optimal if the model has that value;
//   - Feasible if strict bounds keep it off: the value is that at the model plus its ray, and
//     every point in between is a model;
//   - Unbounded if the objective improves for ever along the ray.
func (s *Solver) Polish(objective Objective, budget int64) (linear.Status, num.Rat) {
	found := s.point
	status, value := s.polish(objective, budget)
	// The bounds do not know that equal arguments need equal results.
	if !s.encoder.Admits(s.point, nil) || status != linear.Optimal && !s.encoder.Admits(s.point, s.ray) {
		s.point = found
		return linear.Optimal, objective.Form.Eval(found)
	}
	return status, value
}

func (s *Solver) polish(objective Objective, budget int64) (linear.Status, num.Rat) {
	snapshot, goal := s.encoder.Needed(s.point), objective.Objective
	goal.Form = snapshot.Translate(goal.Form)
	start := snapshot.ByColumn(s.point)
	if !slices.ContainsFunc(goal.Form, func(e linear.Entry) bool { return !snapshot.Columns[e.Var].Fixed() }) {
		return linear.Optimal, goal.Form.Eval(start)
	}
	closure := &linear.System{Columns: slices.Clone(snapshot.Columns), Rows: slices.Clone(snapshot.Rows)}
	for i := range len(closure.Columns) + len(closure.Rows) {
		closure.Range(i).Lower.Strict, closure.Range(i).Upper.Strict = false, false
	}
	best := s.minimizeUnproved(closure, goal, start, budget)
	if best.Status == linear.Unknown && best.Values != nil && snapshot.Satisfied(best.Point()) {
		start = best.Point()
		s.point = snapshot.ByVariable(start)
	}
	// The closure may hold integer points that are nowhere near a model.
	// With the integers fixed, its best value is one that models approach.
	if (best.Status == linear.Unknown || best.Status == linear.Optimal && !snapshot.Satisfied(best.Point())) && s.fixIntegers(closure, start) {
		best = s.minimizeUnproved(closure, goal, start, budget)
	}
	switch {
	case best.Status == linear.Unbounded:
		s.ray = snapshot.ByVariable(best.Direction())
		return linear.Unbounded, goal.Form.Eval(start)
	case best.Status != linear.Optimal || best.Value.Cmp(goal.Form.Eval(start)) == 0:
		return linear.Optimal, goal.Form.Eval(start)
	case snapshot.Satisfied(best.Point()):
		s.point = snapshot.ByVariable(best.Point())
		return linear.Optimal, best.Value
	}
	ray := slices.Clone(best.Point())
	for i := range ray {
		ray[i] = ray[i].Sub(start[i])
	}
	s.ray = snapshot.ByVariable(ray)
	return linear.Feasible, best.Value
}

// fixIntegers bounds each integer column to its value at a point, and reports whether there was one.
func (s *Solver) fixIntegers(sys *linear.System, point []num.Rat) (found bool) {
	for i, value := range point {
		if c := &sys.Columns[i]; c.Integer {
			c.Lower = linear.Bound{Value: value, Lit: s.env.Compare(format.OpGe, c.Term, value)}
			c.Upper = linear.Bound{Value: value, Lit: s.env.Compare(format.OpLe, c.Term, value)}
			found = true
		}
	}
	return found
}

// minimizeUnproved starts from a point of the system.
func (s *Solver) minimizeUnproved(sys *linear.System, goal linear.Objective, start []num.Rat, budget int64) linear.Outcome {
	log := s.env.Log
	s.env.Log = nil
	defer func() { s.env.Log = log }()
	if !slices.ContainsFunc(sys.Columns, func(c linear.Column) bool { return c.Integer && !c.Fixed() }) {
		return lp.Minimize(s.env, sys, goal)
	}
	run := mip.Solver{Decide: integer.Afresh(s.env)}.Start(s.env, sys, goal)
	defer run.Close()
	run.Offer(start)
	return run.Turn(budget)
}
