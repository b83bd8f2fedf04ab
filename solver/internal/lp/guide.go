package lp

import (
	"math"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// Guide is a floating-point solver. Within one exact solve, all the problems that
// it is given have the same rows, and a cost for every variable.
type Guide interface {
	// Solve optimises from the basis start, or from one of its choice if that is nil.
	Solve(p *fsimplex.Problem, start []fsimplex.State) Hint
}

// Hint is what a guide believes, by variable. Any part may be missing or wrong.
type Hint struct {
	Status fsimplex.Status
	Basis  []fsimplex.State
	Values []float64
	// Multipliers are the reduced costs or, with Infeasible, the Farkas combination.
	Multipliers []float64
	Ray         []float64
}

// relax returns the program in floating point, in its units, without bounds yet.
func (p *program) relax() *fsimplex.Problem {
	relaxed := &fsimplex.Problem{
		Columns: p.n,
		Cost:    make([]float64, p.size), Lower: make([]float64, p.size), Upper: make([]float64, p.size),
		Start: make([]int32, 1, len(p.Rows)+1), Index: make([]int32, 0, p.entries), Value: make([]float64, 0, p.entries),
	}
	one := num.NewInt(1)
	for i := range p.Rows {
		factor := math.Ldexp(1, -p.unit[p.n+i])
		for _, e := range p.Rows[i].Form {
			word, small := e.Coef.Int64()
			value := float64(word) * factor
			if !small {
				value = scaled(e.Coef, one, -p.unit[p.n+i])
			}
			relaxed.Index, relaxed.Value = append(relaxed.Index, int32(e.Var)), append(relaxed.Value, value)
		}
		relaxed.Start = append(relaxed.Start, int32(len(relaxed.Index)))
	}
	for _, e := range p.objective {
		relaxed.Cost[e.Var] = clamp(scaled(e.Coef, one, -p.costUnit), enormous)
	}
	return relaxed
}

// enormous keeps the guide's numbers, and their squares, finite.
const enormous = 1e100

func clamp(x, limit float64) float64 { return max(-limit, min(x, limit)) }

// margins tell by how many units the guide sees strict and other bounds tightened.
type margins struct{ strict, weak float64 }

// setBounds gives relaxed the bounds that position computes, less margins.
func (p *program) setBounds(relaxed *fsimplex.Problem, m margins, position func(v, side int) float64) {
	for v := range p.size {
		r := p.Range(v)
		low, high := math.Inf(-1), math.Inf(1)
		if r.Lower.Present() {
			low = position(v, lower)
		}
		if r.Upper.Present() {
			high = max(low, position(v, upper))
		}
		margin := func(b *linear.Bound) float64 {
			if b.Strict {
				return min(m.strict, (high-low)/4)
			}
			return min(m.weak, (high-low)/4)
		}
		relaxed.Lower[v], relaxed.Upper[v] = low+margin(&r.Lower), high-margin(&r.Upper)
	}
}

// position returns a bound in floating point.
func (p *program) position(v, side int) float64 {
	value := p.bound(v, side).Value
	if value.IsZero() {
		return 0
	}
	return clamp(scaled(value.Num(), value.Den(), -p.unit[v]), enormous)
}
