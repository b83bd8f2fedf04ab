package vipr

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs/internal/derivation"
)

// A fact is VIPR's evidence for a literal, or for a contradiction.
//
// Let O be the objective, turned so that less is better, and V its optimum. For a literal with normal form F,
// factor times the constraint at index reads
//
//	F <= bound + cutoff*(O - V)
//
// and with O < V that implies the literal. A fact whose factor is zero needs no constraint. Beside the
// assumptions of the open branches, the constraint may rest on those of pending.
//
// A contradiction is an absurdity or, if boundsObjective, O >= V. It has nothing pending.
type fact struct {
	serial        uint32
	index         int
	factor        format.Number
	bound, cutoff format.Number
	pending       []*split
	parts         map[format.Lit]*fact // of a conjunction, in place of the above

	contradiction, boundsObjective bool
}

// A split is an integer bound that was assumed because its opposite leads to a contradiction. The two cases
// are joined as soon as the bound leads to one too.
type split struct {
	assumed, opposite int
	refutation        *fact
}

// A row is a fact in a linear combination.
type row struct {
	*fact
	multiplier format.Number
}

// A total is the sum of some rows.
type total struct {
	multipliers
	bound, cutoff format.Number
	pending       []*split
}

func sum(rows []row) total {
	s := total{multipliers: multipliers{}}
	seen := map[*split]bool{}
	for _, r := range rows {
		if !r.factor.IsZero() {
			s.multipliers[r.index] = s.multipliers[r.index].Add(r.factor.Mul(r.multiplier))
		}
		s.bound, s.cutoff = s.bound.Add(r.bound.Mul(r.multiplier)), s.cutoff.Add(r.cutoff.Mul(r.multiplier))
		for _, p := range r.pending {
			if !seen[p] {
				seen[p], s.pending = true, append(s.pending, p)
			}
		}
	}
	return s
}

func one() format.Number { return format.Integer(1) }

func (t *translator) made(f fact) *fact {
	t.serial++
	f.serial = t.serial
	return &f
}

// known returns the fact for an assertion or the cutoff, and nil for any other literal.
func (t *translator) known(lit format.Lit) *fact {
	if f, ok := t.global[lit]; ok {
		return f
	}
	index, ok := t.stated[lit]
	if !ok {
		return nil
	}
	r := t.c.Normal(lit)
	f := t.made(fact{index: index, factor: r.Scale, bound: r.Loose.Bound})
	if r.Tightened() {
		f = t.round(sum([]row{{f, one()}}), one(), r)
	}
	t.global[lit] = f
	return f
}

// assume returns the fact that assumes an integer bound. A bound and its opposite are written on one form.
func (t *translator) assume(lit format.Lit) *fact {
	if f, ok := t.assumed[lit]; ok {
		return f
	}
	r := t.c.Normal(lit)
	t.assumed[lit] = t.assumeBound(r.Form, r.Bound, len(r.Form) > 0 && r.Form[0].Coef.Sign() < 0)
	return t.assumed[lit]
}

func (t *translator) assumeBound(form derivation.Form, bound format.Number, turned bool) *fact {
	c, factor := constraint{sense: 'L', bound: bound, form: form}, one()
	if turned {
		factor = factor.Neg()
		c = constraint{sense: 'G', bound: bound.Neg(), form: form.Times(factor)}
	}
	return t.made(fact{index: t.file.assume(c), factor: factor, bound: bound})
}

// opposing returns the split in favour of lit, given a refutation of its assumed opposite.
func (t *translator) opposing(lit format.Lit, refutation *fact) *split {
	return &split{assumed: t.assume(lit).index, opposite: t.assume(lit.Not()).index, refutation: refutation}
}

// granted returns the fact for an integer bound, given a refutation of its assumed opposite.
func (t *translator) granted(lit format.Lit, refutation *fact) *fact {
	return t.either(lit, t.assume(lit), t.opposing(lit, refutation))
}

// either returns the fact for lit, given f for it in the assumed case of s. An absurdity implies anything, so
// then the cases are joined at once. A bound on the objective must wait.
func (t *translator) either(lit format.Lit, f *fact, s *split) *fact {
	if f.contradiction || s.refutation.boundsObjective {
		return t.pend(f, s)
	}
	joined := *f
	joined.index, joined.factor = t.file.unsplit(t.statement(lit, f), t.restated(lit, f), s.assumed, s.refutation.index, s.opposite), one()
	return t.made(joined)
}

// both returns the fact for lit, given one in each case of a split. They must use the cutoff alike.
func (t *translator) both(lit format.Lit, first *fact, assumed int, second *fact, opposite int) *fact {
	joined := fact{factor: one(), bound: first.bound, cutoff: first.cutoff, pending: sum([]row{{first, one()}, {second, one()}}).pending}
	if second.bound.Cmp(first.bound) > 0 {
		joined.bound = second.bound
	}
	joined.index = t.file.unsplit(t.statement(lit, &joined), t.restated(lit, first), assumed, t.restated(lit, second), opposite)
	return t.made(joined)
}

// statement is what the fact f for lit says, as a constraint.
func (t *translator) statement(lit format.Lit, f *fact) constraint {
	form, weight := t.c.Normal(lit).Form, f.cutoff.Mul(t.direction).Neg()
	if !weight.IsZero() {
		total := derivation.Total{}
		total.Add(one(), form)
		total.Add(weight, t.objective)
		form = total.Form()
	}
	return constraint{sense: 'L', bound: f.bound.Add(weight.Mul(t.optimum)), form: form}
}

// restated returns the index of a constraint that is exactly the statement of f.
func (t *translator) restated(lit format.Lit, f *fact) int {
	if f.factor.Equal(one()) {
		return f.index
	}
	return t.file.combine(t.statement(lit, f), "lin", sum([]row{{f, one()}}).multipliers, one())
}

// pend adds splits to what f rests on.
func (t *translator) pend(f *fact, splits ...*split) *fact {
	if !f.contradiction {
		extended := *f
		extended.pending = slices.Concat(f.pending, splits)
		return t.made(extended)
	}
	for _, s := range splits {
		joined := fact{contradiction: true, boundsObjective: f.boundsObjective || s.refutation.boundsObjective}
		joined.index = t.file.unsplit(t.ending(joined.boundsObjective), f.index, s.assumed, s.refutation.index, s.opposite)
		f = t.made(joined)
	}
	return f
}

// ending is the constraint that a contradiction states.
func (t *translator) ending(boundsObjective bool) constraint {
	switch {
	case !boundsObjective:
		return constraint{sense: 'L', bound: format.Integer(-1)}
	case t.maximize:
		return constraint{sense: 'L', bound: t.optimum, isObjective: true}
	}
	return constraint{sense: 'G', bound: t.optimum, isObjective: true}
}

// weaken takes the cutoff out of s, if VIPR may be told that O <= V. What is left is not strict.
func (t *translator) weaken(s total) total {
	if t.solution >= 0 && !s.cutoff.IsZero() {
		s.multipliers[t.solution], s.cutoff = s.cutoff, format.Number{}
	}
	return s
}

// contradict sums rows whose forms cancel.
func (t *translator) contradict(rows ...row) *fact {
	s, scale := sum(rows), one()
	if s.bound.Sign() < 0 {
		s = t.weaken(s)
	}
	f := fact{contradiction: true, boundsObjective: s.cutoff.Sign() > 0}
	if f.boundsObjective {
		scale = t.direction.Neg().Quo(s.cutoff)
	}
	f.index = t.file.combine(t.ending(f.boundsObjective), "lin", s.multipliers, scale)
	return t.pend(t.made(f), s.pending...)
}

// conclude derives lit from rows whose forms sum to content times that of lit.
func (t *translator) conclude(rows []row, content format.Number, lit format.Lit) *fact {
	r, s, scale := t.c.Normal(lit), sum(rows), one().Quo(content)
	if reached := s.bound.Mul(scale); r.Integral && reached.Floor().Cmp(r.Bound) <= 0 ||
		!r.Integral && (r.Comparison == derivation.AtMost || reached.Cmp(r.Bound) < 0) {
		s = t.weaken(s)
	}
	switch {
	case r.Integral && s.cutoff.Sign() > 0:
		// Rounding would need the strictness of the cutoff.
		return t.granted(lit, t.contradict(append(rows, row{t.assume(lit.Not()), content})...))
	case r.Integral:
		return t.round(s, scale, r)
	}
	f := fact{factor: one(), bound: s.bound.Mul(scale), cutoff: s.cutoff.Mul(scale), pending: s.pending}
	f.index = t.file.combine(t.statement(lit, &f), "lin", s.multipliers, scale)
	return t.made(f)
}

// round derives r from scale times s, rounding if r is integral. s does not use the cutoff.
func (t *translator) round(s total, scale format.Number, r *derivation.Relation) *fact {
	reason := "lin"
	if r.Integral {
		reason = "rnd"
		// viprchk rounds no equation, so it is weakened first.
		if t.file.isEquation(s.multipliers) {
			weaker := t.file.combine(constraint{sense: 'L', bound: s.bound.Mul(scale), form: r.Form}, "lin", s.multipliers, scale)
			s.multipliers, scale = multipliers{weaker: one()}, one()
		}
	}
	index := t.file.combine(constraint{sense: 'L', bound: r.Bound, form: r.Form}, reason, s.multipliers, scale)
	return t.made(fact{index: index, factor: one(), bound: r.Bound, pending: s.pending})
}

// splitCut derives a mixed-integer rounding cut as the split cut that it is: it follows by a linear
// combination on each side of a split on one integer form. facts are those of the rounding's rows.
func (t *translator) splitCut(rounding *derivation.Rounding, facts []row) *fact {
	cutForm, cutBound := rounding.Substitute(rounding.Rounded)
	cut := t.c.Normalize(cutForm, derivation.Limit{Bound: cutBound})
	form, bound := rounding.Substitute(rounding.Whole)
	below := t.assumeBound(form, bound, false)
	above := t.assumeBound(form.Times(one().Neg()), bound.Add(one()).Neg(), true)

	rest := one().Sub(rounding.Fraction)
	low, high := []row{{below, one()}}, []row{{above, rounding.Fraction.Quo(rest)}}
	for i, r := range facts {
		if left := r.multiplier.Sub(rounding.Whole[i]).Quo(rest); left.Sign() < 0 {
			low = append(low, row{r.fact, left.Neg()})
		} else if left.Sign() > 0 {
			high = append(high, row{r.fact, left})
		}
	}
	first, second := t.round(t.weaken(sum(low)), cut.Scale, cut), t.round(t.weaken(sum(high)), cut.Scale, cut)
	c := constraint{sense: 'L', bound: cut.Bound, form: cut.Form}
	index := t.file.unsplit(c, first.index, below.index, second.index, above.index)
	f := t.made(fact{index: index, factor: one(), bound: cut.Bound, pending: sum(facts).pending})
	if len(cut.Form) == 0 && cut.Bound.Sign() < 0 {
		return t.contradict(row{f, one()})
	}
	return f
}
