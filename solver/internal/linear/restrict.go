package linear

import "github.com/linproof/linproof/solver/internal/num"

// Restrict adds the condition that f + constant lies within bounds, for a form
// that is not empty. It becomes a primitive row or, if f has one entry, the
// column's bounds where it tightens them. The bounds keep their literals, and
// are put in normal form.
func (s *System) Restrict(f Form, bounds Range, constant num.Rat) {
	f, divisor := f.Primitive()
	if len(f) == 1 && f[0].Coef.Sign() < 0 {
		f, divisor, bounds = f.Neg(), divisor.Neg(), Range{Lower: bounds.Upper, Upper: bounds.Lower}
	}
	integral := s.Integral(f)
	// Multiplied by sign, each bound is an upper one.
	normalize := func(b *Bound, sign num.Int) {
		if !b.Present() {
			return
		}
		value := b.Value.Sub(constant).Quo(divisor.Rat()).MulInt(sign)
		if integral && b.Strict {
			value, b.Strict = value.Ceil().Sub(num.NewInt(1)).Rat(), false
		} else if integral {
			value = value.Floor().Rat()
		}
		b.Value = value.MulInt(sign)
	}
	normalize(&bounds.Lower, num.NewInt(-1))
	normalize(&bounds.Upper, num.NewInt(1))
	if len(f) > 1 {
		s.Rows = append(s.Rows, Row{f, bounds})
		return
	}
	tighten := func(old *Bound, b Bound, sign int) {
		if order := sign * b.Value.Cmp(old.Value); b.Present() && (!old.Present() || order < 0 || order == 0 && b.Strict) {
			*old = b
		}
	}
	tighten(&s.Columns[f[0].Var].Lower, bounds.Lower, -1)
	tighten(&s.Columns[f[0].Var].Upper, bounds.Upper, 1)
}
