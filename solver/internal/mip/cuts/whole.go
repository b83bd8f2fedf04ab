package cuts

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// weakSize is the least size of the largest coefficient of a weakened cut.
const weakSize = 1 << 19

// Weak reports whether a cut may have been weakened to get whole coefficients.
// If so, it can fail by a hair to refute a node that ties with the best point.
func Weak(cut *guide.Row) bool {
	return slices.ContainsFunc(cut.Value, func(a float64) bool { return math.Abs(a) >= cut.Unit*weakSize/2 })
}

func magnitudes(values []float64) (least, greatest float64) {
	least = math.Inf(1)
	for _, a := range values {
		least, greatest = min(least, math.Abs(a)), max(greatest, math.Abs(a))
	}
	return least, greatest
}

func allInteger(integer []bool, index []int32) bool {
	return !slices.ContainsFunc(index, func(j int32) bool { return !integer[j] })
}

// exactly returns the cut unchanged, if its numbers look like simple fractions.
func (s *Separator) exactly(c *candidate) *guide.Cut {
	integral := allInteger(s.integer, c.Index)
	least, _ := magnitudes(c.Value)
	ratios := append(slices.Clone(c.Value), c.Upper)
	limit := 1e8
	if integral {
		ratios, limit = ratios[:len(c.Value)], weakSize
	}
	for k := range ratios {
		ratios[k] /= least
	}
	scale, ok := guide.CommonScale(ratios, 1e-11, limit)
	if !ok {
		return nil
	}
	scale /= least
	whole := guide.Row{Index: c.Index, Value: ratios[:len(c.Value)], Upper: math.Round(c.Upper * scale)}
	slack := 1e-6 // and what rounding may add, since a long fraction can fit by chance
	for k, a := range c.Value {
		whole.Value[k] = math.Round(a * scale)
		reach := max(-s.lower[c.Index[k]], s.upper[c.Index[k]])
		slack += math.Abs(whole.Value[k]-a*scale) * min(reach, 1e4)
	}
	if integral {
		whole.Upper = math.Floor(c.Upper*scale + slack)
	}
	return finish(c.Cut, whole, scale, integral)
}

// weakened rounds the coefficients away from the point's nearer bounds, and leaves a margin for the proof.
func (s *Separator) weakened(c *candidate) *guide.Cut {
	least, greatest := magnitudes(c.Value)
	loss, reach := 1.0, math.Abs(c.Upper)
	for k, j := range c.Index {
		loss += min(s.point[j]-s.lower[j], s.upper[j]-s.point[j])
		reach += math.Abs(c.Value[k]) * (math.Abs(s.point[j]) + min(s.upper[j]-s.lower[j], 1e6))
	}
	if math.IsInf(loss, 0) {
		return nil
	}
	scale := min(max(weakSize/greatest, 1024/least, 1e4*loss/(c.efficacy*c.norm)), (1<<40)/greatest)
	whole := guide.Row{Upper: c.Upper*scale + 1e-13*reach*scale + 0.01}
	for k, j := range c.Index {
		a := c.Value[k] * scale
		rounded, bound := math.Floor(a-0.001), s.lower[j]
		if s.upper[j]-s.point[j] < s.point[j]-s.lower[j] {
			rounded, bound = math.Ceil(a+0.001), s.upper[j]
		}
		whole.Upper += (rounded - a) * bound
		if rounded != 0 {
			whole.Index, whole.Value = append(whole.Index, j), append(whole.Value, rounded)
		}
	}
	whole.Upper = math.Ceil(whole.Upper)
	if len(whole.Index) == 0 || !(whole.Activity(s.point)-whole.Upper > c.efficacy*c.norm*scale/2) {
		return nil
	}
	return finish(c.Cut, whole, scale, allInteger(s.integer, whole.Index))
}

// Normal returns the cut for an upper bound whose numbers are whole. If its columns are integer, it is rounded.
func Normal(whole guide.Row, integral bool) guide.Row {
	divisor := int64(0)
	for _, a := range whole.Value {
		divisor = num.GCD64(divisor, int64(a))
	}
	if !integral {
		divisor = num.GCD64(divisor, int64(whole.Upper))
	}
	for k := range whole.Value {
		whole.Value[k] /= float64(divisor)
	}
	unit := guide.UnitFor(magnitudes(whole.Value))
	for k := range whole.Value {
		whole.Value[k] *= unit
	}
	whole.Lower, whole.Upper, whole.Unit, whole.Integral = math.Inf(-1), math.Floor(whole.Upper/float64(divisor))*unit, unit, integral
	return whole
}

// finish gives a cut the row whole, which is about scale times the one that its weights prove.
func finish(cut guide.Cut, whole guide.Row, scale float64, integral bool) *guide.Cut {
	k := slices.IndexFunc(whole.Value, func(a float64) bool { return a != 0 })
	before := whole.Value[k]
	cut.Row = Normal(whole, integral)
	claim := guide.Weight{Row: guide.ClaimID, Value: -before / (scale * cut.Value[k])}
	cut.Down, cut.Up = append(slices.Clip(cut.Down), claim), append(slices.Clip(cut.Up), claim)
	return &cut
}

// Tighten returns a cut that implies a row with one bound and is stronger, or
// nil. It lowers each coefficient that is so large that one step of its integer
// column, away from the bound where it weighs most, satisfies the row.
func Tighten(row *guide.Row, lower, upper []float64, integer []bool) *guide.Cut {
	sign, limit := 1/row.Unit, row.Upper
	if math.IsInf(limit, 1) {
		sign, limit = -sign, row.Lower
	} else if !math.IsInf(row.Lower, -1) {
		return nil
	}
	heaviest := func(k int) float64 {
		if sign*row.Value[k] > 0 {
			return upper[row.Index[k]]
		}
		return lower[row.Index[k]]
	}
	limit *= sign
	excess, largest := -limit, 0.0
	for k, j := range row.Index {
		excess += sign * row.Value[k] * heaviest(k)
		if integer[j] && lower[j] < upper[j] {
			largest = max(largest, math.Abs(sign*row.Value[k]))
		}
	}
	if !(excess > 1e-6 && excess < largest*0.999) {
		return nil
	}
	parts, ok := guide.CommonScale([]float64{excess, limit}, 1e-13, 1e13)
	if !ok || parts > 1e4 {
		return nil
	}
	excess, sign = math.Round(excess*parts), sign*parts
	whole := guide.Row{Index: row.Index, Value: make([]float64, len(row.Index)), Upper: math.Round(limit * parts)}
	// The split counts the steps that the large columns have taken: some, or none.
	cut := guide.Cut{Split: guide.Row{Upper: -1}}
	for k, j := range row.Index {
		a := sign * row.Value[k]
		if integer[j] && lower[j] < upper[j] && math.Abs(a) > excess {
			direction := math.Copysign(1, a)
			whole.Upper -= (a - direction*excess) * heaviest(k)
			cut.Split.Index, cut.Split.Value = append(cut.Split.Index, j), append(cut.Split.Value, direction)
			cut.Split.Upper += direction * heaviest(k)
			a = direction * excess
		}
		whole.Value[k] = a
	}
	cut.Down = []guide.Weight{{Row: guide.SplitID, Value: excess}}
	cut.Up = []guide.Weight{{Row: row.ID, Value: sign}, {Row: guide.SplitID, Value: excess - largest*parts}}
	return finish(cut, whole, 1, allInteger(integer, row.Index))
}
