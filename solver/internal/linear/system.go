package linear

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/num"
)

// Bound is one side of a Range; it is absent if Lit is 0. The checker's normal
// form of Lit is exactly F <= Value for an upper bound on F, and -F <= -Value
// for a lower one (< if Strict), so a Farkas multiplier for the bound is its
// multiplier in the certificate. A bound on an all-integer F is therefore whole
// and not strict. Lit is never an equality.
type Bound struct {
	Value  num.Rat
	Lit    format.Lit
	Order  int32 // when it was asserted; a later bound is retracted sooner
	Strict bool
}

// Present reports whether there is a bound.
func (b Bound) Present() bool { return b.Lit != 0 }

// Range is the pair of bounds on a column or row. They may contradict each other.
type Range struct{ Lower, Upper Bound }

// Fixed reports whether the range holds exactly one value.
func (r Range) Fixed() bool {
	return r.Lower.Present() && r.Upper.Present() && !r.Lower.Strict && !r.Upper.Strict &&
		r.Lower.Value.Cmp(r.Upper.Value) == 0
}

// Contains reports whether x lies in the range.
func (r Range) Contains(x num.Rat) bool {
	if r.Lower.Present() {
		if order := x.Cmp(r.Lower.Value); order < 0 || order == 0 && r.Lower.Strict {
			return false
		}
	}
	if r.Upper.Present() {
		if order := x.Cmp(r.Upper.Value); order > 0 || order == 0 && r.Upper.Strict {
			return false
		}
	}
	return true
}

// Column is an unknown. Its Term is a leaf of normal forms, and is of sort Int
// exactly if Integer is set. No two columns of a system have the same term.
type Column struct {
	Term    format.Term
	Integer bool
	Implied bool // a hint: an integer column that tends to be whole once the others are, and is no good to branch on
	Range
}

// Row bounds a primitive form that is not empty.
type Row struct {
	Form Form
	Range
}

// System is a conjunction of bounds. Engines read it and never change it.
// Where columns and rows share one index, the rows follow the columns.
type System struct {
	Columns []Column
	Rows    []Row
}

// Integral reports whether f ranges over integer columns only.
func (s *System) Integral(f Form) bool {
	for _, e := range f {
		if !s.Columns[e.Var].Integer {
			return false
		}
	}
	return true
}

// Len returns the number of columns and rows.
func (s *System) Len() int { return len(s.Columns) + len(s.Rows) }

// Size returns the number of columns, rows and coefficients, which is about the work of one pass.
func (s *System) Size() int64 {
	size := s.Len()
	for i := range s.Rows {
		size += len(s.Rows[i].Form)
	}
	return int64(size)
}

// Form returns the form of the column or row with the shared index i.
func (s *System) Form(i int) Form {
	if i < len(s.Columns) {
		return Unit(Var(i))
	}
	return s.Rows[i-len(s.Columns)].Form
}

// Range returns the range of the column or row with the shared index i.
func (s *System) Range(i int) *Range {
	if i < len(s.Columns) {
		return &s.Columns[i].Range
	}
	return &s.Rows[i-len(s.Columns)].Range
}

// Satisfied reports whether point is within every bound, and whole on the integer columns.
func (s *System) Satisfied(point []num.Rat) bool {
	for i := range s.Columns {
		if c := &s.Columns[i]; !c.Contains(point[i]) || c.Integer && !point[i].IsInt() {
			return false
		}
	}
	for i := range s.Rows {
		if r := &s.Rows[i]; !r.Contains(r.Form.Eval(point)) {
			return false
		}
	}
	return true
}

// Objective is a goal for the engines, which always minimise the primitive
// Form. The source's objective Term equals Scale*Form + Offset, so Scale is
// negative exactly if the source maximises. Scale is not 0, even if Form is empty.
type Objective struct {
	Form          Form
	Term          format.Term
	Scale, Offset num.Rat
}

// SourceValue returns the source's objective where Form has the given value.
func (o Objective) SourceValue(value num.Rat) num.Rat { return value.Mul(o.Scale).Add(o.Offset) }
