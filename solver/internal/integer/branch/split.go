package branch

import (
	"math"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// fractional returns the integer column to split on, or -1 if all are whole:
// the one with the narrowest range, and then the furthest from an integer.
func (s *search) fractional() linear.Var {
	best, narrowest, furthest := linear.Var(-1), 0.0, 0.0
	for v := range linear.Var(len(s.Columns)) {
		if !s.Columns[v].Integer {
			continue
		}
		value := s.lp.Value(v)
		if value.IsInt() {
			continue
		}
		width, x := math.Inf(1), value.Float64()
		if low, high := s.lp.Place(v, simplex.Lower), s.lp.Place(v, simplex.Upper); low != 0 && high != 0 {
			width = s.lp.At(high).Value.Float64() - s.lp.At(low).Value.Float64()
		}
		if gap := math.Abs(x - math.Round(x)); best < 0 || width < narrowest || width == narrowest && gap > furthest {
			best, narrowest, furthest = v, width, gap
		}
	}
	s.Env.Work += int64(2 * len(s.Columns))
	return best
}

// wideSplitPoint returns where to split f, whose value is just above floor, so that a
// path holds only as many splits on f as its range has bits: at the middle of a
// finite range, and otherwise twice as far out as the value.
func (s *search) wideSplitPoint(f linear.Form, floor num.Int) num.Int {
	v, negated := s.variable(f)
	low, high := s.lp.Place(v, simplex.Lower), s.lp.Place(v, simplex.Upper)
	switch {
	case low != 0 && high != 0:
		sum := s.lp.At(low).Value.Floor().Add(s.lp.At(high).Value.Floor())
		if negated {
			sum = sum.Neg()
		}
		return sum.FloorDiv(num.NewInt(2))
	case low == 0 && high == 0:
		return floor
	}
	reach := floor.Abs().Mul(num.NewInt(2)).Add(num.NewInt(2))
	if (low == 0) != negated {
		return reach.Neg()
	}
	return reach
}

// branch splits on f, or on a column if f is nil, and tries the nearer side first.
func (s *search) branch(f linear.Form) derive.Result {
	if f == nil {
		v := s.fractional()
		if v < 0 {
			return derive.Solved(s.point())
		}
		f = linear.Unit(v)
	}
	if s.depth >= s.maxDepth {
		return derive.Result{}
	}
	s.depth++
	defer func() { s.depth-- }()
	value := s.value(f)
	at := value.Floor()
	if s.depth > creepDepth+2*len(s.Columns) {
		at = s.wideSplitPoint(f, at)
	}
	var bounds [2]linear.Bound
	bounds[simplex.Upper], bounds[simplex.Lower] = s.Split(f, at)
	first := simplex.Upper
	if value.Real().Round().Cmp(at) > 0 {
		first = simplex.Lower
	}
	var refutations [2]*derive.Refutation
	for _, side := range [2]simplex.Side{first, first.Other()} {
		mark, notes := s.lp.Mark(), s.Ledger.Mark()
		var result derive.Result
		if s.assert(f, side, bounds[side]) {
			result = s.explore()
		} else {
			result = s.conflict()
		}
		s.lp.Backtrack(mark)
		if result.Status == linear.Unknown {
			s.Ledger.Forget(notes)
		} else if result.Status == linear.Feasible || !result.Refutation.Assumes(bounds[side].Lit) {
			return result
		}
		refutations[side] = result.Refutation
	}
	if refutations[0] == nil || refutations[1] == nil {
		return derive.Result{}
	}
	return derive.Refuted(derive.Join(bounds[simplex.Upper].Lit, refutations[simplex.Upper], refutations[simplex.Lower]))
}
