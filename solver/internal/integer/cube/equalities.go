package cube

import (
	"github.com/linproof/linproof/solver/internal/integer/echelon"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func hasEquation(sys *linear.System) bool {
	for i := range sys.Len() {
		if sys.Range(i).Fixed() {
			return true
		}
	}
	return false
}

// flatten returns sys with the given faces made equations, or nil if no point
// of sys lies on one of them.
func flatten(sys *linear.System, faces []face) *linear.System {
	flat := clone(sys)
	for _, f := range faces {
		r := flat.Range(f.index)
		value := sys.Range(f.index).Upper.Value
		if f.lower {
			value = sys.Range(f.index).Lower.Value
		}
		if !r.Contains(value) {
			return nil
		}
		*r = only(value)
	}
	return flat
}

// findInSubspace solves the equations of sys, which may be nil for an empty
// system, and looks for a point in the coordinates that they leave free.
func (s search) findInSubspace(sys *linear.System) ([]num.Rat, bool) {
	if sys == nil {
		return nil, false
	}
	basis := s.solveEquations(sys)
	if basis == nil {
		return nil, false
	}
	rest, coordinates := s.restrict(sys, basis)
	if rest == nil {
		return nil, false
	}
	point, found := s.find(rest)
	if !found {
		return nil, false
	}
	free := make([]num.Rat, basis.Len())
	for column, v := range coordinates {
		free[v] = point[column]
	}
	return basis.Point(free), true
}

// solveEquations returns nil if the equations have no mixed-integer solution.
func (s search) solveEquations(sys *linear.System) *echelon.Basis {
	integer := make([]bool, len(sys.Columns))
	for v := range integer {
		integer[v] = sys.Columns[v].Integer
	}
	basis := echelon.New(s.env, integer)
	for i := range sys.Rows {
		basis.Spare(sys.Rows[i].Form)
	}
	for i := range sys.Len() {
		if r := sys.Range(i); r.Fixed() {
			verdict := basis.Pin(sys.Form(i), r.Lower.Value)
			if verdict == echelon.Fractional || verdict == echelon.Contradictory || s.env.Exhausted(s.deadline) {
				return nil
			}
		}
	}
	return basis
}

// restrict returns the inequalities of sys over the free coordinates, and the
// coordinate of each of their columns; or nil if the equations violate one.
func (s search) restrict(sys *linear.System, basis *echelon.Basis) (rest *linear.System, coordinates []linear.Var) {
	rest = &linear.System{}
	column := make([]linear.Var, basis.Len())
	for v := range linear.Var(basis.Len()) {
		if basis.IsFree(v) {
			column[v] = linear.Var(len(coordinates))
			coordinates = append(coordinates, v)
			rest.Columns = append(rest.Columns, linear.Column{Integer: basis.IsInteger(v)})
		}
	}
	for i := range sys.Len() {
		r := *sys.Range(i)
		if r.Fixed() || !r.Lower.Present() && !r.Upper.Present() {
			continue
		}
		x := basis.Express(sys.Form(i))
		if len(x.Free) == 0 && !r.Contains(x.Offset) || s.env.Exhausted(s.deadline) {
			return nil, nil
		}
		if len(x.Free) == 0 {
			continue
		}
		for k := range x.Free {
			x.Free[k].Var = column[x.Free[k].Var]
		}
		r.Lower.Value, r.Upper.Value = r.Lower.Value.Quo(x.Scale), r.Upper.Value.Quo(x.Scale)
		rest.Restrict(linear.NewForm(x.Free), r, x.Offset.Quo(x.Scale))
	}
	return rest, coordinates
}
