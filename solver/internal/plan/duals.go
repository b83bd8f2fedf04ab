package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/num"
)

// Duals returns the exact dual value of each row of a linear program, and the reduced cost of each column:
// the objective is the sum of the rows and columns times these, plus its constant. Both are nil if the
// program has no optimum, or the search is stopped.
func Duals(env *engine.Env, m *format.Model) (rows, columns []num.Rat) {
	sys, violated := system(m)
	if violated != 0 {
		return nil, nil
	}
	goal := objective(m)
	result := lp.Solver{}.Solve(env, sys, goal.Form)
	if result.Status != linear.Optimal {
		return nil, nil
	}
	// A row of the model may have become a bound, or a multiple of itself, so its literal finds it.
	leading := map[format.Lit]num.Rat{} // what the side adds to the objective's coefficient of its first column
	for v, multiplier := range result.Multipliers {
		side, coefficient := sys.Range(v).Lower, num.NewInt(1)
		if multiplier.Sign() < 0 {
			side = sys.Range(v).Upper
		}
		if v >= len(sys.Columns) {
			coefficient = sys.Rows[v-len(sys.Columns)].Form[0].Coef
		}
		if !multiplier.IsZero() {
			leading[side.Lit] = leading[side.Lit].Add(num.Ratio(multiplier.Mul(coefficient), result.Weight).Mul(goal.Scale))
		}
	}
	rows, columns = make([]num.Rat, len(m.Rows)), make([]num.Rat, len(m.Columns))
	add := func(form linear.Form, factor num.Rat) {
		for _, e := range form {
			columns[e.Var] = columns[e.Var].Add(factor.MulInt(e.Coef))
		}
	}
	add(goal.Form, goal.Scale)
	for i, row := range m.Rows {
		share := leading[row.Lower.Lit].Add(leading[row.Upper.Lit])
		delete(leading, row.Lower.Lit) // a row that is stated twice counts once
		delete(leading, row.Upper.Lit)
		if share.Sign() != 0 {
			form, denominator, _ := wholeForm(m, row.Term)
			factor := share.Quo(form[0].Coef.Rat())
			rows[i] = factor.MulInt(denominator)
			add(form, factor.Neg())
		}
	}
	return rows, columns
}
