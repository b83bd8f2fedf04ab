package whole

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// finestGrid bounds the number of steps to a unit. Finer steps would prune next to nothing.
const finestGrid = 1000

// A rounding is a system in which some real columns x have given way to the integers floor(k*x).
//
// It needs every row to hold at most one such column, or the difference of two, beside integers,
// and to have data on the grid. Rounding all those columns down (up, if k is negative) then keeps
// every row and does not raise the objective, so the two systems have the same optimum.
type rounding struct {
	linear.System
	objective linear.Objective

	env     *engine.Env
	source  *linear.System
	goal    linear.Objective // the source's
	k       num.Int
	rounded []bool  // by column
	divisor num.Int // divisor*objective.Form is |k| times the goal's Form, with the columns replaced
	origins map[format.Lit]origin
}

// An origin is the bound of the source from which one of the rounding follows. Its form is that of
// an upper bound.
type origin struct {
	lit    format.Lit
	form   linear.Form
	weight num.Rat // the rounded bound is this multiple of the source's
}

// round returns nil unless all the real columns of the objective can be rounded.
func round(env *engine.Env, sys *linear.System, goal linear.Objective) *rounding {
	r := &rounding{env: env, source: sys, goal: goal, origins: map[format.Lit]origin{}}
	reals := r.reals(goal.Form)
	if len(reals) == 0 || slices.ContainsFunc(reals, func(e linear.Entry) bool { return e.Coef.Sign() != reals[0].Coef.Sign() }) {
		return nil
	}
	r.rounded = r.connected(reals)
	if !r.findGrid() {
		return nil
	}
	if reals[0].Coef.Sign() < 0 {
		r.k = r.k.Neg()
	}
	r.Columns = slices.Clone(sys.Columns)
	for j, c := range sys.Columns {
		if r.rounded[j] {
			r.Columns[j] = linear.Column{Term: env.Apply(format.OpToInt, r.scaled(linear.Var(j))), Integer: true, Implied: true}
			r.restrict(linear.Unit(linear.Var(j)), c.Range)
		}
	}
	for _, row := range sys.Rows {
		if r.touches(row.Form) {
			r.restrict(row.Form, row.Range)
		} else {
			r.Rows = append(r.Rows, row)
		}
	}
	r.objective.Form, r.divisor = r.replaced(goal.Form).Primitive()
	r.objective.Scale, r.objective.Offset = goal.Scale.Mul(num.Ratio(r.divisor, r.k.Abs())), goal.Offset
	sum := env.Apply(format.OpMul, env.Terms.Number(r.objective.Scale.Number()), env.Sum(r.Columns, r.objective.Form))
	r.objective.Term = env.Apply(format.OpAdd, sum, env.Terms.Number(goal.Offset.Number()))
	return r
}

func (r *rounding) reals(f linear.Form) (reals linear.Form) {
	for _, e := range f {
		if !r.source.Columns[e.Var].Integer {
			reals = append(reals, e)
		}
	}
	return reals
}

func (r *rounding) touches(f linear.Form) bool {
	return slices.ContainsFunc(f, func(e linear.Entry) bool { return r.rounded[e.Var] })
}

// connected marks the real columns that rows join to those of start.
func (r *rounding) connected(start linear.Form) []bool {
	neighbours := make([][]linear.Var, len(r.source.Columns))
	for _, row := range r.source.Rows {
		if reals := r.reals(row.Form); len(reals) == 2 {
			a, b := reals[0].Var, reals[1].Var
			neighbours[a], neighbours[b] = append(neighbours[a], b), append(neighbours[b], a)
		}
	}
	marked := make([]bool, len(neighbours))
	var pending []linear.Var
	for _, e := range start {
		pending = append(pending, e.Var)
	}
	for ; len(pending) > 0; pending = pending[1:] {
		if v := pending[0]; !marked[v] {
			marked[v], pending = true, append(pending, neighbours[v]...)
		}
	}
	return marked
}

// findGrid sets k to the least factor that makes the bounds on the rounded columns whole, and
// reports whether their rows have the shape that rounding needs.
func (r *rounding) findGrid() bool {
	r.k = num.NewInt(1)
	admit := func(coef num.Int, bounds linear.Range) bool {
		for _, b := range [...]linear.Bound{bounds.Lower, bounds.Upper} {
			if b.Present() {
				r.k = r.k.LCM(coef.Abs()).LCM(b.Value.Quo(coef.Rat()).Den())
			}
		}
		return !bounds.Lower.Strict && !bounds.Upper.Strict && r.k.Cmp(num.NewInt(finestGrid)) <= 0
	}
	for j, c := range r.source.Columns {
		if r.rounded[j] && !admit(num.NewInt(1), c.Range) {
			return false
		}
	}
	for _, row := range r.source.Rows {
		if !r.touches(row.Form) {
			continue
		}
		// Branch and cut substitutes a column that an equation defines, which is better still.
		reals := r.reals(row.Form)
		lone, difference := len(reals) == 1 && !row.Fixed(), len(reals) == 2 && reals[0].Coef.Add(reals[1].Coef).IsZero()
		if !lone && !difference || !admit(reals[0].Coef, row.Range) {
			return false
		}
	}
	return true
}

// scaled spells k times a column of the source.
func (r *rounding) scaled(v linear.Var) format.Term {
	return r.env.Sum(r.source.Columns, linear.Form{{Var: v, Coef: r.k}})
}

// replaced returns |k| times a form, over the new columns.
func (r *rounding) replaced(f linear.Form) linear.Form {
	scaled := f.Scale(r.k.Abs())
	for i, e := range scaled {
		if r.rounded[e.Var] {
			scaled[i].Coef = e.Coef.Quo(r.k)
		}
	}
	return scaled
}

// restrict adds the counterpart of a range of the source.
func (r *rounding) restrict(f linear.Form, bounds linear.Range) {
	form, divisor := r.replaced(f).Primitive()
	weight, sum := num.Ratio(r.k.Abs(), divisor), r.env.Sum(r.Columns, form)
	convert := func(b *linear.Bound, op format.Op, upper linear.Form) {
		if old := b.Lit; b.Present() {
			b.Value = b.Value.Mul(weight)
			b.Lit = r.env.Compare(op, sum, b.Value)
			r.origins[b.Lit] = origin{old, upper, weight}
		}
	}
	convert(&bounds.Lower, format.OpGe, f.Neg())
	convert(&bounds.Upper, format.OpLe, f)
	r.Restrict(form, bounds, num.Rat{})
}

// down returns the point of the rounding for one of the source.
func (r *rounding) down(point []num.Rat) []num.Rat {
	point = slices.Clone(point)
	for j, x := range point {
		if r.rounded[j] {
			point[j] = x.MulInt(r.k).Floor().Rat()
		}
	}
	return point
}

// up returns the point or ray of the source for one of the rounding.
func (r *rounding) up(point []num.Rat) []num.Rat {
	point = slices.Clone(point)
	for j, x := range point {
		if r.rounded[j] {
			point[j] = x.Quo(r.k.Rat())
		}
	}
	return point
}

// restore turns an outcome for the rounding into one for the source.
func (r *rounding) restore(out linear.Outcome) linear.Outcome {
	refuted, step := out.Value, num.Ratio(r.divisor, r.k.Abs())
	if out.Status == linear.Unknown {
		refuted = out.Limit
	}
	out.Values, out.Ray, out.Value, out.Limit = r.up(out.Values), r.up(out.Ray), out.Value.Mul(step), out.Limit.Mul(step)
	if out.Used == nil {
		return out
	}
	better := r.env.Better(r.source, r.goal, refuted.Mul(step)).Lit
	r.origins[r.env.Better(&r.System, r.objective, refuted).Lit] = origin{better, r.goal.Form, step.Inv()}
	var used []format.Lit
	var premises []proofs.Step
	for _, l := range out.Used {
		if from, ok := r.origins[l]; ok {
			used, premises = append(used, from.lit), append(premises, r.derive(l, from))
		} else {
			used = append(used, l)
		}
	}
	slices.Sort(used)
	out.Used = slices.Compact(used)
	out.Step = r.env.Log.Add(out.Used, nil, proofs.Reason{Rule: format.RuleResolve, From: append(premises, out.Step)})
	return out
}

// derive proves a bound of the rounding from its origin. For each rounded column it adds
// floor(k*x) <= k*x or k*x < floor(k*x) + 1. At most one is of the second kind, so the sum misses the
// bound by less than the whole step that its negation asks for.
func (r *rounding) derive(l format.Lit, from origin) proofs.Step {
	env := r.env
	why := proofs.Reason{Rule: format.RuleFarkas, Numbers: []format.Number{from.weight.Number(), format.Integer(1)}}
	for _, e := range from.form {
		if !r.rounded[e.Var] {
			continue
		}
		floor, weight := r.Columns[e.Var].Term, from.weight.Mul(num.Ratio(e.Coef, r.k))
		fact := env.Apply(format.OpLe, floor, r.scaled(e.Var))
		if weight.Sign() < 0 {
			fact = env.Apply(format.OpLt, r.scaled(e.Var), env.Apply(format.OpAdd, floor, env.Terms.Number(format.Integer(1))))
		}
		why.From = append(why.From, env.Log.Clause([]format.Lit{format.Pos(fact)}, format.RuleToInt, format.Pos(floor), nil))
		why.Weights = append(why.Weights, weight.Abs().Number())
	}
	return env.Log.Add([]format.Lit{from.lit}, []format.Lit{l}, why)
}
