package lp

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/padic"
	"github.com/linproof/linproof/solver/internal/num"
)

// resting returns the wanted nonbasic state if v has that bound, or else another.
func (p *program) resting(v int, wanted fsimplex.State) fsimplex.State {
	switch r := p.Range(v); {
	case r.Upper.Present() && (wanted == fsimplex.AtUpper || !r.Lower.Present()):
		return fsimplex.AtUpper
	case r.Lower.Present():
		return fsimplex.AtLower
	}
	return fsimplex.AtZero
}

// sideOf returns the side of its range on which a variable rests, or 0.
func sideOf(state fsimplex.State) int {
	switch state {
	case fsimplex.AtLower:
		return lower
	case fsimplex.AtUpper:
		return upper
	}
	return 0
}

func stateOf(side int) fsimplex.State {
	if side == lower {
		return fsimplex.AtLower
	}
	return fsimplex.AtUpper
}

// factored is a basis that is known to be regular. Only its kernel needs solving:
// the nonbasic rows over the basic columns.
type factored struct {
	*program
	basis  []fsimplex.State
	kernel *padic.Matrix
}

// factor factorises the search's basis, which it repairs if need be. It returns
// nil if it was stopped.
func (s *search) factor() *factored {
	count := 0
	s.eachKernelEntry(func(padic.Entry) { count++ })
	entries := make([]padic.Entry, 0, count)
	s.eachKernelEntry(func(e padic.Entry) { entries = append(entries, e) })
	kernel := padic.Factor(entries, len(s.Rows), s.n, s.repairs, s.env.Stop.Load)
	if kernel == nil {
		return nil
	}
	s.env.Work += kernel.Work + int64(s.entries/4+s.size)
	repaired := false
	for v, state := range s.basis {
		if v < s.n && state == fsimplex.Basic && !kernel.HasColumn(v) {
			s.basis[v], repaired = s.resting(v, fsimplex.AtLower), true
		} else if v >= s.n && state != fsimplex.Basic && !kernel.HasRow(v-s.n) {
			s.basis[v], repaired = fsimplex.Basic, true
		}
	}
	if repaired {
		s.repairs++
	}
	return &factored{s.program, s.basis, kernel}
}

func (s *search) eachKernelEntry(yield func(padic.Entry)) {
	for i := range s.Rows {
		if s.basis[s.n+i] != fsimplex.Basic {
			for _, e := range s.Rows[i].Form {
				if s.basis[e.Var] == fsimplex.Basic {
					yield(padic.Entry{Row: int32(i), Column: int32(e.Var), Value: e.Coef})
				}
			}
		}
	}
}

// vector has a fraction for each variable. It is void if the denominator is zero,
// which means that its computation was stopped.
type vector struct {
	of          []num.Int
	denominator num.Int
	work        int64
}

func (f *factored) vector(of []num.Int, solution *padic.Solution) vector {
	words := int64(solution.Denominator.BitLen() / 64)
	return vector{of, solution.Denominator, solution.Work + int64(f.entries+4*f.size)*(8+words)/16}
}

// extend returns the solution of the rows in which the nonbasic variables have the
// given values, and uses up that slice, which is zero on the basic ones.
func (f *factored) extend(values []num.Int) vector {
	var scratch products
	right := make([]num.Int, len(f.Rows))
	for i := range right {
		if f.basis[f.n+i] != fsimplex.Basic {
			right[i] = values[f.n+i].Sub(scratch.evaluate(f.Rows[i].Form, values))
		}
	}
	solution := f.kernel.Solve(right)
	if solution.Denominator.IsZero() {
		return vector{}
	}
	for v, state := range f.basis {
		switch {
		case state != fsimplex.Basic:
			values[v] = times(values[v], solution.Denominator)
		case v < f.n:
			values[v] = solution.Numerators[v]
		default:
			values[v] = scratch.evaluate(f.Rows[v-f.n].Form, values)
		}
	}
	return f.vector(values, &solution)
}

// reduce rewrites Σ costs[v]·x[v] in terms of the nonbasic variables. Among the
// rows, only basic ones may have a cost.
func (f *factored) reduce(costs []num.Int) vector {
	onColumns := f.substitute(num.NewInt(1), costs, 1, costs[f.n:], func(linear.Var) bool { return false })
	solution := f.kernel.SolveTransposed(onColumns)
	if solution.Denominator.IsZero() {
		return vector{}
	}
	isBasic := func(j linear.Var) bool { return f.basis[j] == fsimplex.Basic }
	reduced := f.substitute(solution.Denominator, onColumns, -1, solution.Numerators, isBasic)
	return f.vector(append(reduced, solution.Numerators...), &solution)
}

// farkas returns the identity that reduced minus costs is, where reduced is reduce(costs).
func farkas(costs []num.Int, reduced vector) []num.Int {
	multipliers := slices.Clone(reduced.of)
	for v, c := range costs {
		if !c.IsZero() {
			multipliers[v] = multipliers[v].Sub(c.Mul(reduced.denominator))
		}
	}
	return multipliers
}

// vertex is the point of a basis: real plus δ times delta.
type vertex struct {
	*program
	real, delta vector
}

func (f *factored) vertex() vertex {
	common := num.NewInt(1)
	for v, state := range f.basis {
		if side := sideOf(state); side != 0 {
			common = commonMultiple(common, f.bound(v, side).Value.Den())
		}
	}
	values, offsets, strict := make([]num.Int, f.size), make([]num.Int, f.size), false
	for v, state := range f.basis {
		if side := sideOf(state); side != 0 {
			b := f.bound(v, side)
			if values[v] = over(b.Value, common); b.Strict {
				offsets[v], strict = signed(powerOfTwo(f.unit[v]), side), true
			}
		}
	}
	x := vertex{f.program, f.extend(values), vector{of: offsets, denominator: num.NewInt(1)}}
	x.real.denominator = times(x.real.denominator, common)
	if strict {
		x.delta = f.extend(offsets)
	}
	return x
}

// gap is how far a vertex is inside a bound: real and delta are over divisor times
// the denominators of the vertex's two parts.
type gap struct{ real, delta, divisor num.Int }

func (g gap) sign() int {
	if g.real.IsZero() {
		return g.delta.Sign()
	}
	return g.real.Sign()
}

// gap returns the gap to a bound that is present.
func (x *vertex) gap(v, side int) gap {
	b := x.bound(v, side)
	g := gap{times(x.real.of[v], b.Value.Den()), signed(x.delta.of[v], side), b.Value.Den()}
	if !b.Value.IsZero() {
		g.real = g.real.Sub(times(b.Value.Num(), x.real.denominator))
	}
	if b.Strict {
		g.delta = g.delta.Sub(powerOfTwo(x.unit[v]).Mul(x.delta.denominator))
	}
	return gap{signed(g.real, side), times(g.delta, g.divisor), g.divisor}
}

// violations returns for each variable the side of the bound that it breaks, or 0.
// It returns nil if the vertex is feasible.
func (x *vertex) violations(basis []fsimplex.State) []int {
	var sides []int
	for v, state := range basis {
		for _, side := range [...]int{lower, upper} {
			if state == fsimplex.Basic && x.bound(v, side).Present() && x.gap(v, side).sign() < 0 {
				if sides == nil {
					sides = make([]int, x.size)
				}
				sides[v] = side
			}
		}
	}
	return sides
}

// point returns the columns of a feasible vertex for a δ that is small enough.
func (x *vertex) point() ([]num.Int, num.Int) {
	point := x.real.of[:x.n:x.n]
	if !slices.ContainsFunc(x.delta.of[:x.n], func(e num.Int) bool { return !e.IsZero() }) {
		return point, x.real.denominator
	}
	exponent := 0
	for v := range x.size {
		for _, side := range [...]int{lower, upper} {
			if x.bound(v, side).Present() {
				if g := x.gap(v, side); g.delta.Sign() < 0 {
					exponent = max(exponent, g.delta.BitLen()-g.real.BitLen()+1)
				}
			}
		}
	}
	factor := powerOfTwo(exponent)
	for j := range point {
		point[j] = times(point[j], factor).Add(x.delta.of[j])
	}
	return point, x.real.denominator.Mul(factor)
}
