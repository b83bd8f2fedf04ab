package reduce

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

const (
	maxRounds = 8

	// A round must take one column in so many, since the certificate states each changed row again.
	firstYield, laterYield = 20, 100

	maxPivotRatio = 10 // in bits: how much smaller than the largest coefficient of its equation a pivot may be
	maxScaledBits = 50 // how long a coefficient may grow, so that floating point still holds it
)

// A definition is an equation by which a column is substituted. A fixed column is its own.
type definition struct {
	linear.Row
	column linear.Var
	pivot  num.Int
	bounds linear.Range // those of the column that the equation does not imply
}

// A round is a set of definitions, none of which holds the column of another. So each row is rewritten once.
type round struct {
	*Reduction
	entries  [][]entry // of each column; the objective is the last row
	chosen   []definition
	defined  []int32   // for each column, 1 + its place in chosen, or 0
	held     []bool    // the columns that those definitions hold
	consumed []bool    // the rows that they are
	weights  []num.Int // for each row, the factor that makes its multiples of them whole, or 0 if there is none
}

// aggregate substitutes columns for as long as enough are found.
func (r *Reduction) aggregate() {
	for count := range maxRounds {
		yield := laterYield
		if count == 0 {
			yield = firstYield
		}
		if next := r.chooseRound(yield); next == nil || !next.apply() || r.env.Stop.Load() {
			return
		}
	}
}

// chooseRound returns nil unless it can define one column in yield.
func (r *Reduction) chooseRound(yield int) *round {
	n := len(r.Columns)
	var fixed []linear.Var
	var equations []int32
	for j := range linear.Var(n) {
		if !r.gone[j] && r.Columns[j].Fixed() {
			fixed = append(fixed, j)
		}
	}
	for i := range r.Rows {
		if row := &r.Rows[i]; row.Fixed() && (len(row.Form) == 2 || !r.Integral(row.Form)) {
			equations = append(equations, int32(i))
		}
	}
	if r.env.Work += int64(n + len(r.Rows)); len(equations) == 0 || (len(fixed)+len(equations))*yield < n {
		return nil
	}
	d := &round{
		Reduction: r, entries: transpose(n, append(slices.Clip(r.Rows), linear.Row{Form: r.Objective.Form})),
		defined: make([]int32, n), held: make([]bool, n), consumed: make([]bool, len(r.Rows)), weights: make([]num.Int, len(r.Rows)+1),
	}
	for _, j := range fixed {
		d.choose(definition{Row: linear.Row{Form: linear.Unit(j), Range: r.Columns[j].Range}, column: j, pivot: num.NewInt(1)})
	}
	slices.SortStableFunc(equations, func(a, b int32) int { return len(r.Rows[a].Form) - len(r.Rows[b].Form) })
	for _, i := range equations {
		if found, ok := d.solveFor(i); ok {
			d.consumed[i] = true
			d.choose(found)
		}
	}
	if len(d.chosen)*yield < n {
		return nil
	}
	return d
}

func (d *round) choose(found definition) {
	d.chosen = append(d.chosen, found)
	d.defined[found.column] = int32(len(d.chosen))
	for _, e := range found.Form {
		d.held[e.Var] = true
	}
	for _, e := range d.entries[found.column] {
		d.weights[e.row] = d.weightWith(e, found.pivot)
	}
}

// weightWith returns the weight of an entry's row once a pivot has to cancel that entry.
func (d *round) weightWith(e entry, pivot num.Int) num.Int {
	weight := pivot.Abs().Quo(pivot.GCD(e.coef))
	if old := d.weights[e.row]; !old.IsZero() {
		return weight.LCM(old)
	}
	return weight
}

// solveFor picks the column that an equation defines with the least fill. An integer column goes only by an equation
// with one other, since a sum is worth branching on. A real one goes also if it is in no other row, or
// if the equation implies its bounds and the matrix grows no denser.
func (d *round) solveFor(i int32) (best definition, ok bool) {
	row := d.Rows[i]
	longest := 0
	for _, e := range row.Form {
		if longest = max(longest, e.Coef.BitLen()); d.defined[e.Var] != 0 {
			return best, false
		}
	}
	d.env.Work += 5 * int64(len(row.Form))
	var reach *activity
	fewest := 0
	for _, e := range row.Form {
		column, entries := &d.Columns[e.Var], d.entries[e.Var]
		others := len(entries) - 1
		if int(entries[others].row) == len(d.Rows) {
			others--
		}
		switch {
		case ok && (others > fewest || others == fewest && !d.held[best.column]):
			continue
		case column.Integer && !(len(row.Form) == 2 && e.Coef.IsUnit() && d.Integral(row.Form)):
			continue
		case others*(len(row.Form)-2) > len(row.Form) || !d.stable(i, e, longest):
			continue
		case reach == nil:
			reach = newActivity(d.Columns, row.Form)
		}
		bounds := reach.unimplied(column.Range, e.Coef, row.Lower.Value)
		if len(row.Form) == 2 || others == 0 && len(row.Form) > 1 || !bounds.Lower.Present() && !bounds.Upper.Present() {
			best, fewest, ok = definition{row, e.Var, e.Coef, bounds}, others, true
		}
	}
	// One that another definition holds waits for the next round, since a worse one would block more.
	return best, ok && !d.held[best.column]
}

// stable reports whether a pivot of row i keeps the other rows of its column fit for floating point.
func (d *round) stable(i int32, pivot linear.Entry, longest int) bool {
	return !slices.ContainsFunc(d.entries[pivot.Var], func(e entry) bool {
		if e.row == i {
			return false
		}
		weight := d.weightWith(e, pivot.Coef)
		return longest-pivot.Coef.BitLen() > maxPivotRatio || !weight.IsOne() && weight.BitLen()+e.coef.BitLen() > maxScaledBits
	})
}

// apply substitutes the chosen columns. It changes nothing, and returns false, if that would leave no column, a
// constant objective or a row with no column that is violated. The search is quick to settle these.
func (d *round) apply() bool {
	rewrites := make([]*rewrite, len(d.Rows))
	for i, row := range d.Rows {
		if d.consumed[i] || d.weights[i].IsZero() {
			continue
		}
		w := d.substitute(row.Form, d.weights[i])
		if len(w.form) > 0 {
			rewrites[i] = w
		} else if d.consumed[i] = true; !row.Contains(w.constant.Quo(w.weight.Rat()).Neg()) {
			return false
		}
	}
	if len(d.definitions)+len(d.chosen) == len(d.Columns) {
		return false
	}
	if weight := d.weights[len(d.Rows)]; !weight.IsZero() {
		w := d.substitute(d.Objective.Form, weight)
		if len(w.form) == 0 {
			return false
		}
		d.replaceObjective(w)
	}
	rows := d.Rows
	d.Columns, d.Rows = slices.Clone(d.Columns), make([]linear.Row, 0, len(rows))
	for i, row := range rows {
		if rewrites[i] != nil {
			d.restrict(rewrites[i], row.Range)
		} else if !d.consumed[i] {
			d.Rows = append(d.Rows, row)
		}
	}
	for _, def := range d.chosen {
		if d.gone[def.column] = true; def.bounds.Lower.Present() || def.bounds.Upper.Present() {
			d.restrict(d.substitute(linear.Unit(def.column), def.pivot.Abs()), def.bounds)
		}
	}
	d.definitions = append(d.definitions, d.chosen...)
	return true
}

// substitute cancels the chosen columns in a multiple of a form.
func (d *round) substitute(form linear.Form, weight num.Int) *rewrite {
	w := &rewrite{weight: weight}
	entries := make([]linear.Entry, 0, len(form)+2)
	for _, e := range form {
		if d.defined[e.Var] == 0 {
			entries = append(entries, linear.Entry{Var: e.Var, Coef: e.Coef.Mul(weight)})
			continue
		}
		def := &d.chosen[d.defined[e.Var]-1]
		multiple := e.Coef.Mul(weight).Quo(def.pivot).Neg()
		for _, other := range def.Form {
			if other.Var != e.Var {
				entries = append(entries, linear.Entry{Var: other.Var, Coef: other.Coef.Mul(multiple)})
			}
		}
		lower, upper := def.Lower.Lit, def.Upper.Lit
		if multiple.Sign() < 0 {
			lower, upper = upper, lower
		}
		size := multiple.Abs().Rat()
		w.cites[0], w.cites[1] = append(w.cites[0], cite{lower, size}), append(w.cites[1], cite{upper, size})
		w.constant = w.constant.Add(def.Lower.Value.MulInt(multiple))
	}
	w.form = linear.NewForm(entries)
	d.env.Work += 20 + 5*int64(len(entries))
	return w
}
