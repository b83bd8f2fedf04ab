// Package reduce gives a mixed-integer problem fewer columns, in exact arithmetic. It substitutes
// the columns that equations define, and merges columns into one that dominates them.
//
// Each column of the result is a sum of the source's, and each bound follows from the source's by
// farkas steps. So a refutation of the result is one of the source, with no rule for dominance.
package reduce

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A Reduction is a problem with the same optimum as its source.
type Reduction struct {
	linear.System
	Objective linear.Objective

	// Sums are the columns whose terms are not leaves.
	Sums []Sum

	ledger
	source *linear.System
	goal   linear.Objective // the source's

	// The goal's Form plus the cites is scale times the Objective's Form, and their bounds add up to -offset.
	cites         []cite
	scale, offset num.Rat

	// These number the columns as the source does, as does the System until it is compacted.
	gone        []bool
	kept        []linear.Var
	definitions []definition // in the order of substitution
	groups      []group
}

// A Sum is a column that stands for several. If there are Floors, its lower bound is their sum.
type Sum struct {
	Column linear.Var
	Floors []format.Lit
}

// New returns the reduction of a problem, or nil if too little would be gained.
func New(env *engine.Env, sys *linear.System, goal linear.Objective) *Reduction {
	r := &Reduction{
		System: *sys, Objective: goal, ledger: ledger{env: env},
		source: sys, goal: goal, scale: num.Whole(1), gone: make([]bool, len(sys.Columns)),
	}
	r.aggregate()
	r.merge()
	if len(r.definitions) == 0 && len(r.groups) == 0 {
		return nil
	}
	r.compact()
	if len(r.definitions) > 0 {
		env.Stats.Add("mip.columns.substituted", int64(len(r.definitions)))
	}
	if len(r.groups) > 0 {
		env.Stats.Add("mip.columns.merged", int64(len(sys.Columns)-len(r.kept)-len(r.definitions)))
	}
	return r
}

// An entry is a column's coefficient in a row.
type entry struct {
	row  int32
	coef num.Int
}

// transpose returns the entries of each column, by row.
func transpose(columns int, rows []linear.Row) [][]entry {
	counts, total := make([]int, columns), 0
	for i := range rows {
		for _, e := range rows[i].Form {
			counts[e.Var]++
		}
		total += len(rows[i].Form)
	}
	lists, all := make([][]entry, columns), make([]entry, total)
	for j, count := range counts {
		lists[j], all = all[:0:count], all[count:]
	}
	for i := range rows {
		for _, e := range rows[i].Form {
			lists[e.Var] = append(lists[e.Var], entry{int32(i), e.Coef})
		}
	}
	return lists
}

// A rewrite is form = weight*old + the sum of some bounds' forms, for an old form.
// Where those bounds are tight, their forms add up to constant.
type rewrite struct {
	form     linear.Form
	weight   num.Int
	constant num.Rat
	cites    [2][]cite // the bounds, for the lower side of the old form and for the upper
}

// restrict adds the counterpart of the bounds of a rewritten form, which must not be empty.
func (r *Reduction) restrict(w *rewrite, bounds linear.Range) {
	term, divisor := r.env.Sum(r.Columns, w.form), w.form.Content().Rat()
	for side, b := range [...]*linear.Bound{&bounds.Lower, &bounds.Upper} {
		if b.Present() {
			b.Value = b.Value.MulInt(w.weight).Add(w.constant)
			cites := append(slices.Clip(w.cites[side]), cite{b.Lit, w.weight.Rat()})
			b.Lit = r.derive(r.env.Compare(comparison(side == 1, b.Strict), term, b.Value), divisor, cites)
		}
	}
	r.Restrict(w.form, bounds, num.Rat{})
	r.env.Work += 50 + 10*int64(len(w.form))
}

func comparison(upper, strict bool) format.Op {
	switch {
	case upper && strict:
		return format.OpLt
	case upper:
		return format.OpLe
	case strict:
		return format.OpGt
	}
	return format.OpGe
}

func (r *Reduction) replaceObjective(w *rewrite) {
	unit := r.scale.Quo(w.weight.Rat())
	for _, c := range w.cites[1] {
		r.cites = append(r.cites, cite{c.lit, c.weight.Mul(unit)})
	}
	form, divisor := w.form.Primitive()
	r.Objective.Form, r.scale, r.offset = form, unit.MulInt(divisor), r.offset.Sub(w.constant.Mul(unit))
}

// compact leaves out the columns that are gone.
func (r *Reduction) compact() {
	position := make([]linear.Var, len(r.Columns))
	columns := r.Columns[:0]
	for j, c := range r.Columns {
		if !r.gone[j] {
			position[j], r.kept, columns = linear.Var(len(r.kept)), append(r.kept, linear.Var(j)), append(columns, c)
		}
	}
	renumber := func(form linear.Form) linear.Form {
		form = slices.Clone(form)
		for k := range form {
			form[k].Var = position[form[k].Var]
		}
		r.env.Work += 5 + int64(len(form))
		return form
	}
	r.Columns = columns
	for i := range r.Rows {
		r.Rows[i].Form = renumber(r.Rows[i].Form)
	}
	for k := range r.Sums {
		r.Sums[k].Column = position[r.Sums[k].Column]
	}
	if form := renumber(r.Objective.Form); len(form) > 0 {
		r.Objective = linear.Objective{Form: form, Term: r.env.Sum(r.Columns, form), Scale: num.Whole(1)}
	}
}

// Down returns the point of the reduction for one of the source. Its objective is no worse.
func (r *Reduction) Down(point []num.Rat) []num.Rat {
	point = slices.Clone(point)
	for _, g := range r.groups {
		for _, j := range g.members[1:] {
			point[g.members[0]] = point[g.members[0]].Add(point[j])
		}
	}
	for k, j := range r.kept {
		point[k] = point[j]
	}
	return point[:len(r.kept)]
}

// Up returns the point of the source for one of the reduction.
func (r *Reduction) Up(point []num.Rat) []num.Rat { return r.lift(point, false) }

func (r *Reduction) lift(values []num.Rat, ray bool) []num.Rat {
	if values == nil {
		return nil
	}
	full := make([]num.Rat, len(r.source.Columns))
	for k, j := range r.kept {
		full[j] = values[k]
	}
	for _, d := range slices.Backward(r.definitions) {
		rest := d.Form.Eval(full)
		if !ray {
			rest = rest.Sub(d.Lower.Value)
		}
		full[d.column] = rest.Quo(d.pivot.Rat()).Neg()
	}
	return full
}

// SourceValue returns the value of the source's Form for one of the Objective's.
func (r *Reduction) SourceValue(value num.Rat) num.Rat { return value.Mul(r.scale).Add(r.offset) }

// Value is the inverse of SourceValue.
func (r *Reduction) Value(source num.Rat) num.Rat { return source.Sub(r.offset).Quo(r.scale) }

// Restore turns an outcome for the reduction into one for the source, but for its Values, which are for Up.
func (r *Reduction) Restore(out linear.Outcome) linear.Outcome {
	refuted := out.Value
	if out.HasLimit {
		refuted = out.Limit
	}
	out.Ray, out.Value, out.Limit = r.lift(out.Ray, true), r.SourceValue(out.Value), r.SourceValue(out.Limit)
	if out.Used == nil {
		return out
	}
	if len(r.goal.Form) > 0 && out.Status != linear.Infeasible {
		better := cite{r.env.Better(r.source, r.goal, r.SourceValue(refuted)).Lit, num.Whole(1)}
		r.derive(r.env.Better(&r.System, r.Objective, refuted).Lit, r.scale, append(slices.Clip(r.cites), better))
	}
	out.Step, out.Used = r.discharge(out.Step, out.Used)
	return out
}
