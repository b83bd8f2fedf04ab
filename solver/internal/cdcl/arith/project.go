package arith

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl/difference"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/linear/simplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// mostTerminals bounds the columns that the graph is projected on. Each costs two searches of it.
const mostTerminals = 24

// zero stands for the number 0 among columns.
const zero linear.Var = -1

// project decides some bounds that are no edges, whose columns are the
// terminals. All that the graph says of those is their distances, also over the
// integers, so the engines get a small system. Base satisfies the graph.
func (t *Theory) project(lits []sat.Lit, terminals []linear.Var, base []num.Rat) sat.Verdict {
	g := &t.graph
	ends := append(slices.Clip(terminals), zero)
	for _, from := range ends {
		if !g.has(from) {
			continue
		}
		distances := g.Distances(g.nodeOf(from))
		for _, to := range ends {
			// A path from one sort to the other leads through zero.
			if to == from || !g.has(to) || from != zero && to != zero && t.vars[from].integer != t.vars[to].integer {
				continue
			}
			if distance := distances[g.nodeOf(to)]; distance != difference.Unreachable {
				l := t.shortcut(from, to, distance)
				if !g.Defined(l) {
					return sat.GaveUp
				}
				if g.Entail(l); t.sat.Refuted() {
					return sat.Changed
				}
				lits = append(lits, l)
			}
		}
	}
	if t.linkAtoms(); t.sat.Refuted() {
		return sat.Changed
	}
	snapshot := t.snapshotOf(terminals, lits)
	outcome := t.integerEngines().Decide(&snapshot.System, nil, max(firstBudget, g.until-t.env.Work))
	t.env.Stats.Add("difference.projections", 1)
	switch outcome.Status {
	case linear.Infeasible:
		t.sat.Refute(snapshot.Clause(t.sat, outcome.Used), outcome.Step)
		return sat.Changed
	case linear.Feasible:
		t.witness.point = t.extend(ends, snapshot.ByVariable(outcome.Point()), base)
		return sat.Consistent
	}
	return sat.GaveUp
}

// shortcut returns the literal that bounds to - from by a distance.
func (t *Theory) shortcut(from, to linear.Var, distance int64) sat.Lit {
	bound, strict := t.graph.bound(distance)
	return t.differenceAtom(from, to, bound, strict > 0)
}

// differenceAtom returns the literal for to - from <= bound, or < if it is strict, which only a real one may be.
func (t *Theory) differenceAtom(from, to linear.Var, bound num.Rat, strict bool) sat.Lit {
	offset := 0
	if strict {
		offset = -1
	}
	var sign sat.Lit
	if to == zero || from != zero && from < to {
		from, to, sign = to, from, 1
	}
	v := to
	if from != zero {
		v = t.Variable(linear.Form{{Var: to, Coef: num.NewInt(1)}, {Var: from, Coef: num.NewInt(-1)}})
	}
	most := simplex.NewValue(bound, offset)
	switch {
	case sign == 0:
	case t.vars[v].integer:
		most = simplex.NewValue(bound.Neg().Sub(num.Whole(1)), 0)
	default:
		most = simplex.NewValue(bound.Neg(), -1-offset)
	}
	l := t.Find(v, most)
	if l == sat.True {
		l = t.Define(v, most, 0)
	}
	return l ^ sign
}

// extend gives every column the greatest value that the distances from the ends
// allow, but no more than base moved up as far as any end has. Each of these is a
// model of the graph, and so is their minimum.
func (t *Theory) extend(ends []linear.Var, chosen, base []num.Rat) []num.Rat {
	g := &t.graph
	value := func(point []num.Rat, v linear.Var) num.Rat {
		if v == zero {
			return num.Rat{}
		}
		return point[v]
	}
	// A strict edge counts as its bound less epsilon, which must fit between the ends.
	epsilon, rise := num.NewRat(1, g.unit()), num.Rat{}
	for _, from := range ends {
		if up := value(chosen, from).Sub(value(base, from)); up.Cmp(rise) > 0 {
			rise = up.Ceil().Rat()
		}
		if !g.has(from) || !g.reals {
			continue
		}
		distances := g.Distances(g.nodeOf(from))
		for _, to := range ends {
			if !g.has(to) || distances[g.nodeOf(to)] == difference.Unreachable {
				continue
			}
			bound, strict := g.bound(distances[g.nodeOf(to)])
			for gap := bound.Sub(value(chosen, to)).Add(value(chosen, from)); epsilon.Mul(num.Whole(strict)).Cmp(gap) > 0; {
				epsilon = epsilon.Mul(num.NewRat(1, 2))
			}
		}
	}
	point := make([]num.Rat, len(t.vars))
	for v := range min(len(base), len(g.nodes)) {
		if g.nodes[v] != 0 {
			point[v] = base[v].Add(rise)
		}
	}
	for _, from := range ends {
		if !g.has(from) {
			point[from] = chosen[from]
			continue
		}
		distances := g.Distances(g.nodeOf(from))
		for v, node := range g.nodes {
			if node == 0 || distances[node] == difference.Unreachable {
				continue
			}
			bound, strict := g.bound(distances[node])
			if most := value(chosen, from).Add(bound).Sub(epsilon.Mul(num.Whole(strict))); most.Cmp(point[v]) < 0 {
				point[v] = most
			}
		}
		t.env.Work += 5 * int64(len(g.nodes))
	}
	return point
}
