// Package branch is branch and cut on the exact simplex. What to split on and
// which cuts to add is left to an Advisor; each technique is one.
package branch

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// cut is an upper bound on a form.
type cut struct {
	form  linear.Form
	bound linear.Bound
}

// advice is one of: a solution, cuts that remove the current point, a form to
// split on, or nothing, for a split on a column.
type advice struct {
	point []num.Rat
	cuts  []cut
	split linear.Form
}

// An Advisor is asked at each point of the relaxation that is no solution.
// round counts the times that it has given cuts at this node.
type Advisor func(s *search, round int) advice

// search is a depth-first search. The variables of lp are those of the
// problem, and then the forms that the nodes on the current path have added.
type search struct {
	*derive.Problem
	lp       *simplex.Simplex
	advise   Advisor
	deadline int64
	charged  int64 // how much of lp.Work is in Env.Work

	depth, maxDepth int
	nodes, cuts     int64
}

const (
	// forgetEvery is the number of rounds after which cuts that are slack are dropped.
	forgetEvery = 4
	// creepDepth is how far, beyond two levels a column, splits may stay next to the point.
	creepDepth = 64
)

// Search decides p, or gives up at the deadline. With a nil advisor it is
// plain branch and bound.
func Search(p *derive.Problem, advise Advisor, deadline int64) derive.Result {
	s, conflict := load(p, deadline)
	if conflict != nil {
		return derive.Refuted(conflict)
	}
	// A dive along an unbounded direction never returns, so depth is limited too.
	s.advise, s.maxDepth = advise, 2*len(p.Columns)+int(min(math.Sqrt(float64(max(deadline-p.Env.Work, 0)))/8, 1e5))
	result := s.explore()
	p.Env.Stats.Add("integer.nodes", s.nodes)
	p.Env.Stats.Add("integer.cuts", s.cuts)
	p.Env.Progress.Nodes.Add(s.nodes)
	return result
}

func load(p *derive.Problem, deadline int64) (*search, *derive.Refutation) {
	lp, consistent := simplex.Load(&p.System)
	s := &search{Problem: p, lp: lp, deadline: deadline}
	p.Env.Work += p.Size() + 20*int64(p.Len())
	if !consistent {
		return nil, s.conflict().Refutation
	}
	for v, x := range p.Start {
		if whole := x.Round().Rat(); !whole.IsZero() && p.Columns[v].Contains(whole) {
			lp.SetValue(linear.Var(v), simplex.NewValue(whole, 0))
		}
	}
	return s, nil
}

func (s *search) point() []num.Rat { return s.lp.Point()[:len(s.Columns)] }

// check solves the relaxation. A Feasible result has no point.
func (s *search) check() derive.Result {
	const slice = 1 << 24 // between looks at the stop flag
	for budget := int64(slice); !s.Env.Exhausted(s.deadline); budget *= 2 {
		status := s.lp.Check(min(budget, s.deadline-s.Env.Work))
		s.Env.Work, s.charged = s.Env.Work+s.lp.Work-s.charged+20, s.lp.Work
		switch status {
		case linear.Feasible:
			return derive.Result{Status: status}
		case linear.Infeasible:
			return s.conflict()
		}
	}
	return derive.Result{}
}

func (s *search) conflict() derive.Result {
	tags, multipliers := s.lp.Conflict()
	facts := make([]derive.Fact, len(tags))
	for i, tag := range tags {
		facts[i] = derive.Fact(tag)
	}
	s.Env.Work += int64(20 + 4*len(tags))
	return derive.Refuted(s.Ledger.Conflict(facts, slices.Clone(multipliers)))
}

// explore decides the current node, and leaves the bounds as it found them.
func (s *search) explore() derive.Result {
	s.nodes++
	mark, size := s.lp.Mark(), s.lp.Len()
	retract := func() {
		s.lp.Backtrack(mark)
		s.lp.Truncate(size)
	}
	defer retract()
	var pool []cut
	for round := 0; ; round++ {
		if result := s.check(); result.Status != linear.Feasible {
			return result
		}
		if s.fractional() < 0 {
			return derive.Solved(s.point())
		}
		var next advice
		if s.advise != nil {
			if next = s.advise(s, round); next.point != nil {
				return derive.Solved(next.point)
			}
		}
		if len(next.cuts) == 0 {
			return s.branch(next.split)
		}
		s.cuts += int64(len(next.cuts))
		if round%forgetEvery == forgetEvery-1 {
			pool = slices.DeleteFunc(pool, func(c cut) bool { return s.value(c.form).Real().Cmp(c.bound.Value) != 0 })
			next.cuts, pool = append(pool, next.cuts...), nil
			retract()
		}
		pool = append(pool, next.cuts...)
		for _, c := range next.cuts {
			if !s.assert(c.form, simplex.Upper, c.bound) {
				return s.conflict()
			}
		}
	}
}

// variable returns the variable of lp that is f, or -f if negated is set.
func (s *search) variable(f linear.Form) (v linear.Var, negated bool) {
	if len(f) == 1 {
		return f[0].Var, f[0].Coef.Sign() < 0
	}
	opposite := f.Neg()
	for _, v := range s.lp.Users(f[0].Var) {
		s.Env.Work++
		if known := s.lp.Form(v); known.Equal(f) || known.Equal(opposite) {
			return v, known[0].Coef.Sign() != f[0].Coef.Sign()
		}
	}
	return s.lp.AddSlack(f), false
}

func (s *search) value(f linear.Form) simplex.Value {
	v, negated := s.variable(f)
	value := s.lp.Value(v)
	if negated {
		return simplex.NewValue(value.Real().Neg(), -value.Delta().Sign())
	}
	return value
}

func (s *search) assert(f linear.Form, side simplex.Side, b linear.Bound) bool {
	v, negated := s.variable(f)
	if negated {
		side, b.Value = side.Other(), b.Value.Neg()
	}
	return s.lp.AssertBound(v, side, b)
}
