package search

import (
	"math"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// propagate tightens bounds until nothing changes, and returns false on a conflict.
func (d *domain) propagate() bool {
	defer d.forget()
	for head := 0; d.propagateClauses(); head++ {
		if head == len(d.queue) || head == 20*len(d.sides)+1000 {
			return true
		}
		i := d.queue[head]
		d.sides[i].queued = false
		if !d.scan(i) {
			d.conflict = i
			return false
		}
	}
	return false
}

// recount works out a side's least activity afresh, and returns the size of its summands.
func (d *domain) recount(s *side) (size float64) {
	least, infinite := 0.0, int32(0)
	for k, j := range s.row.Index {
		coef, bound := s.sign*s.row.Value[k], d.lower[j]
		if coef < 0 {
			bound = d.upper[j]
		}
		if part := coef * bound; part >= -math.MaxFloat64 {
			least, size = least+part, size+math.Abs(part)
		} else {
			infinite++
		}
	}
	s.least, s.infinite = least, infinite
	d.work += 2 + int64(len(s.row.Index))/2
	return size + math.Abs(s.limit)
}

func (d *domain) scan(i int32) bool {
	s := &d.sides[i]
	size := d.recount(s)
	room := s.limit - s.least
	if s.infinite == 0 && room < -1e-9-1e-12*size {
		return false
	}
	if s.infinite > 1 {
		return true
	}
	sole := len(s.row.Index) == 1 // as an objective often is, whose cutoff then reaches the rows
	for k, j := range s.row.Index {
		coef := s.sign * s.row.Value[k]
		if math.Abs(coef)*(d.upper[j]-d.lower[j]) <= room {
			continue
		}
		// The column is mirrored if need be, so that its upper bound moves.
		direction, from, to := 1.0, d.lower[j], d.upper[j]
		if coef < 0 {
			direction, from, to, coef = -1, -to, -from, -coef
		}
		value := room / coef
		if s.infinite == 0 {
			value += from
		} else if !math.IsInf(from, 0) {
			continue
		}
		value = roundBound(value, size/coef, d.integer[j])
		if value >= from && (worthwhile(from, value, to, d.integer[j]) || sole && value < to && math.Abs(value) < largeBound) {
			d.tighten(slotOf(j, direction > 0), direction*value, i)
		}
	}
	return true
}

// roundBound weakens an upper bound, computed from numbers of the given size,
// to one that the host can state and that is all but sure to hold exactly.
func roundBound(value, size float64, integer bool) float64 {
	if integer {
		return math.Floor(value + 1e-9 + 1e-12*size)
	}
	value, size = value*guide.RealGrid, size*guide.RealGrid
	if near := math.Round(value); size < 1e9 && math.Abs(value-near) <= 1e-15*size {
		return near / guide.RealGrid
	}
	return math.Ceil(value+1e-12*size) / guide.RealGrid
}

// worthwhile reports whether an upper bound of value says much more than one of to.
func worthwhile(from, value, to float64, integer bool) bool {
	switch {
	case !(math.Abs(value) < largeBound && value < to):
		return false
	case math.IsInf(to, 0), integer && to-from < 1000:
		return true
	case math.IsInf(from, 0):
		return to-value > minProgress*max(1, math.Abs(to))
	}
	return to-value > minProgress*(to-from)
}
