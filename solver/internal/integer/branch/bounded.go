package branch

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/echelon"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Along returns the advisor that splits on the first of some primitive integer
// forms that is fractional.
func Along(directions []linear.Form) Advisor {
	return func(s *search, _ int) advice {
		for _, f := range directions {
			if s.Env.Work += int64(3 * len(f)); !s.value(f).IsInt() {
				return advice{split: f}
			}
		}
		return advice{}
	}
}

// Complete decides any problem if the deadline is far enough. It splits only
// on directions in which the relaxation is bounded, so its tree is finite;
// where these are all whole, the remaining directions leave room to round.
func Complete(p *derive.Problem, deadline int64) derive.Result {
	bounded, ray := recession(p, deadline)
	if ray == nil {
		return derive.Result{}
	}
	basis := pinAt(p, bounded, make([]num.Rat, len(p.Columns)), deadline)
	var directions []linear.Form
	for i := range basis.Rank() {
		if v := basis.Pivot(i); basis.IsInteger(v) {
			directions = append(directions, basis.Form(v))
		}
	}
	along := Along(directions)
	return Search(p, func(s *search, round int) advice {
		if next := along(s, round); next.split != nil {
			return next
		}
		return advice{point: extend(p, pinAt(p, bounded, s.point(), deadline), s.point(), ray, deadline)}
	}, deadline)
}

// pinAt returns the basis in which the variables keep their values at a point.
func pinAt(p *derive.Problem, variables []int, point []num.Rat, deadline int64) *echelon.Basis {
	basis := echelon.New(p.Env, p.Sorts())
	basis.Hermite = true
	for _, i := range variables {
		if p.Env.Exhausted(deadline) {
			break
		}
		basis.Pin(p.Form(i), p.Form(i).Eval(point))
	}
	return basis
}

// recession returns the variables that are bounded on both sides, openly or by
// implication, and a ray that keeps them constant and leaves every other bound.
// The ray is nil if the time is up.
func recession(p *derive.Problem, deadline int64) (bounded []int, ray []num.Rat) {
	cone := derive.NewProblem(p.Env, &linear.System{Columns: slices.Clone(p.Columns), Rows: slices.Clone(p.Rows)}, nil)
	hold := func(i int) {
		zero := linear.Bound{Lit: derive.Fact(i + 1)}
		*cone.Range(i), bounded = linear.Range{Lower: zero, Upper: zero}, append(bounded, i)
	}
	for i := range p.Len() {
		switch r := cone.Range(i); {
		case r.Lower.Present() && r.Upper.Present():
			hold(i)
		case r.Lower.Present():
			r.Lower = linear.Bound{Value: num.Whole(1), Lit: derive.Fact(i + 1)}
		case r.Upper.Present():
			r.Upper = linear.Bound{Value: num.Whole(-1), Lit: derive.Fact(i + 1)}
		}
	}
	for {
		result := Relax(cone, deadline)
		if result.Status != linear.Infeasible {
			return bounded, result.Point
		}
		// The bounds of a conflict sum to zero, so the others bound each from behind.
		for _, fact := range result.Refutation.Facts() {
			if i := int(fact) - 1; !cone.Range(i).Fixed() {
				hold(i)
			}
		}
	}
}

// extend walks from a point along the ray until rounding the coordinates that
// basis leaves free gives a solution.
func extend(p *derive.Problem, basis *echelon.Basis, from, ray []num.Rat, deadline int64) []num.Rat {
	free := make([]num.Rat, basis.Len())
	for distance := num.Whole(1); !p.Env.Exhausted(deadline); distance = distance.Add(distance) {
		for v := range linear.Var(basis.Len()) {
			if !basis.IsFree(v) {
				continue
			}
			f := basis.Form(v)
			if free[v] = f.Eval(from).Add(f.Eval(ray).Mul(distance)); basis.IsInteger(v) {
				free[v] = free[v].Round().Rat()
			}
		}
		p.Env.Work += 20 * p.Size()
		if point := basis.Point(free); p.Satisfied(point) {
			return point
		}
	}
	return nil
}
