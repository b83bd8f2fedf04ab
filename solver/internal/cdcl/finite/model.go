package finite

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/num"
)

// Deny makes a distinct of numbers fail whenever l is true. It is unfolded only
// when a model has no two of its arguments equal.
func (t *Theory) Deny(term format.Term, l sat.Lit) {
	t.denials = append(t.denials, group{term: term, lit: l, members: slices.Clone(t.env.Terms.Args(term))})
}

// ranking is the members of a group in the order of their values.
type ranking struct {
	group  *group
	order  []int
	values []num.Rat // by member
}

func (t *Theory) rank(g *group, point []num.Rat) ranking {
	r := ranking{g, make([]int, len(g.members)), make([]num.Rat, len(g.members))}
	for i, term := range g.members {
		r.order[i], r.values[i] = i, t.encoder.Evaluate(term, point)
	}
	slices.SortFunc(r.order, func(i, j int) int { return cmp.Or(r.values[i].Cmp(r.values[j]), i-j) })
	t.charge(20 * len(g.members))
	return r
}

// collision returns the first place in the order that has the value of the one before it, or 0.
func (r ranking) collision() int {
	for i := 1; i < len(r.order); i++ {
		if r.values[r.order[i-1]].Cmp(r.values[r.order[i]]) == 0 {
			return i
		}
	}
	return 0
}

// Complete is part of sat.Theory. It adds clauses for the distincts that the model gets wrong.
func (t *Theory) Complete() sat.Verdict {
	if len(t.groups)+len(t.denials) == 0 {
		return sat.Consistent
	}
	point := t.encoder.Point()
	var collided []ranking
	for _, g := range t.groups {
		if t.sat.Value(g.lit) > 0 {
			if r := t.rank(g, point); r.collision() > 0 {
				collided = append(collided, r)
			}
		}
	}
	var unbroken []format.Term
	for i := range t.denials {
		if g := &t.denials[i]; len(collided) == 0 && t.sat.Value(g.lit) > 0 && t.rank(g, point).collision() == 0 {
			if len(g.members) > longestUnfolded {
				return sat.GaveUp
			}
			unbroken = append(unbroken, g.term)
		}
	}
	if len(collided)+len(unbroken) == 0 {
		return sat.Consistent
	}
	t.sat.Backtrack(0)
	for _, r := range collided {
		t.spread(r)
	}
	for _, term := range unbroken {
		t.encoder.Unfold(term)
	}
	t.encoder.Resume()
	return sat.Changed
}

// spread separates each member from the next in the order, and has the search
// try that order first. So n - 1 clauses suffice, unless other constraints object.
func (t *Theory) spread(r ranking) {
	g := r.group
	if g.domains == nil && g.due == 0 { // it may have got bounds since
		if t.attach(g); g.domains != nil {
			return
		}
	}
	for at := 1; at < len(r.order); at++ {
		i, j := r.order[at-1], r.order[at]
		if g.domains == nil || r.values[i].Cmp(r.values[j]) == 0 {
			t.separate(g, i, j)
			t.encoder.PreferLess(g.members[i], g.members[j])
		}
	}
}

// Order lists comparisons that hold at the point of the present model. Every
// other point that satisfies them gets the distincts right too.
func (t *Theory) Order(point []num.Rat, visit func(op format.Op, a, b format.Term)) {
	for _, g := range t.groups {
		if t.sat.Value(g.lit) <= 0 {
			continue
		}
		order := t.rank(g, point).order
		for at := 1; at < len(order); at++ {
			visit(format.OpLt, g.members[order[at-1]], g.members[order[at]])
		}
	}
	for i := range t.denials {
		if g := &t.denials[i]; t.sat.Value(g.lit) > 0 {
			r := t.rank(g, point)
			at := r.collision()
			a, b := g.members[r.order[at-1]], g.members[r.order[at]]
			visit(format.OpLe, a, b)
			visit(format.OpLe, b, a)
		}
	}
}
