package plan

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// Model optimises a model. The outcome's Values and Ray follow the model's
// columns, and its Value and Limit are those of the model's own objective. Its
// step assumes assertions of the model and, if Optimal, a better objective.
func Model(env *engine.Env, m *format.Model) linear.Outcome {
	sys, absurd := system(m)
	if absurd != 0 {
		return env.Refuted([]format.Lit{absurd}, []num.Int{num.NewInt(1)})
	}
	goal := objective(m)
	var out linear.Outcome
	if slices.ContainsFunc(m.Columns, func(c format.Column) bool { return c.Integer }) {
		decide := func(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
			return integer.New(env).Decide(sys, relaxed, budget)
		}
		out = mip.Solver{Decide: decide}.Minimize(env, sys, goal)
	} else {
		out = lp.Minimize(env, sys, goal)
	}
	out.Value, out.Limit = goal.SourceValue(out.Value), goal.SourceValue(out.Limit)
	return out
}

// system returns the model's constraints, or else a bound that an empty row breaks.
func system(m *format.Model) (sys *linear.System, absurd format.Lit) {
	sys = &linear.System{Columns: make([]linear.Column, len(m.Columns)), Rows: make([]linear.Row, 0, len(m.Rows))}
	for j, c := range m.Columns {
		sys.Columns[j] = linear.Column{Term: c.Term, Integer: c.Integer}
		if bounds := scaledRange(c.Lower, c.Upper, num.NewInt(1)); c.Integer {
			sys.Restrict(linear.Unit(linear.Var(j)), bounds, num.Rat{})
		} else {
			sys.Columns[j].Range = bounds
		}
	}
	for _, row := range m.Rows {
		form, denominator, _ := wholeForm(m, row.Term)
		switch {
		case len(form) > 0 && (row.Lower.Finite() || row.Upper.Finite()):
			sys.Restrict(form, scaledRange(row.Lower, row.Upper, denominator), num.Rat{})
		case len(form) == 0 && row.Lower.Finite() && row.Lower.Value.Sign() > 0:
			return nil, row.Lower.Lit
		case len(form) == 0 && row.Upper.Finite() && row.Upper.Value.Sign() < 0:
			return nil, row.Upper.Lit
		}
	}
	return sys, 0
}

func scaledRange(lower, upper format.Bound, scale num.Int) linear.Range {
	return linear.Range{
		Lower: linear.Bound{Value: num.FromNumber(lower.Value).MulInt(scale), Lit: lower.Lit},
		Upper: linear.Bound{Value: num.FromNumber(upper.Value).MulInt(scale), Lit: upper.Lit},
	}
}

// wholeForm reads a sum of the model as form/denominator + constant.
func wholeForm(m *format.Model, sum format.Term) (form linear.Form, denominator num.Int, constant num.Rat) {
	args := m.Terms.Args(sum)
	coef := func(k int) num.Rat {
		value, _ := m.Terms.Constant(args[k])
		return num.FromNumber(value)
	}
	if last := len(args) - 2; last >= 0 && m.ColumnOf(args[last+1]) < 0 {
		constant, args = coef(last), args[:last]
	}
	denominator = num.NewInt(1)
	for k := 0; k < len(args); k += 2 {
		if c := coef(k); !c.IsInt() {
			denominator = denominator.LCM(c.Den())
		}
	}
	entries := make([]linear.Entry, len(args)/2)
	for k := range entries {
		c := coef(2 * k)
		entries[k] = linear.Entry{Var: linear.Var(m.ColumnOf(args[2*k+1])), Coef: c.Num().Mul(denominator.Quo(c.Den()))}
	}
	return linear.NewForm(entries), denominator, constant
}

func objective(m *format.Model) linear.Objective {
	form, denominator, constant := wholeForm(m, m.Objective)
	form, divisor := form.Primitive()
	if m.Maximize {
		form, divisor = form.Neg(), divisor.Neg()
	}
	return linear.Objective{Form: form, Term: m.Objective, Scale: num.Ratio(divisor, denominator), Offset: constant}
}
