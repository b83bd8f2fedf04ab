package cuts

import "math"

// Gomory looks for a cut from a row of the basis inverse, whose basic variable
// is an integer column. A dense cut is dropped. It reports whether it has found one.
func (s *Separator) Gomory(rows []int32, weights []float64) bool {
	if s.combine(&s.equation.combination, rows, weights); !s.measure(true) {
		return false
	}
	_, _, ok := s.equation.fraction(1, leastGomoryFraction)
	return ok && s.round(1, s.maxTableauLength())
}

// TableauMIR is Gomory with the choices that MIR has: of variable bounds, of a divisor and of
// the bounds to measure from. That finds covers of a knapsack which is spread over many rows.
func (s *Separator) TableauMIR(rows []int32, weights []float64) bool {
	a := s.aggregation()
	a.maxLength, a.integerRows = s.maxTableauLength(), true
	s.combine(&a.sum, rows, weights)
	found := a.roundWith(1, false)
	return a.roundWith(-1, false) || found
}

func (s *Separator) maxTableauLength() int { return 100 + len(s.lower)/5 }

func (s *Separator) combine(sum *combination, rows []int32, weights []float64) {
	sum.clear()
	for k, i := range rows {
		if math.Abs(weights[k]) > 1e-11 {
			s.include(sum, i, weights[k])
		}
	}
}
