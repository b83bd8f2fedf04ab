package lp

import (
	"math"
	"math/bits"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// simpleFractions guesses, by continued fractions, a small common denominator for
// the given numbers. It returns nil if there seems to be none.
func simpleFractions(values []float64) (numerators []num.Int, denominator num.Int) {
	const largestDenominator, largestNumerator = 1 << 22, 1 << 46
	common := 1.0
	for _, value := range values {
		x := math.Abs(value) * common
		if !(x < largestNumerator) {
			return nil, denominator
		}
		tolerance := 1e-10*common + 1e-12*x
		// previous and current are the denominators of successive convergents.
		previous, current := 0.0, 1.0
		for rest := x; math.Abs(x*current-math.Round(x*current)) > tolerance*current; {
			rest = 1 / (rest - math.Floor(rest))
			if previous, current = current, math.Floor(rest)*current+previous; !(current*common <= largestDenominator) {
				return nil, denominator
			}
		}
		common *= current
	}
	numerators = make([]num.Int, len(values))
	for i, value := range values {
		if numerators[i] = nearest(value * common); math.Abs(value*common) > largestNumerator {
			return nil, denominator
		}
	}
	return numerators, nearest(common)
}

// nearest rounds x to an integer; it returns zero for what is not a number.
func nearest(x float64) num.Int {
	switch size := math.Abs(x); {
	case size < 1<<62:
		return num.NewInt(int64(math.Round(x)))
	case size <= math.MaxFloat64:
		return num.FromFloat(x).Num()
	}
	return num.Int{}
}

// satisfied reports whether the columns' values point/denominator meet every bound.
func (s *search) satisfied(point []num.Int, denominator num.Int) bool {
	s.env.Work += int64(s.entries/2 + 4*s.size)
	var scratch products
	for v := range s.size {
		var x num.Int
		if v < s.n {
			x = point[v]
		} else {
			x = scratch.evaluate(s.Rows[v-s.n].Form, point)
		}
		for _, side := range [...]int{lower, upper} {
			if b := s.bound(v, side); b.Present() {
				if room := side * times(x, b.Value.Den()).Cmp(times(b.Value.Num(), denominator)); room < 0 || room == 0 && b.Strict {
					return false
				}
			}
		}
	}
	return true
}

// complete extends multipliers of the rows to the columns, so that the whole
// combination is weight times the objective. What rounding left over in a column
// thus falls to its bounds.
func (s *search) complete(rows []num.Int, weight num.Int) []num.Int {
	s.env.Work += int64(s.entries/2 + s.size)
	return append(s.substitute(weight, s.costs(), -1, rows, func(linear.Var) bool { return false }), rows...)
}

// rowMultipliers converts the guide's multipliers from the rows' units, dropping any
// that is enormous or would draw on a missing bound.
func (s *search) rowMultipliers(multipliers []float64, exponent int) []float64 {
	rows := make([]float64, len(s.Rows))
	for i, y := range multipliers[s.n:] {
		if v := s.n + i; y > 0 && s.bound(v, lower).Present() || y < 0 && s.bound(v, upper).Present() {
			rows[i] = math.Ldexp(y, exponent-s.unit[v])
		}
		if math.Abs(rows[i]) > enormous {
			rows[i] = 0
		}
	}
	return rows
}

// roundVertex tries whether the hint's point is made of simple fractions.
func (s *search) roundVertex() (Result, bool) {
	if len(s.hint.Values) != s.size {
		return Result{}, false
	}
	point, denominator := simpleFractions(s.hint.Values[:s.n])
	return s.feasibleAt(point, denominator), point != nil && s.satisfied(point, denominator)
}

// feasibleAt is the result for a point when there is no objective.
func (s *search) feasibleAt(point []num.Int, denominator num.Int) Result {
	return Result{Status: linear.Optimal, Point: point, Denominator: denominator, Multipliers: make([]num.Int, s.size), Weight: num.NewInt(1)}
}

// roundInterior asks the guide for a point that keeps away from every bound, and
// rounds it to a binary grid. That cannot work if a row is an equation.
func (s *search) roundInterior() (Result, bool) {
	const marginBits = 18
	longest := 0
	for i := range s.Rows {
		if longest = max(longest, len(s.Rows[i].Form)); s.Rows[i].Fixed() {
			return Result{}, false
		}
	}
	s.setBounds(s.relaxed, margins{1.0 / (1 << marginBits), 1.0 / (1 << marginBits)}, s.position)
	hint := s.guide.Solve(s.relaxed, s.basis)
	if hint.Status != fsimplex.Optimal || len(hint.Values) != s.size {
		return Result{}, false
	}
	gridBits := marginBits + 1 + bits.Len(uint(longest))
	others := num.NewInt(1)
	for j := range s.Columns {
		if c := &s.Columns[j]; c.Fixed() {
			others = commonMultiple(others, c.Lower.Value.Den())
		}
	}
	point, denominator := make([]num.Int, s.n), others.Mul(powerOfTwo(gridBits))
	for j := range point {
		if c := &s.Columns[j]; c.Fixed() {
			point[j] = over(c.Lower.Value, denominator)
		} else {
			point[j] = times(nearest(math.Ldexp(hint.Values[j], gridBits)), others)
		}
	}
	return s.feasibleAt(point, denominator), s.satisfied(point, denominator)
}

// roundFarkas rounds the hint's multipliers, and tries whether the bounds of the columns absorb the error.
func (s *search) roundFarkas() (Result, bool) {
	const precision = 44
	rows, _ := s.binaryFractions(s.rowMultipliers(s.hint.Multipliers, 0), precision)
	multipliers := s.complete(rows, num.Int{})
	return Result{Status: linear.Infeasible, Multipliers: multipliers}, s.refutes(multipliers)
}

// binaryFractions rounds multipliers of the rows, with so many bits for the greatest, to whole
// multiples of 2^-exponent.
func (s *search) binaryFractions(rows []float64, precision int) (rounded []num.Int, exponent int) {
	greatest := math.MinInt32 // the exponent of the multiplier that matters most, in its row's units
	widest := 0
	for i, y := range rows {
		if y != 0 {
			greatest, widest = max(greatest, math.Ilogb(y)+s.unit[s.n+i]), max(widest, s.unit[s.n+i])
		}
	}
	rounded = make([]num.Int, len(rows))
	if greatest == math.MinInt32 {
		return rounded, 0
	}
	for i, y := range rows {
		if unit := s.unit[s.n+i]; y != 0 {
			rounded[i] = times(nearest(math.Ldexp(y, precision-greatest+unit)), powerOfTwo(widest-unit))
		}
	}
	return rounded, precision - greatest + widest
}
