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

// ranges returns how many columns and rows sys has.
func ranges(sys *linear.System) int { return len(sys.Columns) + len(sys.Rows) }

// formAt returns the form of the column or row with the shared index i.
func formAt(sys *linear.System, i int) linear.Form {
	if i < len(sys.Columns) {
		return linear.Unit(linear.Var(i))
	}
	return sys.Rows[i-len(sys.Columns)].Form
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
	for i := range ranges(sys) {
		r := centres.Range(i)
		if !r.Lower.Present() && !r.Upper.Present() {
			continue
		}
		form := formAt(sys, i)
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

// allCubes returns a system with one more column, the half edge, whose real
// points are the cubes that fit into sys, and the face that each row stands for.
// The edge is at most 1, since a larger cube rounds no better.
func allCubes(sys *linear.System) (cubes *linear.System, half linear.Var, faces []face) {
	half = linear.Var(len(sys.Columns))
	cubes = &linear.System{Columns: make([]linear.Column, half+1)}
	cubes.Columns[half].Upper = linear.Bound{Value: num.NewRat(1, 2), Lit: present}
	for i := range ranges(sys) {
		form, r := formAt(sys, i), sys.Range(i)
		reach := norm(sys, form)
		add := func(lower bool, coef num.Int, r linear.Range) {
			row := linear.Row{Form: form, Range: r}
			if !coef.IsZero() {
				row.Form = append(slices.Clip(form), linear.Entry{Var: half, Coef: coef})
			}
			cubes.Rows, faces = append(cubes.Rows, row), append(faces, face{i, lower})
		}
		if r.Lower.Present() {
			add(true, reach.Neg(), linear.Range{Lower: r.Lower})
		}
		if r.Upper.Present() {
			add(false, reach, linear.Range{Upper: r.Upper})
		}
	}
	return cubes, half, faces
}
