// Package linear is what the engines share: linear forms, conjunctions of
// bounds on them, and the outcome of deciding one.
package linear

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/num"
)

// Var is the index of a column.
type Var int32

// Entry is one summand of a Form.
type Entry struct {
	Var  Var
	Coef num.Int
}

// Form is a sum of columns with integer coefficients. Entries are sorted by
// column and none is zero. A form is primitive if its coefficients are coprime.
// Methods leave their receiver unchanged.
type Form []Entry

// NewForm sorts entries in place, and merges those of one column.
func NewForm(entries []Entry) Form {
	ready := 0
	for ready < len(entries) && !entries[ready].Coef.IsZero() && (ready == 0 || entries[ready-1].Var < entries[ready].Var) {
		ready++
	}
	if ready == len(entries) {
		return entries
	}
	slices.SortFunc(entries, func(a, b Entry) int { return int(a.Var - b.Var) })
	merged := entries[:0]
	for _, e := range entries {
		if last := len(merged) - 1; last >= 0 && merged[last].Var == e.Var {
			e.Coef, merged = e.Coef.Add(merged[last].Coef), merged[:last]
		}
		if !e.Coef.IsZero() {
			merged = append(merged, e)
		}
	}
	return merged
}

// Unit returns the form that is the column v.
func Unit(v Var) Form { return Form{{v, num.NewInt(1)}} }

// Coef returns the coefficient of v.
func (f Form) Coef(v Var) num.Int {
	if i, found := slices.BinarySearchFunc(f, v, func(e Entry, v Var) int { return int(e.Var - v) }); found {
		return f[i].Coef
	}
	return num.Int{}
}

// Scale returns k*f, for k other than 0.
func (f Form) Scale(k num.Int) Form {
	scaled := make(Form, len(f))
	for i, e := range f {
		scaled[i] = Entry{e.Var, e.Coef.Mul(k)}
	}
	return scaled
}

// Neg returns -f.
func (f Form) Neg() Form { return f.Scale(num.NewInt(-1)) }

// Combine returns a*f + b*g.
func Combine(a num.Int, f Form, b num.Int, g Form) Form {
	sum := make(Form, 0, len(f)+len(g))
	for len(f) > 0 || len(g) > 0 {
		var e Entry
		switch {
		case len(g) == 0 || len(f) > 0 && f[0].Var < g[0].Var:
			e, f = Entry{f[0].Var, f[0].Coef.Mul(a)}, f[1:]
		case len(f) == 0 || g[0].Var < f[0].Var:
			e, g = Entry{g[0].Var, g[0].Coef.Mul(b)}, g[1:]
		default:
			e, f, g = Entry{f[0].Var, f[0].Coef.Mul(a).Add(g[0].Coef.Mul(b))}, f[1:], g[1:]
		}
		if !e.Coef.IsZero() {
			sum = append(sum, e)
		}
	}
	return sum
}

// Content returns the gcd of the coefficients, or 0 for the empty form.
func (f Form) Content() num.Int {
	var divisor num.Int
	for _, e := range f {
		if divisor = divisor.GCD(e.Coef); divisor.IsOne() {
			break
		}
	}
	return divisor
}

// Primitive returns f divided by its content, and that divisor (1 for the empty form).
func (f Form) Primitive() (Form, num.Int) {
	divisor := f.Content()
	if divisor.IsOne() || len(f) == 0 {
		return f, num.NewInt(1)
	}
	divided := make(Form, len(f))
	for i, e := range f {
		divided[i] = Entry{e.Var, e.Coef.Quo(divisor)}
	}
	return divided, divisor
}

// Equal reports whether f and g are the same sum.
func (f Form) Equal(g Form) bool {
	return slices.EqualFunc(f, g, func(a, b Entry) bool { return a.Var == b.Var && a.Coef.Cmp(b.Coef) == 0 })
}

// Hash returns a digest on which equal forms agree.
func (f Form) Hash() uint64 {
	var hash uint64
	for _, e := range f {
		hash = (hash ^ uint64(e.Var)<<32 ^ e.Coef.Hash()) * 0x9e3779b97f4a7c15
		hash ^= hash >> 29
	}
	return hash
}

// Eval returns the value of f at a point.
func (f Form) Eval(point []num.Rat) num.Rat {
	var sum num.Rat
	for _, e := range f {
		sum = sum.Add(point[e.Var].MulInt(e.Coef))
	}
	return sum
}
