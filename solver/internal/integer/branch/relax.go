package branch

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Relax decides p over the reals.
func Relax(p *derive.Problem, deadline int64) derive.Result {
	s, conflict := load(p, deadline)
	if conflict != nil {
		return derive.Refuted(conflict)
	}
	result := s.check()
	if result.Status == linear.Feasible {
		result.Point = s.point()
	}
	return result
}

// FitReals returns a solution that agrees with point on the integer columns, or nil.
func FitReals(p *derive.Problem, point []num.Rat, deadline int64) []num.Rat {
	held := derive.NewProblem(p.Env, &linear.System{Columns: slices.Clone(p.Columns), Rows: p.Rows}, point)
	for v := range held.Columns {
		if c := &held.Columns[v]; c.Integer {
			if !c.Contains(point[v]) {
				return nil
			}
			c.Lower = linear.Bound{Value: point[v], Lit: 1}
			c.Upper = c.Lower
		}
	}
	held.Ledger = p.Ledger // a conflict looks up the facts of its rows
	return Relax(held, deadline).Point
}
