package arith

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// solveFromForest decides the asserted bounds as a linear program. It starts
// from the graph's tight edges, which leaves about a pivot for each other row.
func (t *Theory) solveFromForest(base []num.Rat) sat.Verdict {
	snapshot := t.snapshot(asserted)
	if t.nudge(snapshot, base) {
		t.witness.point = base
		return sat.Consistent
	}
	solver := lp.Solver{Start: t.forest(snapshot), Budget: max(firstBudget, t.graph.until-t.env.Work)}
	switch outcome := solver.Feasible(t.env, &snapshot.System); outcome.Status {
	case linear.Infeasible:
		t.sat.Refute(snapshot.Clause(t.sat, outcome.Used), outcome.Step)
		return sat.Changed
	case linear.Feasible:
		point := snapshot.ByVariable(outcome.Point())
		for _, v := range t.integers {
			point[v] = point[v].Floor().Rat()
		}
		if t.nudge(snapshot, point) {
			t.witness.point = point
			return sat.Consistent
		}
	}
	return sat.GaveUp
}

// forest returns a basis whose nonbasic rows are a spanning forest of the tight edges.
func (t *Theory) forest(s *Snapshot) []fsimplex.State {
	g := &t.graph
	basis, parent := make([]fsimplex.State, len(s.vars)), make([]int32, len(s.Columns)+1)
	for i := range parent {
		parent[i] = int32(i)
	}
	// Column i is item i+1, and zero is item 0.
	find := func(x int32) int32 {
		for ; parent[x] != x; x = parent[x] {
			parent[x] = parent[parent[x]]
		}
		return x
	}
	join := func(a, b int32) bool {
		a, b = find(a), find(b)
		parent[max(a, b)] = min(a, b)
		return a != b
	}
	for _, l := range slices.Backward(s.lits) {
		if !g.Defined(l) || !g.Tight(l) {
			continue
		}
		v := t.atoms[t.atomOf[l.Var()]].v
		form, other := t.formOf(v), int32(0)
		if len(form) == 2 {
			other = s.index[form[1].Var]
		}
		if join(s.index[form[0].Var], other) {
			if basis[s.index[v]-1] = fsimplex.AtUpper; l.Negated() {
				basis[s.index[v]-1] = fsimplex.AtLower
			}
		}
	}
	// A tree that zero is not in rests on a bound, if it has one.
	for _, position := range [...]fsimplex.State{fsimplex.AtLower, fsimplex.AtUpper, fsimplex.AtZero} {
		for i, c := range s.Columns {
			if (position == fsimplex.AtZero || position == fsimplex.AtLower && c.Lower.Present() || position == fsimplex.AtUpper && c.Upper.Present()) && join(int32(i+1), 0) {
				basis[i] = position
			}
		}
	}
	return basis
}

// nudge mends the rows that a point violates by moving one column at a time,
// as far as the rows that hold allow, and reports whether that has mended all.
func (t *Theory) nudge(s *Snapshot, point []num.Rat) bool {
	values := make([]num.Rat, len(s.vars))
	for i, v := range s.vars {
		values[i] = t.formOf(v).Eval(point)
	}
	// step returns how far a column must move for a row or column to meet a bound.
	step := func(i int32, coef num.Int, b linear.Bound) num.Rat { return b.Value.Sub(values[i]).Quo(coef.Rat()) }
	each := func(column linear.Var, visit func(i int32, coef num.Int)) {
		visit(s.index[column]-1, num.NewInt(1))
		for _, user := range t.simplex.Users(column) {
			if form := t.simplex.Form(user); s.index[user] != 0 {
				at, _ := slices.BinarySearchFunc(form, column, func(e linear.Entry, v linear.Var) int { return int(e.Var - v) })
				visit(s.index[user]-1, form[at].Coef)
			}
		}
		t.env.Work += 10 * int64(len(t.simplex.Users(column)))
	}
	for row, v := range s.vars {
		r := s.Range(row)
		for _, e := range t.formOf(v) {
			if r.Contains(values[row]) {
				break
			}
			goal := r.Upper
			if r.Lower.Present() && values[row].Cmp(r.Lower.Value) <= 0 {
				goal = r.Lower
			}
			move := step(int32(row), e.Coef, goal)
			each(e.Var, func(i int32, coef num.Int) {
				limit := s.Range(int(i)).Upper
				if move.Sign() != coef.Sign() {
					limit = s.Range(int(i)).Lower
				}
				if most := step(i, coef, limit); limit.Present() && most.Sign() != -move.Sign() && most.Abs().Cmp(move.Abs()) <= 0 {
					if move = most; limit.Strict {
						move = num.Rat{}
					}
				}
			})
			if t.vars[e.Var].integer {
				move = move.Abs().Floor().Mul(num.NewInt(int64(move.Sign()))).Rat()
			}
			point[e.Var] = point[e.Var].Add(move)
			each(e.Var, func(i int32, coef num.Int) { values[i] = values[i].Add(move.MulInt(coef)) })
		}
	}
	for i, value := range values {
		if !s.Range(i).Contains(value) {
			return false
		}
	}
	return true
}
