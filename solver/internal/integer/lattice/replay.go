package lattice

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/integer/branch"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
)

// replay turns a tree of the floating-point search into an exact refutation.
type replay struct {
	*derive.Problem
	duals    []*deferred  // to split on in leaves that turn out not to be empty
	path     []linear.Row // by level: the coordinate and the bounds assumed on it
	kernel   kernel
	deadline int64
}

func newReplay(p *derive.Problem, f *frame, deadline int64) *replay {
	return &replay{Problem: p, duals: f.dual[f.reals:], path: make([]linear.Row, len(p.Columns)), deadline: deadline}
}

func (r *replay) confirm(n *node) derive.Result {
	switch {
	case r.Env.Exhausted(r.deadline):
		return derive.Result{}
	case n.parts == nil:
		return r.leaf(n)
	}
	form, offset := n.along.exactly(&r.Env.Work)
	row := &r.path[n.level]
	row.Form = form
	defer func() { *row = linear.Row{} }()

	var cover func(parts []part) derive.Result
	cover = func(parts []part) derive.Result {
		if len(parts) == 1 {
			return r.confirm(parts[0].node)
		}
		half, outer := len(parts)/2, row.Range
		below, above := r.Split(form, offset.Add(whole(parts[half-1].last)))
		row.Upper = below
		left := cover(parts[:half])
		if row.Range = outer; left.Status != linear.Infeasible || !left.Refutation.Assumes(below.Lit) {
			return left
		}
		row.Lower = above
		right := cover(parts[half:])
		if row.Range = outer; right.Status != linear.Infeasible {
			return right
		}
		return derive.Refuted(derive.Join(below.Lit, left.Refutation, right.Refutation))
	}
	return cover(n.parts)
}

// conflict returns the exact conflict among the bounds that a leaf names, or nil.
func (r *replay) conflict(n *node) *derive.Refutation {
	var halves []half
	add := func(form linear.Form, bounds *linear.Range, upper bool) {
		if h := (half{form, &bounds.Lower, upper}); upper && bounds.Upper.Present() {
			halves = append(halves, half{form, &bounds.Upper, true})
		} else if !upper && bounds.Lower.Present() {
			halves = append(halves, h)
		}
	}
	for _, side := range n.bounds {
		add(r.Form(int(side/2)), r.Range(int(side/2)), side%2 == 1)
	}
	for k := range r.path {
		for _, upper := range [2]bool{false, true} {
			if n.uses.has(side(k, upper)) {
				add(r.path[k].Form, &r.path[k].Range, upper)
			}
		}
	}
	return r.kernel.conflict(r.Problem, halves)
}

// leaf confirms a leaf, and failing that searches its slice exactly.
func (r *replay) leaf(n *node) derive.Result {
	if conflict := r.conflict(n); conflict != nil {
		return derive.Refuted(conflict)
	}
	r.Env.Stats.Add("lattice.unconfirmed", 1)
	slice := *r.Problem
	slice.Rows = slices.Clone(r.Rows)
	for _, row := range r.path {
		if row.Form != nil {
			slice.Rows = append(slice.Rows, row)
		}
	}
	var directions []linear.Form
	for _, dual := range slices.Backward(r.duals) {
		directions = append(directions, dual.force(&r.Env.Work).form())
	}
	return branch.Search(&slice, branch.Along(directions), r.deadline)
}
