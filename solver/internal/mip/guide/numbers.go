package guide

import "math"

// CommonScale looks for a small factor that makes every value whole, within a
// relative tolerance, by continued fractions. It gives up once the factor or a
// scaled value would pass limit. The least magnitude is best made 1 beforehand.
func CommonScale(values []float64, tolerance, limit float64) (scale float64, ok bool) {
	scale = 1
	largest := 1.0
	for _, value := range values {
		largest = max(largest, math.Abs(value))
		x := math.Abs(value) * scale
		scale *= denominator(x, tolerance*max(x, 1))
		if !(scale*largest <= limit) {
			return 0, false
		}
	}
	return scale, true
}

// denominator returns that of the first convergent of x that is within slack of it.
func denominator(x, slack float64) float64 {
	before, q := 0.0, 1.0
	for rest := x - math.Floor(x); math.Abs(q*x-math.Round(q*x)) > slack*q && rest > 0; {
		rest = 1 / rest
		whole := math.Floor(rest)
		rest -= whole
		before, q = q, whole*q+before
	}
	return q
}

// UnitFor returns the Unit that centres on 1 the coefficients of a form, whose
// magnitudes range from least to greatest.
func UnitFor(least, greatest float64) float64 {
	_, low := math.Frexp(least)
	_, high := math.Frexp(greatest)
	return math.Ldexp(1, 1-(low+high)/2)
}

// Tolerance returns how far apart two objective values near value must be for
// floating point to tell them apart with confidence.
func Tolerance(value float64) float64 { return 1e-9*math.Abs(value) + 1e-8 }

// Cutoff returns the objective above which a node is clearly of no interest,
// given that of the best point. If sharp is false, nodes that tie with the best
// point lie below the cutoff, and only exact multipliers can refute them.
func Cutoff(objective *Row, best float64) (cutoff float64, sharp bool) {
	if math.IsInf(best, 1) {
		return best, true
	}
	margin := Tolerance(best)
	if objective.Integral && objective.Unit > margin/500 {
		return best - objective.Unit + min(max(10*margin, 1e-4*objective.Unit), objective.Unit/2), true
	}
	return best + margin, false
}
