package replay

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Incumbent returns the best point, or nil, and its objective.
func (r *Replay) Incumbent() ([]num.Rat, num.Rat) { return r.best, r.bestValue }

// BestPoint implements guide.Host.
func (r *Replay) BestPoint() []float64 {
	if r.best == nil {
		return nil
	}
	return approximatePoint(r.best)
}

// Offer implements guide.Host.
func (r *Replay) Offer(point []float64) bool {
	if len(point) != len(r.sys.Columns) {
		return false
	}
	rounded := make([]num.Rat, len(point))
	for j, x := range point {
		switch x = math.Round(x); {
		case !r.sys.Columns[j].Integer:
		case math.Abs(x) < 1<<62:
			rounded[j] = num.Whole(int64(x))
		default:
			r.counts[pointsRejected]++
			return false
		}
	}
	return !r.sameIntegers(rounded) && r.improve(rounded, point)
}

// sameIntegers reports whether a point differs from the best only in its real columns.
func (r *Replay) sameIntegers(point []num.Rat) bool {
	for j, x := range r.best {
		if r.sys.Columns[j].Integer && x.Cmp(point[j]) != 0 {
			return false
		}
	}
	return r.best != nil
}

// Improve gives the real columns of a point their best values, and makes it the
// best point if it then satisfies the system and beats the last.
func (r *Replay) Improve(point []num.Rat) bool { return r.improve(point, approximatePoint(point)) }

func approximatePoint(point []num.Rat) []float64 {
	near := make([]float64, len(point))
	for j, x := range point {
		near[j] = x.Float64()
	}
	return near
}

// improve is Improve, with approximate values for the real columns.
func (r *Replay) improve(point []num.Rat, near []float64) bool {
	point, value, attained := r.repair(point, near)
	order := value.Cmp(r.bestValue)
	better := r.best == nil || order < 0 || order == 0 && attained && !r.attained
	if point == nil || !better || !r.sys.Satisfied(point) {
		r.counts[pointsRejected]++
		return false
	}
	r.counts[pointsAccepted]++
	r.best, r.bestValue, r.attained = point, value, attained
	r.lowerCutoff(value, attained)
	r.allowGap()
	return true
}

// repair solves for the real columns, with the integer ones as they are in point.
// It returns nil if it cannot, and otherwise the infimum of the objective too.
func (r *Replay) repair(point []num.Rat, near []float64) (_ []num.Rat, infimum num.Rat, attained bool) {
	point = slices.Clone(point)
	var rest linear.System
	var reals []int
	position := make([]linear.Var, len(point))
	for j, c := range r.sys.Columns {
		if !c.Integer {
			position[j], reals, rest.Columns = linear.Var(len(reals)), append(reals, j), append(rest.Columns, c)
		}
	}
	divide := func(form linear.Form) (part linear.Form, constant num.Rat) {
		for _, e := range form {
			if !r.sys.Columns[e.Var].Integer {
				part = append(part, linear.Entry{Var: position[e.Var], Coef: e.Coef})
			} else if !point[e.Var].IsZero() {
				constant = constant.Add(point[e.Var].MulInt(e.Coef))
			}
		}
		r.env.Work += 2 * int64(len(form))
		return part, constant
	}
	for _, row := range r.sys.Rows {
		part, constant := divide(row.Form)
		if len(part) > 0 {
			rest.Restrict(part, row.Range, constant)
		} else if !row.Contains(constant) {
			return nil, infimum, false
		}
	}
	objective, constant := divide(r.objective.Form)
	if len(reals) == 0 {
		return point, constant, true
	}
	if r.pointBasis == nil {
		start := make([]float64, len(reals))
		for k, j := range reals {
			start[k] = near[j]
		}
		r.pointBasis = basisAt(&rest, start)
	}
	result := lp.Solver{Start: r.pointBasis, Budget: r.remaining()}.Solve(r.env, &rest, objective)
	if result.Point == nil || result.Status == linear.Infeasible || result.Status == linear.Unknown {
		return nil, infimum, false
	}
	r.pointBasis = result.Basis
	for k, j := range reals {
		point[j] = num.Ratio(result.Point[k], result.Denominator)
	}
	if result.Status == linear.Unbounded {
		r.ray = make([]num.Rat, len(point))
		for k, j := range reals {
			r.ray[j] = result.Ray[k].Rat()
		}
	}
	return point, constant.Add(result.Infimum), result.Status == linear.Optimal
}

// basisAt guesses the basis of an approximate vertex: what is at no bound is basic.
// At a degenerate vertex that is too little, and the simplex method makes up the rest.
func basisAt(sys *linear.System, point []float64) []fsimplex.State {
	basis := make([]fsimplex.State, 0, len(sys.Columns)+len(sys.Rows))
	place := func(bounds *linear.Range, x, size float64) {
		at := func(b *linear.Bound) bool { return b.Present() && math.Abs(b.Value.Float64()-x) <= 1e-9*size }
		state := fsimplex.Basic
		if at(&bounds.Lower) {
			state = fsimplex.AtLower
		} else if at(&bounds.Upper) {
			state = fsimplex.AtUpper
		}
		basis = append(basis, state)
	}
	for j, x := range point {
		place(&sys.Columns[j].Range, x, 1+math.Abs(x))
	}
	for i := range sys.Rows {
		activity, size := 0.0, 0.0
		for _, e := range sys.Rows[i].Form {
			coef := e.Coef.Float64()
			activity, size = activity+coef*point[e.Var], size+math.Abs(coef)*(1+math.Abs(point[e.Var]))
		}
		place(&sys.Rows[i].Range, activity, size)
	}
	return basis
}

func (r *Replay) remaining() int64 { return max(r.deadline-r.env.Work, 1) }
