package lp

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// program is a system with an objective. Variable n+i is the value of row i.
type program struct {
	*linear.System
	objective linear.Form
	n, size   int // columns; all variables
	entries   int
	// A variable is measured in units of 2^unit[v], which bring a row's largest
	// coefficient near 1. The guide sees these units, and a strict bound is
	// tightened by δ of them. The objective has costUnit.
	unit     []int
	costUnit int
}

func newProgram(sys *linear.System, objective linear.Form) *program {
	n := len(sys.Columns)
	p := &program{System: sys, objective: objective, n: n, size: n + len(sys.Rows), unit: make([]int, n+len(sys.Rows))}
	for i := range sys.Rows {
		longest := 1
		for _, e := range sys.Rows[i].Form {
			longest = max(longest, e.Coef.BitLen())
		}
		p.unit[n+i] = longest - 1
		p.entries += len(sys.Rows[i].Form)
	}
	for _, e := range objective {
		p.costUnit += e.Coef.BitLen() - 1
	}
	p.costUnit /= max(len(objective), 1)
	return p
}

// crossed returns a variable whose range is empty, or -1.
func (p *program) crossed() int {
	for v := range p.size {
		if r := p.Range(v); r.Lower.Present() && r.Upper.Present() {
			if order := r.Lower.Value.Cmp(r.Upper.Value); order > 0 || order == 0 && (r.Lower.Strict || r.Upper.Strict) {
				return v
			}
		}
	}
	return -1
}

// The two sides of a range are named by the sign of a multiplier that draws on them.
const lower, upper = 1, -1

func drawnOn(r *linear.Range, side int) *linear.Bound {
	if side == lower {
		return &r.Lower
	}
	return &r.Upper
}

func (p *program) bound(v, side int) *linear.Bound { return drawnOn(p.Range(v), side) }

// costs returns the objective as a coefficient for each variable.
func (p *program) costs() []num.Int {
	costs := make([]num.Int, p.size)
	for _, e := range p.objective {
		costs[e.Var] = e.Coef
	}
	return costs
}

// substitute returns the coefficients on the columns of factor·Σ own[j]·x[j] +
// sign·Σ rows[i]·row i. Columns for which skip holds get zero.
func (p *program) substitute(factor num.Int, own []num.Int, sign int, rows []num.Int, skip func(j linear.Var) bool) []num.Int {
	sums := make([]sum, p.n)
	var scratch products
	for i, y := range rows {
		if y.IsZero() {
			continue
		}
		if sign < 0 {
			y = y.Neg()
		}
		for _, e := range p.Rows[i].Form {
			if !skip(e.Var) {
				sums[e.Var].add(e.Coef, y, &scratch)
			}
		}
	}
	result := make([]num.Int, p.n, p.size)
	for j := range sums {
		if !skip(linear.Var(j)) {
			sums[j].add(own[j], factor, &scratch)
			result[j] = sums[j].total(&scratch)
		}
	}
	return result
}

// provenBound returns the least value that the bounds allow Σ multipliers[v]·x[v],
// and whether strict bounds keep it above that. ok is false if it has no least value.
func (p *program) provenBound(multipliers []num.Int) (numerator, denominator num.Int, strict, ok bool) {
	denominator = num.NewInt(1)
	for v, m := range multipliers {
		if !m.IsZero() {
			b := p.bound(v, m.Sign())
			if !b.Present() {
				return numerator, denominator, false, false
			}
			denominator, strict = commonMultiple(denominator, b.Value.Den()), strict || b.Strict
		}
	}
	var total sum
	var scratch products
	for v, m := range multipliers {
		if !m.IsZero() {
			total.add(over(p.bound(v, m.Sign()).Value, denominator), m, &scratch)
		}
	}
	return total.total(&scratch), denominator, strict, true
}

// refutes reports whether the bounds keep Σ multipliers[v]·x[v] above zero.
func (p *program) refutes(multipliers []num.Int) bool {
	bound, _, strict, ok := p.provenBound(multipliers)
	return ok && (bound.Sign() > 0 || bound.IsZero() && strict)
}
