package cuts

import (
	"math"
	"slices"
)

const maxDivisors = 8

// bestScale chooses the divisor and the bounds to measure from. It returns 0 if no choice cuts off the point.
func (a *aggregator) bestScale(sign float64) float64 {
	e := &a.equation
	if !a.listDivisors() {
		return 0
	}
	scale, best := 0.0, 0.0
	try := func(candidate float64) bool {
		efficacy := a.estimate(candidate, best)
		better := efficacy > best*(1+1e-6)+1e-9
		if better {
			scale, best = candidate, efficacy
		}
		return better
	}
	for _, divisor := range a.divisors {
		try(sign / divisor)
	}
	// A cover may take in a column that is nearer to its other bound.
	flips := 0
	for _, k := range e.distant {
		p := &e.parts[k]
		if !p.integer || p.distance < slight || math.IsInf(p.span, 0) {
			continue
		}
		if flips++; flips > 3*maxDivisors {
			break
		}
		e.flip(p)
		improved := scale != 0 && try(scale)
		if flips <= maxDivisors {
			improved = try(sign/math.Abs(p.coef)) || improved
		}
		if !improved && flips <= 2 {
			// A capacity that a column opens is best measured from the open side, in items.
			for _, divisor := range a.divisors[a.itemsFrom:] {
				improved = try(sign/divisor) || improved
			}
		}
		if !improved {
			e.flip(p)
		}
	}
	if base := scale; base != 0 {
		for _, factor := range [...]float64{2, 4, 8} {
			try(base * factor)
		}
	}
	return scale
}

// listDivisors takes the coefficients of integer columns that are off their
// bounds, and some more, and reports whether there is any of the first kind.
func (a *aggregator) listDivisors() bool {
	a.divisors = a.divisors[:0]
	add := func(d float64) {
		if d > 1e-9 && !slices.ContainsFunc(a.divisors, func(other float64) bool { return math.Abs(d-other) < 1e-9*d }) {
			a.divisors = append(a.divisors, d)
		}
	}
	largest, largestUsed := 0.0, 0.0
	for k := range a.equation.parts {
		p := &a.equation.parts[k]
		if !p.integer || p.span == 0 {
			continue
		}
		size := math.Abs(p.coef)
		largest = max(largest, size)
		if p.distance > slight && len(a.divisors) < maxDivisors {
			add(size)
		}
		if p.distance > slight || p.sign < 0 {
			largestUsed = max(largestUsed, size)
		}
	}
	if len(a.divisors) == 0 {
		return false
	}
	add(largestUsed)
	add(largest)
	a.itemsFrom = len(a.divisors)
	for k := range a.equation.parts {
		if p := &a.equation.parts[k]; p.integer && p.span != 0 && p.sign < 0 && len(a.divisors) < a.itemsFrom+2 {
			add(math.Abs(p.coef))
		}
	}
	return true
}
