package replay

import (
	"math"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// maxRounded is the most rows and bounds of a gomory or mir step. These rules have no box,
// so with more the sums for the two sides of the split are shorter.
const maxRounded = 24

// exactRow reads a guide's row as an upper bound on a primitive form, or returns nil if it makes no sense.
func (r *Replay) exactRow(from origin, approx *guide.Row, unit float64) *row {
	whole := func(x float64) (num.Int, bool) {
		x /= unit
		return num.NewInt(int64(x)), math.Abs(x) < 1<<62 && x == math.Round(x)
	}
	limit, ok := whole(approx.Upper)
	if !ok || len(approx.Index) != len(approx.Value) {
		return nil
	}
	entries := make([]linear.Entry, len(approx.Index))
	for k, j := range approx.Index {
		coef, ok := whole(approx.Value[k])
		if !ok || j < 0 || int(j) >= len(r.sys.Columns) {
			return nil
		}
		entries[k] = linear.Entry{Var: linear.Var(j), Coef: coef}
	}
	form, divisor := linear.NewForm(entries).Primitive()
	if len(form) == 0 {
		return nil
	}
	value := num.Ratio(limit, divisor)
	if r.sys.Integral(form) {
		value = value.Floor().Rat()
	}
	return newRow(form, unit*divisor.Float64()).with(newFact(from, form, 0, true, value))
}

// AddCut implements guide.Host. The cut is derived again if the refutation comes to need it.
func (r *Replay) AddCut(cut *guide.Cut) (id int32, ok bool) {
	row := r.checkCut(cut)
	if row == nil {
		return 0, false
	}
	return r.enterCut(row, cut), true
}

// checkCut returns the row of a cut, or nil if the cut is rejected.
func (r *Replay) checkCut(cut *guide.Cut) *row {
	row := r.exactRow(derived, &cut.Row, cut.Unit)
	if row == nil || cut.Why == nil && !r.holdsOnBothSides(row, cut) {
		r.counts[cutsRejected]++
		return nil
	}
	return row
}

// enterCut puts a cut in force, and returns its place among the rows.
func (r *Replay) enterCut(row *row, cut *guide.Cut) int32 {
	r.counts[cutsAccepted]++
	r.stages = append(r.stages, stage{cut: cut})
	r.rows = append(r.rows, row)
	return int32(len(r.rows) - 1)
}

func (r *Replay) holdsOnBothSides(row *row, cut *guide.Cut) (ok bool) {
	split := r.exactRow(assumed, &cut.Split, 1)
	if split == nil || !r.sys.Integral(split.form) {
		return false
	}
	r.claim, r.split = row.with(r.negate(row.upper)), split
	if _, ok = r.weigh(cut.Down); ok {
		r.split = split.with(r.negate(split.upper))
		_, ok = r.weigh(cut.Up)
	}
	r.claim, r.split = nil, nil
	return ok
}

func (r *Replay) deriveCut(row *row, cut *guide.Cut) bool {
	r.counts[cutsUsed]++
	if r.claim = row.with(r.negate(row.upper)); cut.Why != nil {
		row.upper.proof = r.refute(cut.Why)
	} else {
		row.upper.proof = r.refuteOnBothSides(row, cut)
	}
	r.claim, r.split = nil, nil
	return row.upper.proof != nil
}

// refuteOnBothSides refutes r.claim, the negation of a split cut, in one step where it can.
func (r *Replay) refuteOnBothSides(row *row, cut *guide.Cut) *proof {
	split := r.exactRow(assumed, &cut.Split, 1)
	if row.form.Equal(split.form) && row.upper.value.Cmp(split.upper.value) == 0 {
		// The cut is its own split, a Chvátal-Gomory cut, and the claim is the upper side.
		r.split = split.with(r.claim.lower)
		if up, ok := r.shortSum(cut.Up); ok {
			return r.rounding(format.RuleGomory, up.cites, num.NewInt(1))
		}
		return r.refute(&guide.Node{Weights: cut.Up})
	}
	r.split = split
	if down, ok := r.shortSum(cut.Down); ok {
		r.split = split.with(r.negate(split.upper))
		if up, ok := r.shortSum(cut.Up); ok {
			if p := r.mixedRounding(row, split.form, down, up); p != nil {
				return p
			}
		}
	}
	r.split = split
	return r.fork(split.upper, &guide.Node{Weights: cut.Down}, &guide.Node{Weights: cut.Up})
}

// A splitSum refutes a cut's negation on one side of its split, with every bound cited.
type splitSum struct {
	cites        []cite
	claim, split num.Int // the multipliers of the two assumptions
}

// shortSum returns the sum that weights give, unless it is long or needs a group.
func (r *Replay) shortSum(weights []guide.Weight) (sum splitSum, ok bool) {
	if len(weights) > maxRounded {
		return sum, false
	}
	if _, ok = r.weigh(weights); !ok || len(r.sum.terms)+len(r.sum.uses) > maxRounded {
		return sum, false
	}
	for _, t := range r.sum.terms {
		switch weight := t.weight.Abs(); t.row {
		case r.claim:
			sum.claim = sum.claim.Add(weight)
		case r.split:
			sum.split = sum.split.Add(weight)
		default:
			sum.cites = append(sum.cites, cite{t.row.side(t.weight.Sign() > 0), weight})
		}
	}
	for _, u := range r.sum.uses {
		ok, sum.cites = ok && u.fact.group == nil, append(sum.cites, cite{u.fact, u.weight})
	}
	return sum, ok && !sum.claim.IsZero()
}

// rounding returns the proof of a cut by a rule that rounds a sum, whose multipliers are over a denominator.
func (r *Replay) rounding(rule format.Rule, cites []cite, denominator num.Int) *proof {
	r.counts[cutsRounded]++
	p := r.leaf(cites)
	p.rounding = &rounding{rule, denominator}
	return p
}

// mixedRounding returns the proof of a cut by the rule mir, or nil if that gives another
// cut. Cancelling the claim between the two sums leaves the split as a sum of facts.
func (r *Replay) mixedRounding(cut *row, split linear.Form, down, up splitSum) *proof {
	denominator := down.split.Mul(up.claim).Add(up.split.Mul(down.claim))
	var cites []cite
	add := func(c cite, factor num.Int) {
		k := slices.IndexFunc(cites, func(other cite) bool { return other.fact.same(c.fact) })
		if k < 0 {
			k, cites = len(cites), append(cites, cite{fact: c.fact})
		}
		cites[k].weight = cites[k].weight.Add(c.weight.Mul(factor))
	}
	for _, c := range up.cites {
		add(c, down.claim)
	}
	for _, c := range down.cites {
		add(c, up.claim.Neg())
	}
	cites = slices.DeleteFunc(cites, func(c cite) bool { return c.weight.IsZero() })
	if denominator.IsZero() || len(cites) > maxRounded {
		return nil
	}
	form, limit, ok := r.roundMixed(split, cites, denominator)
	if !ok || !form.Equal(cut.form) || limit.Cmp(cut.upper.value) > 0 {
		return nil
	}
	return r.rounding(format.RuleMIR, cites, denominator)
}

// roundMixed returns the normal form that the rule mir gives for facts that sum to a form over integers.
func (r *Replay) roundMixed(total linear.Form, cites []cite, denominator num.Int) (_ linear.Form, limit num.Rat, ok bool) {
	var constant num.Rat
	for _, c := range cites {
		_, bound := c.fact.asUpperBound()
		constant = constant.Add(bound.Mul(num.Ratio(c.weight, denominator)))
	}
	f := constant.Frac()
	if f.IsZero() {
		return nil, limit, false
	}
	stretch, scale := num.Whole(1).Sub(f).Inv(), num.NewInt(1)
	factors := make([]num.Rat, len(cites)) // of the slacks
	for k, c := range cites {
		switch m := num.Ratio(c.weight, denominator); {
		case r.integral(c.fact):
			if factors[k] = m.Floor().Rat(); m.Frac().Cmp(f) > 0 {
				factors[k] = factors[k].Add(m.Frac().Sub(f).Mul(stretch))
			}
		case m.Sign() < 0:
			factors[k] = m.Mul(stretch)
		}
		scale = scale.LCM(factors[k].Den())
	}
	entries := total.Scale(scale)
	limit = constant.Floor().Mul(scale).Rat()
	for k, c := range cites {
		if factor := factors[k].MulInt(scale).Num().Neg(); !factor.IsZero() {
			form, bound := c.fact.asUpperBound()
			entries, limit = append(entries, form.Scale(factor)...), limit.Add(bound.MulInt(factor))
		}
	}
	r.env.Work += 50*int64(len(cites)) + 5*int64(len(entries))
	form, divisor := linear.NewForm(entries).Primitive()
	if len(form) == 0 {
		return nil, limit, false
	}
	if limit = limit.Quo(divisor.Rat()); r.sys.Integral(form) {
		limit = limit.Floor().Rat()
	}
	return form, limit, true
}
