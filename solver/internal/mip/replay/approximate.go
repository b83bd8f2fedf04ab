package replay

import (
	"math"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const (
	maxCoefficient = 1e60
	maxBound       = 1e20 // a guide takes a larger one to be infinite
)

// scaledRow returns a row with no bounds, and a unit that suits floating point.
func scaledRow(form linear.Form) *row {
	r := newRow(form, 1)
	if least := r.norm; least > 1 && least < maxCoefficient {
		for _, e := range form {
			least = min(least, math.Abs(e.Coef.Float64()))
		}
		r.unit = guide.UnitFor(least, r.norm)
	}
	return r
}

// approximateRange returns a pair of bounds, times unit, as a guide sees them.
func approximateRange(lower, upper *fact, unit float64) (float64, float64) {
	convert := func(f *fact, outward float64) float64 {
		if f == nil || !(math.Abs(f.approx*unit) < maxBound) {
			return math.Inf(int(outward))
		}
		return f.approx * unit
	}
	return convert(lower, -1), convert(upper, 1)
}

func (r *Replay) approximateRow(exact *row, id int) guide.Row {
	approx := guide.Row{
		Index: make([]int32, len(exact.form)), Value: make([]float64, len(exact.form)),
		Unit: exact.unit, Integral: r.sys.Integral(exact.form), ID: int32(id),
	}
	for k, e := range exact.form {
		approx.Index[k], approx.Value[k] = int32(e.Var), e.Coef.Float64()*exact.unit
	}
	approx.Lower, approx.Upper = approximateRange(exact.lower, exact.upper, exact.unit)
	return approx
}

// approximate returns the rows and bounds in force, or nil if floating point cannot hold them.
// Strict bounds count as closed, which keeps the guide's refutations valid.
func (r *Replay) approximate() *guide.Problem {
	n := len(r.sys.Columns)
	p := &guide.Problem{Lower: make([]float64, n), Upper: make([]float64, n), Integer: make([]bool, n), Rows: make([]guide.Row, len(r.rows))}
	p.Implied = make([]bool, n)
	for j := range n {
		p.Lower[j], p.Upper[j] = approximateRange(r.bounds[2*j], r.bounds[2*j+1], 1)
		p.Integer[j], p.Implied[j] = r.sys.Columns[j].Integer, r.sys.Columns[j].Implied
	}
	for i, row := range r.rows {
		if row.norm >= maxCoefficient {
			return nil
		}
		p.Rows[i] = r.approximateRow(row, i)
	}
	if r.objectiveRow.norm >= maxCoefficient {
		return nil
	}
	p.Objective = r.approximateRow(r.objectiveRow, int(guide.ObjectiveID))
	return p
}
