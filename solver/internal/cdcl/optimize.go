package cdcl

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// Optimize finds the best value of the objective. It improves each model as far
// as the bounds that the model rests on allow, and then asks for a better one;
// the refutation of that last question certifies the optimum.
//
// It returns Feasible, with a model and its value, if the best value is not attained.
func (s *Solver) Optimize(assumptions []format.Term, objective format.Term, maximize bool) (linear.Status, num.Rat) {
	s.encode(assumptions)
	goal := s.encoder.Objective(objective, maximize)
	better, asGood := format.OpLt, format.OpLe
	if maximize {
		better, asGood = format.OpGt, format.OpGe
	}
	ask := func(op format.Op, value num.Rat) linear.Status {
		return s.Check(append(slices.Clip(assumptions), s.env.Compare(op, objective, goal.SourceValue(value)).Term()))
	}
	if status := s.Check(assumptions); status != linear.Feasible {
		return status, num.Rat{}
	}
	for {
		status := s.improve(goal, func(value num.Rat) linear.Status { return ask(asGood, value) })
		value := goal.Form.Eval(s.point)
		if status != linear.Optimal {
			return status, goal.SourceValue(value)
		}
		switch ask(better, value) {
		case linear.Infeasible:
			return linear.Optimal, goal.SourceValue(value)
		case linear.Unknown:
			return linear.Unknown, goal.SourceValue(value)
		}
	}
}

// improve moves the model to the best point within its bounds, and returns
// Optimal. Where strict bounds exclude that point, reach looks for any model as good.
func (s *Solver) improve(goal linear.Objective, reach func(value num.Rat) linear.Status) linear.Status {
	snapshot := s.encoder.Theory.Needed()
	goal.Form = snapshot.Translate(goal.Form)
	closure := &linear.System{Columns: slices.Clone(snapshot.Columns), Rows: slices.Clone(snapshot.Rows)}
	for i := range len(closure.Columns) + len(closure.Rows) {
		closure.Range(i).Lower.Strict, closure.Range(i).Upper.Strict = false, false
	}
	for range 2 {
		best := s.minimizeUnproved(closure, goal)
		switch {
		case best.Status == linear.Unbounded:
			s.ray = snapshot.ByVariable(best.Direction())
			return linear.Unbounded
		case best.Status != linear.Optimal:
			return linear.Unknown
		case snapshot.Satisfied(best.Point()):
			s.point = snapshot.ByVariable(best.Point())
			return linear.Optimal
		}
		switch reach(best.Value) {
		case linear.Feasible:
			return linear.Optimal
		case linear.Unknown:
			return linear.Unknown
		}
		// The closure may hold integer points that are nowhere near a model.
		// With the integers fixed, its best value is one that models approach.
		for i, value := range snapshot.ByColumn(s.point) {
			if c := &closure.Columns[i]; c.Integer {
				c.Lower = linear.Bound{Value: value, Lit: s.env.Compare(format.OpGe, c.Term, value)}
				c.Upper = linear.Bound{Value: value, Lit: s.env.Compare(format.OpLe, c.Term, value)}
			}
		}
	}
	return linear.Feasible
}

func (s *Solver) minimizeUnproved(sys *linear.System, goal linear.Objective) linear.Outcome {
	log := s.env.Log
	s.env.Log = nil
	defer func() { s.env.Log = log }()
	decide := func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
		return integer.New(s.env).Decide(sys, relaxed, budget)
	}
	return mip.Solver{Decide: decide}.Minimize(s.env, sys, goal)
}
