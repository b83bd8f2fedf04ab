package plan

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// Floating-point solvers let a row be off by one part in roundingScale.
const roundingScale = 10_000_000

// Margin tells whether a refutation of a model may be an effect of rounded data. If so, it returns the
// least widening of the rows that it uses under which they have a solution; for a refutation that rests on
// integrality, under which the first such solution found exists. If not, it returns 0. It takes about as much work again as
// env has done.
func Margin(env *engine.Env, m *format.Model, used []format.Lit) (margin num.Rat) {
	if len(m.Conditions) > 0 || !slices.ContainsFunc(used, func(l format.Lit) bool { return looksRounded(m.Terms, l.Term()) }) {
		return margin
	}
	isUsed := map[format.Lit]bool{}
	for _, l := range used {
		isUsed[l] = true
	}
	log := env.Log
	env.Log = nil
	defer func() { env.Log = log }()
	sys, budget := widened(env, m, isUsed), env.Work+1_000_000
	least := func() (num.Rat, bool) {
		result := lp.Solver{Budget: budget}.Solve(env, sys, linear.Unit(linear.Var(len(m.Columns))))
		if result.Status != linear.Optimal {
			return num.Rat{}, false
		}
		return result.Infimum, true
	}
	margin, feasible := least()
	if !feasible || margin.Sign() > 0 {
		return margin
	}
	found := mip.Feasible(env, sys, budget)
	if found.Status != linear.Feasible {
		return margin
	}
	for j, value := range found.Point() {
		if c := &sys.Columns[j]; c.Integer {
			c.Lower = linear.Bound{Value: value, Lit: env.Compare(format.OpGe, c.Term, value)}
			c.Upper = linear.Bound{Value: value, Lit: env.Compare(format.OpLe, c.Term, value)}
		}
	}
	margin, _ = least()
	return margin
}

// looksRounded reports whether a bound holds a fraction of eight digits or more.
func looksRounded(terms *format.Terms, bound format.Term) bool {
	long := func(t format.Term) bool {
		x, constant := terms.Constant(t)
		limit := format.Integer(roundingScale)
		return constant && !x.IsInt() && (x.Num().Abs().Cmp(limit) >= 0 || x.Denom().Cmp(limit) > 0)
	}
	sides := terms.Args(bound)
	return len(sides) == 2 && (long(sides[1]) || slices.ContainsFunc(terms.Args(sides[0]), long))
}

// widened returns the bounds of the columns and the used sides of the rows. A last column, which is at
// most what rounding could explain, is added to each of those sides.
func widened(env *engine.Env, m *format.Model, isUsed map[format.Lit]bool) *linear.System {
	sys, _ := system(&format.Model{Terms: m.Terms, Columns: m.Columns})
	slack, most := env.Terms.Symbol("", format.Real), num.Ratio(num.NewInt(1), num.NewInt(roundingScale))
	sys.Columns = append(sys.Columns, linear.Column{Term: slack, Range: linear.Range{
		Lower: linear.Bound{Lit: env.Compare(format.OpGe, slack, num.Rat{})},
		Upper: linear.Bound{Value: most, Lit: env.Compare(format.OpLe, slack, most)},
	}})
	for _, row := range m.Rows {
		if !isUsed[row.Lower.Lit] && !isUsed[row.Upper.Lit] {
			continue
		}
		form, denominator, _ := wholeForm(m, row.Term)
		with := func(coefficient num.Int) linear.Form {
			return append(slices.Clip(form), linear.Entry{Var: linear.Var(len(m.Columns)), Coef: coefficient})
		}
		if isUsed[row.Lower.Lit] {
			sys.Restrict(with(denominator), scaledRange(row.Lower, format.Bound{}, denominator), num.Rat{})
		}
		if isUsed[row.Upper.Lit] {
			sys.Restrict(with(denominator.Neg()), scaledRange(format.Bound{}, row.Upper, denominator), num.Rat{})
		}
	}
	return sys
}
