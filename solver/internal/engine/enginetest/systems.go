package enginetest

import (
	"slices"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// At returns a bound that is present, with a stand-in for its literal.
func At(value int64) linear.Bound { return linear.Bound{Value: num.Whole(value), Lit: 1} }

// Between returns the range from low to high.
func Between(low, high int64) linear.Range { return linear.Range{Lower: At(low), Upper: At(high)} }

// AtLeast returns the range from low on.
func AtLeast(low int64) linear.Range { return linear.Range{Lower: At(low)} }

// AtMost returns the range up to high.
func AtMost(high int64) linear.Range { return linear.Range{Upper: At(high)} }

// Form returns the form with a coefficient for each of the first columns.
func Form(coefs ...int64) linear.Form {
	entries := make([]linear.Entry, len(coefs))
	for v, c := range coefs {
		entries[v] = linear.Entry{Var: linear.Var(v), Coef: num.NewInt(c)}
	}
	return linear.NewForm(entries)
}

// Row returns a row with coprime coefficients.
func Row(r linear.Range, coefs ...int64) linear.Row {
	return linear.Row{Form: Form(coefs...), Range: r}
}

// System returns rows over free columns, with a letter for each: i for an integer, r for a real.
func System(sorts string, rows ...linear.Row) *linear.System {
	sys := &linear.System{Rows: rows}
	for _, letter := range sorts {
		sys.Columns = append(sys.Columns, linear.Column{Integer: letter == 'i'})
	}
	return sys
}

// Shape limits a random system.
type Shape struct {
	Columns, Rows int   // the most of each
	Coefficient   int64 // the largest magnitude
	Box           int64 // if not 0, each integer column has both bounds, within this magnitude
	Reals         bool  // whether some columns may be real
}

// Draw returns a random system. Its rows pass close to one fractional point,
// so the relaxation is mostly feasible, and about as often thin as not.
func Draw(t *rapid.T, shape Shape) *linear.System {
	sys := &linear.System{Columns: make([]linear.Column, rapid.IntRange(1, shape.Columns).Draw(t, "columns"))}
	reach := shape.Box
	if reach == 0 {
		reach = 6
	}
	near := make([]num.Rat, len(sys.Columns))
	for v := range sys.Columns {
		c := &sys.Columns[v]
		c.Integer = !shape.Reals || rapid.IntRange(0, 2).Draw(t, "sort") < 2
		near[v] = num.NewRat(rapid.Int64Range(-7*reach, 7*reach).Draw(t, "sevenths"), 7)
		floor, _ := near[v].Floor().Int64()
		ceiling, _ := near[v].Ceil().Int64()
		boxed := shape.Box != 0 && c.Integer
		if boxed || rapid.IntRange(0, 3).Draw(t, "lower") == 3 {
			c.Lower = At(floor - rapid.Int64Range(0, reach+floor).Draw(t, "below"))
		}
		if boxed || rapid.IntRange(0, 3).Draw(t, "upper") == 3 {
			c.Upper = At(ceiling + rapid.Int64Range(0, reach-ceiling).Draw(t, "above"))
		}
	}
	coefs := rapid.SliceOfN(rapid.Int64Range(-shape.Coefficient, shape.Coefficient), len(near), len(near))
	for range rapid.IntRange(1, shape.Rows).Draw(t, "rows") {
		if form, _ := Form(coefs.Draw(t, "coefficients")...).Primitive(); len(form) > 0 {
			sys.Rows = append(sys.Rows, linear.Row{Form: form, Range: drawRange(t, form.Eval(near), sys.Integral(form), shape.Coefficient)})
		}
	}
	return sys
}

func drawRange(t *rapid.T, value num.Rat, integral bool, spread int64) linear.Range {
	side := func(sign int64) linear.Bound {
		b := linear.Bound{Value: value.Add(num.NewRat(sign*rapid.Int64Range(0, 3*spread).Draw(t, "thirds"), 3)), Lit: 1}
		if integral {
			b.Value = b.Value.Round().Rat()
		} else {
			b.Strict = rapid.Bool().Draw(t, "strict")
		}
		return b
	}
	r := linear.Range{Lower: side(-1), Upper: side(1)}
	switch rapid.IntRange(0, 5).Draw(t, "kind") {
	case 0, 3:
		r.Lower = linear.Bound{}
	case 1:
		r.Upper = linear.Bound{}
	case 4:
		r.Lower.Strict = false
		r.Upper = r.Lower
	}
	return r
}

// BruteForce decides a system whose integer columns all have both bounds, by trying each of their values.
func BruteForce(sys *linear.System) linear.Status {
	lp, consistent := simplex.Load(sys)
	var extends func(v linear.Var) bool
	extends = func(v linear.Var) bool {
		if lp.Check(engine.Unlimited) != linear.Feasible {
			return false
		}
		skip := slices.IndexFunc(sys.Columns[v:], func(c linear.Column) bool { return c.Integer })
		if skip < 0 {
			return true
		}
		v += linear.Var(skip)
		for x := sys.Columns[v].Lower; sys.Columns[v].Contains(x.Value); x.Value = x.Value.Add(num.Whole(1)) {
			mark := lp.Mark()
			if lp.AssertBound(v, simplex.Lower, x) && lp.AssertBound(v, simplex.Upper, x) && extends(v+1) {
				return true
			}
			lp.Backtrack(mark)
		}
		return false
	}
	if consistent && extends(0) {
		return linear.Feasible
	}
	return linear.Infeasible
}
