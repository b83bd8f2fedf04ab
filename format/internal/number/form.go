package number

import "slices"

// Form is a sum of leaves, each named by its column in a Linearizer. The columns ascend, and the
// coefficients are coprime integers, of which the first is positive. They are in small if all fit,
// else in wide. A Form never changes.
type Form struct {
	Columns  []uint32
	Integral bool // every leaf is Int
	small    []int64
	wide     []Number
}

// Coefficient returns the coefficient on Columns[i].
func (f *Form) Coefficient(i int) Number {
	if f.wide != nil {
		return f.wide[i]
	}
	return Number{n: f.small[i]}
}

// Equal reports whether two forms of one Linearizer are the same sum.
func (f *Form) Equal(g *Form) bool {
	return f == g || slices.Equal(f.Columns, g.Columns) && slices.Equal(f.small, g.small) &&
		slices.EqualFunc(f.wide, g.wide, Number.Equal)
}

// SetCoefficients completes a new form. wide is nil if every coefficient is in small.
func SetCoefficients(f *Form, small []int64, wide []Number) {
	if f.wide = wide; wide == nil {
		f.small = small
	}
}
