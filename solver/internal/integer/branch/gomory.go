package branch

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

const (
	gomoryRootRounds = 8
	gomoryDepthGap   = 4  // below the root, cuts come at every so many levels
	gomoryCandidates = 12 // tableau rows tried in a round
	gomoryPerRound   = 3
	gomoryExtraBits  = 12 // how much longer than the problem's a cut's coefficients may be
)

// Gomory returns the advisor that adds Gomory's mixed cuts from tableau rows.
func Gomory(p *derive.Problem) Advisor {
	maxBits := p.CoefficientBits() + gomoryExtraBits
	return func(s *search, round int) advice {
		if round >= gomoryRootRounds || s.depth > 0 && (round > 0 || s.depth%gomoryDepthGap != 0) || !s.toVertex() {
			return advice{}
		}
		var found []rounding
		tried := 0
		for v := range linear.Var(len(s.Columns)) {
			if !s.Columns[v].Integer || s.lp.Value(v).IsInt() {
				continue
			}
			if r, ok := s.roundRow(v); ok && derive.Bits(r.claim.Form) <= maxBits {
				found = append(found, r)
			}
			if tried++; tried == gomoryCandidates {
				break
			}
		}
		slices.SortStableFunc(found, func(a, b rounding) int { return derive.Bits(a.claim.Form) - derive.Bits(b.claim.Form) })
		var next advice
		for _, r := range found[:min(len(found), gomoryPerRound)] {
			next.cuts = append(next.cuts, cut{r.claim.Form, r.note(s.Problem)})
		}
		return next
	}
}

// toVertex moves to a vertex of the relaxation, and reports whether there was time.
func (s *search) toVertex() bool {
	return !s.lp.Settle() || s.check().Status == linear.Feasible
}

// tight is the bound at which a nonbasic variable stands, read as form <= value.
type tight struct {
	form  linear.Form
	value num.Rat
	fact  derive.Fact
	side  simplex.Side
}

func (s *search) form(v linear.Var) linear.Form {
	if int(v) < len(s.Columns) {
		return linear.Unit(v)
	}
	return s.lp.Form(v)
}

// tightBound returns the bound of the nonbasic v on the given side if v stands
// there, or else on the other.
func (s *search) tightBound(v linear.Var, side simplex.Side) (tight, bool) {
	if !s.lp.AtBound(v, side) {
		if side = side.Other(); !s.lp.AtBound(v, side) {
			return tight{}, false
		}
	}
	bound := s.lp.At(s.lp.Place(v, side))
	t := tight{s.form(v), bound.Value.Real(), derive.Fact(bound.Tag), side}
	if side == simplex.Lower {
		t.form, t.value = t.form.Neg(), t.value.Neg()
	}
	return t, true
}

// rounding is a cut with its derivation. If divisor is set the cut is a plain
// sum of the premises divided by it and rounded; otherwise it is mixed.
type rounding struct {
	claim    derive.Claim
	premises []derive.Premise
	divisor  num.Rat
}

func (r rounding) note(p *derive.Problem) linear.Bound {
	if r.divisor.IsZero() {
		return p.Mixed(r.claim, r.premises)
	}
	for i := range r.premises {
		r.premises[i].Weight = r.premises[i].Weight.Quo(r.divisor)
	}
	return p.Sum(r.claim, r.premises)
}

// roundRow applies mixed-integer rounding to the tableau row of the column v.
func (s *search) roundRow(v linear.Var) (rounding, bool) {
	row := s.lp.Row(v)
	scale := row.Coef(v).Neg()
	var r rounding
	var bounds []tight
	var total num.Rat
	for _, e := range row {
		m, integral := num.Ratio(e.Coef, scale), s.Integral(s.form(e.Var))
		if integral && m.IsInt() {
			continue
		}
		t, ok := s.tightBound(e.Var, simplex.Upper)
		if !ok {
			return r, false
		}
		if t.side == simplex.Lower {
			m = m.Neg()
		}
		if integral {
			m = m.Frac()
		}
		bounds, r.premises = append(bounds, t), append(r.premises, derive.Premise{Fact: t.fact, Weight: m})
		total = total.Add(m.Mul(t.value))
	}
	s.Env.Work += int64(len(row) * (20 + scale.BitLen()))
	f := total.Frac()
	if f.IsZero() {
		return r, false
	}
	weights, denominator, plain := make([]num.Rat, len(bounds)), num.NewInt(1), true
	value, stretch := total.Floor().Rat(), num.Whole(1).Sub(f).Inv()
	for i, t := range bounds {
		m := r.premises[i].Weight
		var slackWeight num.Rat
		if integral := s.Integral(t.form); integral && m.Cmp(f) > 0 {
			slackWeight, plain = m.Sub(f).Mul(stretch), false
		} else if !integral && m.Sign() < 0 {
			slackWeight, plain = m.Mul(stretch), false
		}
		weights[i], value = m.Sub(slackWeight), value.Sub(slackWeight.Mul(t.value))
		denominator = denominator.LCM(weights[i].Den())
	}
	var entries []linear.Entry
	for i, t := range bounds {
		entries = append(entries, t.form.Scale(weights[i].MulInt(denominator).Num())...)
	}
	s.Env.Work += int64(len(entries) * (8 + denominator.BitLen()/4))
	form, content := linear.NewForm(entries).Primitive()
	divisor := num.Ratio(content, denominator)
	r.claim = derive.Claim{Form: form, Value: value.Quo(divisor)}
	if plain {
		r.divisor = divisor
	}
	return r, len(form) > 0
}
