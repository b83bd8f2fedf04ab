package reduce

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// An activity is the least and the greatest value of a form, leaving out the bounds that are missing.
type activity struct {
	value   [2]num.Rat
	missing [2]int
}

// extremes returns the bounds of a column at which a multiple of it is least and greatest.
func extremes(bounds *linear.Range, coef num.Int) [2]*linear.Bound {
	if coef.Sign() < 0 {
		return [2]*linear.Bound{&bounds.Upper, &bounds.Lower}
	}
	return [2]*linear.Bound{&bounds.Lower, &bounds.Upper}
}

func newActivity(columns []linear.Column, form linear.Form) *activity {
	a := &activity{}
	for _, e := range form {
		a.add(&columns[e.Var].Range, e.Coef, 1)
	}
	return a
}

// add takes a multiple of a column in or, if sign is -1, out.
func (a *activity) add(bounds *linear.Range, coef num.Int, sign int) {
	for side, b := range extremes(bounds, coef) {
		if !b.Present() {
			a.missing[side] += sign
		} else if !b.Value.IsZero() {
			a.value[side] = a.value[side].Add(b.Value.MulInt(coef.Mul(num.NewInt(int64(sign)))))
		}
	}
}

// unimplied returns those bounds of one of the form's columns that do not follow from the others', where the form equals total.
func (a activity) unimplied(bounds linear.Range, coef num.Int, total num.Rat) linear.Range {
	a.add(&bounds, coef, -1)
	for side, b := range extremes(&bounds, coef) {
		if !b.Present() || b.Strict || a.missing[1-side] > 0 {
			continue
		}
		if order := total.Sub(a.value[1-side]).Cmp(b.Value.MulInt(coef)); order == 0 || order < 0 == (side == 1) {
			*b = linear.Bound{}
		}
	}
	return bounds
}
