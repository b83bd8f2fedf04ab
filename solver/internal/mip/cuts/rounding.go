package cuts

import (
	"math"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// An equation says that a combination's columns equal its weighted activities.
// With each variable measured from one of its bounds, it reads
// sum of coef*distance = constant.
type equation struct {
	combination
	parts            []part
	distant, resting []int32 // the parts that can move: off their bounds, and at them
	constant         float64
}

// A part is a variable of an equation, as its distance sign*(variable-bound)/unit.
type part struct {
	variable          int32
	integer           bool
	coef              float64
	distance, span    float64 // at the point, and at most
	sign, bound, unit float64
}

// flip measures a part from its other bound.
func (e *equation) flip(p *part) {
	e.constant -= p.coef * p.span
	p.bound += p.sign * p.span * p.unit
	p.coef, p.sign, p.distance = -p.coef, -p.sign, p.span-p.distance
}

// measure fills in the parts, each from its nearer bound. It fails on a free
// variable, unless that is an integer one with a whole coefficient.
func (s *Separator) measure(integerRows bool) bool {
	e := &s.equation
	e.parts, e.distant, e.resting, e.constant = e.parts[:0], e.distant[:0], e.resting[:0], 0
	add := func(variable int32, coef, lower, upper, unit float64, integer bool) bool {
		x := s.point[variable]
		p := part{variable: variable, integer: integer, span: (upper - lower) / unit, sign: 1, bound: lower, unit: unit}
		if upper-x < x-lower {
			p.sign, p.bound = -1, upper
		}
		if math.IsInf(p.bound, 0) {
			if p.bound = 0; !integer || math.Abs(coef-math.Round(coef)) > 1e-10 {
				return false
			}
			coef = math.Round(coef)
		}
		p.coef, p.distance = p.sign*coef*unit, p.sign*(x-p.bound)/unit
		e.constant -= coef * p.bound
		if k := int32(len(e.parts)); p.span != 0 && math.Abs(p.distance) > 1e-11 {
			e.distant = append(e.distant, k)
		} else if p.span != 0 {
			e.resting = append(e.resting, k)
		}
		e.parts = append(e.parts, p)
		return true
	}
	for _, j := range e.columns.index {
		if coef := e.columns.value[j]; math.Abs(coef) > 1e-12 && !add(j, coef, s.lower[j], s.upper[j], 1, s.integer[j]) {
			return false
		}
	}
	for _, i := range e.weights.index {
		row, unit := &s.rows[i], 1.0
		integer := integerRows && row.Lower != row.Upper && row.Integral
		if integer {
			unit = row.Unit
		}
		if weight := e.weights.value[i]; weight != 0 && !add(int32(len(s.lower))+i, -weight, row.Lower, row.Upper, unit, integer) {
			return false
		}
	}
	s.Work += int64(len(e.parts))
	return true
}

// How far from whole a rounded constant must be. A demand can be a tiny part of
// the capacity that it is divided by, but the rows of a tableau are less accurate.
const (
	leastFraction       = 1e-5
	leastGomoryFraction = 0.005
)

// fraction splits the constant times scale into its floor and the rest, which must be clear of 0 and 1 by margin.
func (e *equation) fraction(scale, margin float64) (floor, f float64, ok bool) {
	b := e.constant * scale
	floor = math.Floor(b)
	f = b - floor
	return floor, f, min(f, 1-f) > margin+1e-10*math.Abs(b)
}

// splitCoef returns a part's coefficient in the split, if its own is a and the constant's fraction is f.
func (p *part) splitCoef(a, f float64) float64 {
	if !p.integer || p.span == 0 {
		return 0
	}
	whole := math.Floor(a)
	if a-whole > f {
		whole++
	}
	return whole
}

// estimate returns the efficacy of rounding the equation times scale, in the space of the parts, or 0 if that is below least.
// The parts that are at their bounds only add to the norm, so most roundings are dismissed without a look at them.
func (s *Separator) estimate(scale, least float64) float64 {
	e := &s.equation
	floor, f, ok := e.fraction(scale, leastFraction)
	if !ok {
		return 0
	}
	stretch := 1 / (1 - f)
	coef := func(p *part) float64 {
		a := p.coef * scale
		c := p.splitCoef(a, f)
		return c + min(a-c, 0)*stretch
	}
	violation, norm := -floor, 1e-30
	for _, k := range e.distant {
		c := coef(&e.parts[k])
		violation, norm = violation+c*e.parts[k].distance, norm+c*c
	}
	if s.Work += 2 + int64(len(e.distant))/2; violation <= 0 || violation*violation <= least*least*norm {
		return 0
	}
	for _, k := range e.resting {
		c := coef(&e.parts[k])
		norm += c * c
	}
	s.Work += int64(len(e.resting)) / 2
	return violation / math.Sqrt(norm)
}

// round keeps the mixed-integer rounding of the equation times scale, if it cuts off the point.
//
// With T the split, a the coefficients, z the distances and f the fraction of
// the constant b, the cut is T + sum min(0, a-T)z/(1-f) <= floor(b). Where
// T <= floor(b) it follows from z >= 0, and otherwise from the equation as well.
func (s *Separator) round(scale float64, maxLength int) bool {
	e := &s.equation
	floor, f, _ := e.fraction(scale, 0)
	s.cut.clear()
	limit := floor
	for k := range e.parts {
		p := &e.parts[k]
		t, excess := p.rounded(scale, f)
		if p.span != 0 {
			t += min(excess, 0)
		}
		limit += s.expand(&s.cut, p, t)
	}
	length := 0
	for _, j := range s.cut.index {
		if math.Abs(s.cut.value[j]) > 1e-9 && s.lower[j] < s.upper[j] {
			length++
		}
	}
	if length > maxLength {
		return false
	}
	c := &candidate{Cut: guide.Cut{Row: s.cut.row(0)}, label: s.Label}
	if c.Upper = limit; !s.tidy(c) {
		return false
	}
	s.justify(c, scale)
	s.found = append(s.found, c)
	return true
}

// rounded returns a part's coefficient in the split, and by how much its own exceeds that, over 1-f.
func (p *part) rounded(scale, f float64) (split, excess float64) {
	split = p.splitCoef(p.coef*scale, f)
	return split, (p.coef*scale - split) / (1 - f)
}

// justify gives the rounding of the equation times scale its split and its weights.
func (s *Separator) justify(c *candidate, scale float64) {
	e := &s.equation
	limit, f, _ := e.fraction(scale, 0)
	s.split.clear()
	c.Down, c.Up = []guide.Weight{{Row: guide.SplitID, Value: 1}}, []guide.Weight{{Row: guide.SplitID, Value: -f / (1 - f)}}
	for k := range e.parts {
		p := &e.parts[k]
		t, excess := p.rounded(scale, f)
		limit += s.expand(&s.split, p, t)
		if i := int(p.variable) - len(s.lower); i >= 0 && excess != 0 {
			if weight := (guide.Weight{Row: s.rows[i].ID, Value: p.sign * excess / p.unit}); excess < 0 && p.span != 0 {
				c.Down = append(c.Down, weight)
			} else {
				c.Up = append(c.Up, guide.Weight{Row: weight.Row, Value: -weight.Value})
			}
		}
	}
	c.Split = s.split.row(0.5)
	c.Split.Upper = math.Round(limit)
}

// expand adds coef times a part's distance to v, in terms of the columns, and returns the constant left over.
func (s *Separator) expand(v *vector, p *part, coef float64) float64 {
	if coef == 0 {
		return 0
	}
	coef *= p.sign / p.unit
	if i := int(p.variable) - len(s.lower); i >= 0 {
		v.addRow(&s.rows[i], coef)
		s.Work += int64(len(s.rows[i].Index)) / 2
	} else {
		v.add(p.variable, coef)
	}
	return coef * p.bound
}

// tidy trades a candidate's tiny coefficients for bounds, rates it, and reports whether it is worth keeping.
func (s *Separator) tidy(c *candidate) bool {
	largest := 0.0
	for _, a := range c.Value {
		largest = max(largest, math.Abs(a))
	}
	kept := 0
	for k, j := range c.Index {
		a := c.Value[k]
		bound := s.lower[j]
		if a < 0 {
			bound = s.upper[j]
		}
		switch size := math.Abs(a) / largest; {
		case size < 1e-12:
			continue
		case size < 1e-6 && math.Abs(a*(s.point[j]-bound)) < 1e-4, s.lower[j] == s.upper[j]:
			c.Upper -= a * bound
			continue
		case size < 1e-8:
			return false
		}
		c.Index[kept], c.Value[kept] = j, a
		kept++
	}
	c.Index, c.Value = c.Index[:kept], c.Value[:kept]
	return s.rate(c)
}

// Gomory looks for a cut from a row of the basis inverse, whose basic variable
// is an integer column. A dense cut is dropped. It reports whether it has found one.
func (s *Separator) Gomory(rows []int32, weights []float64) bool {
	s.equation.clear()
	for k, i := range rows {
		if math.Abs(weights[k]) > 1e-11 {
			s.include(&s.equation.combination, i, weights[k])
		}
	}
	if !s.measure(true) {
		return false
	}
	_, _, ok := s.equation.fraction(1, leastGomoryFraction)
	return ok && s.round(1, 100+len(s.lower)/5)
}
