package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// system returns the model's constraints, or else a bound that an empty row breaks.
func system(m *format.Model) (sys *linear.System, violated format.Lit) {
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
	if last := len(args) - 2; last >= 0 && m.ColumnOf(args[last+1]) < 0 {
		value, _ := m.Terms.Constant(args[last])
		constant, args = num.FromNumber(value), args[:last]
	}
	entries := make([]linear.Entry, len(args)/2)
	denominator = num.NewInt(1)
	for k := range entries {
		value, _ := m.Terms.Constant(args[2*k])
		c := num.FromNumber(value)
		if !c.IsInt() && !denominator.Mod(c.Den()).IsZero() {
			denominator = denominator.LCM(c.Den())
		}
		entries[k] = linear.Entry{Var: linear.Var(m.ColumnOf(args[2*k+1])), Coef: c.Num()}
	}
	for k := 0; k < len(entries) && !denominator.IsOne(); k++ {
		value, _ := m.Terms.Constant(args[2*k])
		entries[k].Coef = entries[k].Coef.Mul(denominator.Quo(num.FromNumber(value).Den()))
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
