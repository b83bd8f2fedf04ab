// Package symmetry takes out of a system the rows that only put interchangeable blocks of columns in
// order, such as bins by their load.
//
// Such rows make a point far harder to find, and clutter each conflict. Without them the system is a
// relaxation, so its refutations stand, and any of its points becomes one of the system once its
// blocks are sorted. The certificate needs no word of symmetry.
package symmetry

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// An ordering is a row that compares two like sums with each other.
type ordering struct {
	row   *linear.Row
	pairs []move // each column of one sum, and its like in the other
	swap  []move // a symmetry of the other rows that exchanges the sums
}

// Unordered is a system without its ordering rows.
type Unordered struct {
	System linear.System

	whole     *linear.System
	objective linear.Form
	orderings []ordering
}

type finder struct {
	env     *engine.Env
	rows    []linear.Row // all but the orderings
	colours colouring
}

// Find returns the system without its ordering rows, within about so much work. It returns nil if
// there are none, or if all are between two 0-1 columns: those are clauses, and cost next to nothing.
func Find(env *engine.Env, sys *linear.System, objective linear.Form, budget int64) *Unordered {
	deadline, first := env.Deadline(budget), firstColours(sys, objective)
	f, u := finder{env: env}, &Unordered{whole: sys, objective: objective}
	for i := range sys.Rows {
		if pairs := halves(&sys.Rows[i], first); pairs != nil {
			u.orderings = append(u.orderings, ordering{row: &sys.Rows[i], pairs: pairs})
		} else {
			f.rows = append(f.rows, sys.Rows[i])
		}
	}
	env.Work += int64(4 * (len(sys.Rows) + len(sys.Columns)))
	// Each row that turns out to be an ordinary one may tell more columns apart.
	for count := 0; count != len(u.orderings); {
		if count = len(u.orderings); !slices.ContainsFunc(u.orderings, u.isCostly) || env.Exhausted(deadline) {
			return nil
		}
		f.colours = f.refine(first)
		u.orderings = slices.DeleteFunc(u.orderings, func(o ordering) bool {
			ordinary := slices.ContainsFunc(o.pairs, func(m move) bool { return f.colours[m.from] != f.colours[m.to] })
			if ordinary {
				f.rows = append(f.rows, *o.row)
			}
			return ordinary
		})
	}
	for i := range u.orderings {
		o := &u.orderings[i]
		if o.swap = f.extend(o.pairs); o.swap == nil || env.Exhausted(deadline) {
			return nil
		}
	}
	if len(u.orderings) == 0 {
		return nil
	}
	u.System = linear.System{Columns: sys.Columns, Rows: f.rows}
	return u
}

// halves pairs the columns of a row that says only that one sum is at most a like one, or returns nil.
func halves(r *linear.Row, colours colouring) []move {
	bound := r.Lower
	if !bound.Present() {
		bound = r.Upper
	}
	if r.Lower.Present() == r.Upper.Present() || bound.Strict || !bound.Value.IsZero() || len(r.Form)%2 != 0 {
		return nil
	}
	var sum num.Int
	for _, e := range r.Form {
		sum = sum.Add(e.Coef)
	}
	if !sum.IsZero() {
		return nil
	}
	sorted, half := slices.Clone(r.Form), len(r.Form)/2
	slices.SortStableFunc(sorted, func(a, b linear.Entry) int {
		if a.Coef.Sign() != b.Coef.Sign() {
			return a.Coef.Sign()
		}
		return a.Coef.Abs().Cmp(b.Coef.Abs())
	})
	pairs := make([]move, half)
	for k, e := range sorted[:half] {
		like := sorted[half+k]
		if pairs[k] = (move{e.Var, like.Var}); !e.Coef.Add(like.Coef).IsZero() || colours[e.Var] != colours[like.Var] {
			return nil
		}
	}
	return pairs
}

func (u *Unordered) isCostly(o ordering) bool {
	c := &u.whole.Columns[o.pairs[0].from]
	return len(o.pairs) > 1 || !c.Integer || !c.Lower.Present() || !c.Upper.Present() || c.Upper.Value.Sub(c.Lower.Value).Cmp(num.Whole(1)) > 0
}

// Sort turns a point of System into one of the whole system at the same cost, by exchanging blocks
// that are out of order. It returns nil if the orderings work against each other.
func (u *Unordered) Sort(point []num.Rat) []num.Rat {
	sorted := slices.Clone(point)
	var moved []num.Rat
	for pass, changed := 0, true; changed && pass <= len(u.orderings); pass++ {
		changed = false
		for _, o := range u.orderings {
			if o.row.Contains(o.row.Form.Eval(sorted)) {
				continue
			}
			changed, moved = true, moved[:0]
			for _, m := range o.swap {
				moved = append(moved, sorted[m.from])
			}
			for k, m := range o.swap {
				sorted[m.to] = moved[k]
			}
		}
	}
	if !u.whole.Satisfied(sorted) || u.objective.Eval(sorted).Cmp(u.objective.Eval(point)) != 0 {
		return nil
	}
	return sorted
}
