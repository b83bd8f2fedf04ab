package replay

import (
	"math"

	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// A hint is a row with an approximate multiplier for its exact form.
type hint struct {
	row    *row
	weight float64
}

// rowByID returns the row that a guide means, or nil if it is not in force.
func (r *Replay) rowByID(id int32) *row {
	switch {
	case id == guide.ObjectiveID:
		return r.objectiveRow
	case id == guide.ClaimID:
		return r.claim
	case id == guide.SplitID:
		return r.split
	case id >= firstDeputyID && int(id-firstDeputyID) < len(r.deputed):
		return r.rowByID(r.deputed[id-firstDeputyID])
	case id >= 0 && int(id) < len(r.rows):
		return r.rows[id]
	}
	return nil
}

// read keeps the weights that make sense, and returns the size of the largest weighted row.
func (r *Replay) read(weights []guide.Weight) (hints []hint, size float64) {
	hints = r.hints[:0]
	for _, w := range weights {
		row := r.rowByID(w.Row)
		if row == nil || row.side(w.Value > 0) == nil {
			continue
		}
		h := hint{row, w.Value * row.unit}
		if part := math.Abs(h.weight) * row.norm; part > 1e-100 && part < 1e100 {
			hints, size = append(hints, h), max(size, part)
		}
	}
	r.hints = hints
	return hints, size
}

// weigh looks for whole multipliers, near the given weights, that make r.sum a
// contradiction. Short ones are tried first, since they go into the certificate.
func (r *Replay) weigh(weights []guide.Weight) (slack float64, ok bool) {
	hints, size := r.read(weights)
	r.sum.tied = false
	if len(hints) == 0 {
		return 0, false
	}
	if len(hints) == 1 {
		return r.try(hints, 1/math.Abs(hints[0].weight))
	}
	exact, reconstructed := r.fractionScale(hints, size)
	for _, bits := range [...]int{11, 20, 32, 50} {
		scale := roundingScale(hints, size, bits)
		if reconstructed && exact <= scale {
			if slack, ok = r.try(hints, exact); ok {
				return slack, true
			}
			reconstructed = false
		}
		if slack, ok = r.try(hints, scale); ok {
			return slack, true
		}
	}
	return 0, false
}

// try sums the rows with their weights scaled and rounded.
func (r *Replay) try(hints []hint, scale float64) (slack float64, ok bool) {
	r.sum.clear()
	for _, h := range hints {
		switch weight := math.Round(h.weight * scale); {
		case math.Abs(weight) < 1<<62:
			r.env.Work += r.sum.add(h.row, num.NewInt(int64(weight)))
		case math.Abs(weight) < 1e250:
			r.env.Work += r.sum.add(h.row, num.FromFloat(weight).Num())
		default:
			return 0, false
		}
	}
	r.lever()
	return r.contradiction()
}

// lever adds the negation of the group being derived, with the greatest
// multiplier that leaves each member's coefficient on the side of its given bound.
func (r *Replay) lever() {
	if r.levered == nil {
		return
	}
	var least num.Int
	for i, e := range r.levered.form {
		coef := r.sum.coef(e.Var).Mul(e.Coef)
		if i == 0 || coef.Cmp(least) < 0 {
			least = coef
		}
	}
	if least.Sign() > 0 {
		r.sum.add(r.levered, least.Neg())
	}
}

// roundingScale returns a scale at which rounding the weights disturbs no
// coefficient by more than 2^-bits of size. The row with the longest
// coefficients gets a whole multiplier as it is, which keeps the others short.
func roundingScale(hints []hint, size float64, bits int) float64 {
	longest, second := hints[0], 0.0
	for _, h := range hints[1:] {
		if h.row.norm > longest.row.norm {
			h, longest = longest, h
		}
		second = max(second, h.row.norm)
	}
	weight := math.Abs(longest.weight)
	return min(math.Ceil(weight*math.Ldexp(second/size, bits))/weight, math.Ldexp(longest.row.norm/size, bits+2))
}

// fractionScale returns the scale that makes the weights whole, if they are
// simple fractions of each other but for noise.
func (r *Replay) fractionScale(hints []hint, size float64) (scale float64, ok bool) {
	ratios, least := r.ratios[:0], math.Inf(1)
	for _, h := range hints {
		if weight := math.Abs(h.weight); weight*h.row.norm > 1e-11*size {
			ratios, least = append(ratios, weight), min(least, weight)
		}
	}
	for i := range ratios {
		ratios[i] /= least
	}
	r.ratios = ratios
	scale, ok = guide.CommonScale(ratios, 1e-11, 1e11)
	return scale / least, ok
}
