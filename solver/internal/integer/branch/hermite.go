package branch

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/echelon"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

const (
	hermiteRounds    = 64 // at one node, before a plain split ensures progress
	hermiteExtraBits = 16 // how much longer than twice the problem's a cut's coefficient may be
	hermiteSplitBits = 3  // a form with longer coefficients has too many values to be worth a split
)

// defining is a constraint that holds with equality at the current vertex. Its
// fact is 0 if its variable merely happens to stand there.
type defining struct {
	tight
	v linear.Var
}

// hermite makes cuts from proofs, after Christ and Hoenicke. Equation i of
// basis is rows[i]; the rows that the next vertex shares from the start are kept.
type hermite struct {
	basis   *echelon.Basis
	rows    []defining
	maxBits int
}

// Hermite returns the advisor that brings the constraints defining the vertex
// into mixed normal form, and cuts or splits on the first coordinate that they
// pin to a fraction.
func Hermite(p *derive.Problem) Advisor {
	h := &hermite{basis: echelon.New(p.Env, p.Sorts()), maxBits: 2*p.CoefficientBits() + hermiteExtraBits}
	h.basis.Hermite = true
	return h.advise
}

func (h *hermite) advise(s *search, round int) advice {
	if round >= hermiteRounds || !s.toVertex() {
		return advice{}
	}
	rows := s.definingConstraints()
	shared := 0
	for shared < len(h.rows)-1 && h.rows[shared].form.Equal(rows[shared].form) && h.rows[shared].value.Cmp(rows[shared].value) == 0 {
		shared++
	}
	h.basis.Truncate(shared)
	for i := shared; i < len(rows) && !s.Env.Exhausted(s.deadline); i++ {
		h.rows = rows[:i+1]
		if h.basis.Pin(rows[i].form, rows[i].value) == echelon.Fractional {
			return h.separate(s, h.basis.Pivot(i))
		}
	}
	return advice{}
}

// definingConstraints returns the nonbasic variables, those least likely to
// leave first: equalities, then bounds by the bytes in their coefficients and by age.
func (s *search) definingConstraints() []defining {
	var fixed, bounded, loose []defining
	for v := range linear.Var(s.lp.Len()) {
		if s.lp.Basic(v) {
			continue
		}
		switch t, ok := s.tightBound(v, simplex.Upper); {
		case !ok:
			loose = append(loose, defining{tight{form: s.form(v), value: s.lp.Value(v).Real()}, v})
		case t.side == simplex.Upper && s.lp.AtBound(v, simplex.Lower):
			fixed = append(fixed, defining{t, v})
		default:
			bounded = append(bounded, defining{t, v})
		}
	}
	slices.SortStableFunc(bounded, func(a, b defining) int { return derive.Bits(a.form)/8 - derive.Bits(b.form)/8 })
	s.Env.Work += int64(s.lp.Len() + 30*len(s.Columns))
	return slices.Concat(fixed, bounded, loose)
}

// separate cuts off a fractional coordinate if its proof uses every inequality
// the right way round, and otherwise splits on it.
func (h *hermite) separate(s *search, pivot linear.Var) advice {
	form := h.basis.Form(pivot)
	if derive.Bits(form) > h.maxBits {
		return advice{}
	}
	var premises []derive.Premise
	for _, m := range h.basis.Multipliers([]echelon.Term{{Var: pivot, Coef: num.Whole(1)}}) {
		side := h.rows[m.Var].side
		if m.Coef.Sign() < 0 {
			side = side.Other()
		}
		t, ok := s.tightBound(h.rows[m.Var].v, side)
		if !ok || t.side != side || h.rows[m.Var].fact == 0 {
			if derive.Bits(form) > hermiteSplitBits {
				return advice{}
			}
			return advice{split: form}
		}
		premises = append(premises, derive.Premise{Fact: t.fact, Weight: m.Coef.Abs()})
	}
	return advice{cuts: []cut{{form, s.Sum(derive.Claim{Form: form, Value: h.basis.Value(pivot)}, premises)}}}
}
