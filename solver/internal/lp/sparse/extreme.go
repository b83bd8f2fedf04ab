package sparse

import "math"

// Extreme is the least or the greatest value of a row: a sum of terms of which some are infinite,
// all with the same sign.
type Extreme struct {
	finite   float64
	Infinite int32 // how many terms are
}

// Add adds a term.
func (e *Extreme) Add(term float64) {
	if math.Abs(term) > math.MaxFloat64 {
		e.Infinite++
	} else {
		e.finite += term
	}
}

// Without returns the sum less one of its terms; sign is that of the infinite ones.
func (e Extreme) Without(term float64, sign int) float64 {
	switch {
	case e.Infinite == 0:
		return e.finite - term
	case e.Infinite == 1 && math.Abs(term) > math.MaxFloat64:
		return e.finite
	}
	return math.Inf(sign)
}
