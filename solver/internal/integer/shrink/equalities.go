package shrink

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/integer/echelon"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Reduction is a smaller problem that is feasible exactly if the first is.
// If Problem is nil, Result is the verdict instead: Infeasible, or Unknown if
// the time was up.
type Reduction struct {
	Problem *derive.Problem
	Lift    func(point []num.Rat) []num.Rat
	Result  derive.Result
}

// elimination solves a problem's equalities, and restates the rest over what stays free.
type elimination struct {
	p, q      *derive.Problem
	basis     *echelon.Basis
	equations []*linear.Range  // by their index in basis
	index     []linear.Var     // the column of q for each free coordinate
	rows      map[uint64]int32 // the row of q for the hash of a form
}

// Equalities eliminates the equalities of p over the integers, and tightens
// the other bounds by the divisibility that this reveals. It reports false if
// there is no equality.
func Equalities(p *derive.Problem, deadline int64) (Reduction, bool) {
	var fixed, others []int
	for i := range p.Len() {
		if r := p.Range(i); r.Fixed() {
			fixed = append(fixed, i)
		} else if bounded(r) {
			others = append(others, i)
		}
	}
	if len(fixed) == 0 {
		return Reduction{}, false
	}
	e := &elimination{p: p, basis: echelon.New(p.Env, p.Sorts()), rows: make(map[uint64]int32)}
	for r := range p.Rows {
		e.basis.Spare(p.Rows[r].Form)
	}
	length := func(i int) int {
		if i < len(p.Columns) {
			return 0
		}
		return len(p.Form(i))
	}
	slices.SortStableFunc(fixed, func(i, j int) int { return length(i) - length(j) })
	for _, i := range fixed {
		if conflict := e.pin(i); conflict != nil {
			return Reduction{Result: derive.Refuted(conflict)}, true
		}
		if p.Env.Exhausted(deadline) {
			return Reduction{}, true
		}
	}
	free := e.addColumns()
	for _, i := range others {
		if conflict := e.restate(i); conflict != nil {
			return Reduction{Result: derive.Refuted(conflict)}, true
		}
		if p.Env.Exhausted(deadline) {
			return Reduction{}, true
		}
	}
	return Reduction{Problem: e.q, Lift: func(point []num.Rat) []num.Rat {
		values := make([]num.Rat, e.basis.Len())
		for i, v := range free {
			values[v] = point[i]
		}
		return e.basis.Point(values)
	}}, true
}

func (e *elimination) pin(i int) *derive.Refutation {
	r := e.p.Range(i)
	switch e.basis.Pin(e.p.Form(i), r.Lower.Value) {
	case echelon.Contradictory:
		return e.checkConstant(r, e.basis.Express(e.p.Form(i)))
	case echelon.Pinned:
		e.equations = append(e.equations, r)
	case echelon.Fractional:
		e.equations = append(e.equations, r)
		pivot := e.basis.Pivot(e.basis.Rank() - 1)
		claim := derive.Claim{Form: e.basis.Form(pivot), Value: e.basis.Value(pivot)}
		itself := []echelon.Term{{Var: pivot, Coef: num.Whole(1)}}
		floor := e.p.Sum(claim, e.premises(itself, num.Whole(1)))
		return e.p.Ledger.Contradiction(append(e.premises(itself, num.Whole(-1)), derive.Premise{Fact: floor.Lit, Weight: num.Whole(1)}))
	}
	return nil
}

// premises returns the sides of equalities that add up to factor times a sum of pinned coordinates.
func (e *elimination) premises(pinned []echelon.Term, factor num.Rat) []derive.Premise {
	var premises []derive.Premise
	for _, m := range e.basis.Multipliers(pinned) {
		weight, side := m.Coef.Mul(factor), e.equations[m.Var].Upper
		if weight.Sign() < 0 {
			side = e.equations[m.Var].Lower
		}
		premises = append(premises, derive.Premise{Fact: side.Lit, Weight: weight.Abs()})
	}
	return premises
}

// without returns premises for weight times a bound, less its pinned part.
func (e *elimination) without(pinned []echelon.Term, bound derive.Fact, lower bool, weight num.Rat) []derive.Premise {
	factor := weight
	if !lower {
		factor = weight.Neg()
	}
	return append(e.premises(pinned, factor), derive.Premise{Fact: bound, Weight: weight})
}

func (e *elimination) checkConstant(r *linear.Range, x echelon.Expression) *derive.Refutation {
	if r.Contains(x.Offset) {
		return nil
	}
	side, lower := r.Lower, true
	if (linear.Range{Lower: r.Lower}).Contains(x.Offset) {
		side, lower = r.Upper, false
	}
	return e.p.Ledger.Contradiction(e.without(x.Pinned, side.Lit, lower, num.Whole(1)))
}

func (e *elimination) addColumns() (free []linear.Var) {
	e.q = e.p.Child(func(v linear.Var) linear.Form { return e.basis.Form(free[v]) })
	e.index = make([]linear.Var, e.basis.Len())
	for v := range linear.Var(e.basis.Len()) {
		if e.basis.IsFree(v) {
			e.index[v], free = linear.Var(len(free)), append(free, v)
		}
	}
	e.q.Columns, e.q.Start = make([]linear.Column, len(free)), make([]num.Rat, len(free))
	for i, v := range free {
		e.q.Columns[i].Integer, e.q.Start[i] = e.basis.IsInteger(v), e.basis.Form(v).Eval(e.p.Start)
	}
	e.p.Env.Work += int64(10 * e.basis.Len())
	return free
}

// restate adds the bounds of p's variable i to q.
func (e *elimination) restate(i int) *derive.Refutation {
	r, x := e.p.Range(i), e.basis.Express(e.p.Form(i))
	if len(x.Free) == 0 {
		return e.checkConstant(r, x)
	}
	e.p.Env.Work += 40
	form, scale := x.Free, x.Scale
	for k := range form {
		form[k].Var = e.index[form[k].Var]
	}
	if form[0].Coef.Sign() < 0 {
		form, scale = form.Neg(), scale.Neg()
	}
	target := e.rangeOf(form)
	for side, old := range [2]linear.Bound{r.Lower, r.Upper} {
		if !old.Present() {
			continue
		}
		wasLower := side == 0
		claim := e.q.Tighten(derive.Claim{
			Form: form, Value: old.Value.Sub(x.Offset).Quo(scale), Lower: wasLower == (scale.Sign() > 0), Strict: old.Strict,
		})
		slot := &target.Upper
		if claim.Lower {
			slot = &target.Lower
		}
		switch {
		case !improves(claim, *slot):
		case len(x.Pinned) == 0:
			*slot = linear.Bound{Value: claim.Value, Strict: claim.Strict, Lit: old.Lit}
		default:
			*slot = e.q.SumLater(claim, func() []derive.Premise { return e.without(x.Pinned, old.Lit, wasLower, x.Scale.Inv()) })
		}
	}
	if low, high := target.Lower, target.Upper; low.Present() && high.Present() && low.Value.Cmp(high.Value) >= 0 && !target.Fixed() {
		return e.p.Ledger.Conflict([]derive.Fact{low.Lit, high.Lit}, []num.Int{num.NewInt(1), num.NewInt(1)})
	}
	return nil
}

func improves(c derive.Claim, old linear.Bound) bool {
	if !old.Present() {
		return true
	}
	if order := c.Value.Cmp(old.Value); order != 0 {
		return order > 0 == c.Lower
	}
	return c.Strict && !old.Strict
}

// rangeOf returns the range in q of a primitive form that starts with a positive coefficient.
func (e *elimination) rangeOf(f linear.Form) *linear.Range {
	if len(f) == 1 {
		return &e.q.Columns[f[0].Var].Range
	}
	hash := f.Hash()
	r, found := e.rows[hash]
	if !found || !e.q.Rows[r].Form.Equal(f) {
		r = int32(len(e.q.Rows))
		e.rows[hash], e.q.Rows = r, append(e.q.Rows, linear.Row{Form: f})
	}
	return &e.q.Rows[r].Range
}
