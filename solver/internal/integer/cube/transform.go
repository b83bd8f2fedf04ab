package cube

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// present stands for the literal of a bound that no proof will mention.
const present = 1

func only(value num.Rat) linear.Range {
	b := linear.Bound{Value: value, Lit: present}
	return linear.Range{Lower: b, Upper: b}
}

func clone(sys *linear.System) *linear.System {
	return &linear.System{Columns: slices.Clone(sys.Columns), Rows: slices.Clone(sys.Rows)}
}

// norm returns the 1-norm of form on the integer columns: within a cube of edge
// e, the form differs from its value at the centre by at most norm*e/2.
func norm(sys *linear.System, form linear.Form) num.Int {
	var sum num.Int
	for _, e := range form {
		if sys.Columns[e.Var].Integer {
			sum = sum.Add(e.Coef.Abs())
		}
	}
	return sum
}

// unitCentres returns the system whose real points are sure to round into sys,
// or nil if one of its ranges is plainly empty.
//
// These are the centres of the unit cubes, and a little more: at integer points,
// F <= b on an integer form says no more than F < b+1, which leaves more room.
func unitCentres(sys *linear.System) *linear.System {
	centres := clone(sys)
	for i := range sys.Len() {
		r := centres.Range(i)
		if !r.Lower.Present() && !r.Upper.Present() {
			continue
		}
		form := sys.Form(i)
		margin := num.Ratio(norm(sys, form), num.NewInt(2))
		if sys.Integral(form) {
			margin = margin.Sub(num.Whole(1))
			r.Lower.Strict, r.Upper.Strict = true, true
		}
		r.Lower.Value, r.Upper.Value = r.Lower.Value.Add(margin), r.Upper.Value.Sub(margin)
		if r.Lower.Present() && r.Upper.Present() && r.Lower.Value.Cmp(r.Upper.Value) >= 0 && !r.Fixed() {
			return nil
		}
	}
	return centres
}

// cubes is a system whose real points are the cubes that fit into another. Its
// columns are the centre and half the edge, and each row stands for one face.
type cubes struct {
	*linear.System
	half  linear.Var
	faces []face
}

// allCubes returns the cubes of sys with an edge up to 1: larger ones round no better.
func allCubes(sys *linear.System) cubes {
	c := cubes{System: &linear.System{Columns: make([]linear.Column, len(sys.Columns)+1)}, half: linear.Var(len(sys.Columns))}
	c.Columns[c.half].Upper = linear.Bound{Value: num.NewRat(1, 2), Lit: present}
	for i := range sys.Len() {
		form, r := sys.Form(i), sys.Range(i)
		reach := norm(sys, form)
		if r.Lower.Present() {
			c.add(face{i, true}, linear.Row{Form: form, Range: linear.Range{Lower: r.Lower}}, reach.Neg())
		}
		if r.Upper.Present() {
			c.add(face{i, false}, linear.Row{Form: form, Range: linear.Range{Upper: r.Upper}}, reach)
		}
	}
	return c
}

func (c *cubes) add(f face, row linear.Row, reach num.Int) {
	if !reach.IsZero() {
		row.Form = append(slices.Clip(row.Form), linear.Entry{Var: c.half, Coef: reach})
	}
	c.Rows, c.faces = append(c.Rows, row), append(c.faces, f)
}

func (c cubes) facesWhere(chosen func(row int) bool) (faces []face) {
	for row, f := range c.faces {
		if chosen(row) {
			faces = append(faces, f)
		}
	}
	return faces
}
