package replay

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// A stage is an inference or a cut that is in force, but has not been checked.
// Stages are retracted in reverse order, and each is derived then, from the
// earlier ones, only if something has come to need it.
type stage struct {
	mark int // the length of the trail before it
	why  *guide.Node
	cut  *guide.Cut
}

// refute proves that the facts in force leave no point of interest, following
// the node as far as it is right. It returns nil if the replay has to end.
func (r *Replay) refute(node *guide.Node) *proof {
	if node == nil {
		node = &guide.Node{}
	}
	base := len(r.stages)
	if r.turns != nil && r.aim == optimum {
		r.replayed += r.replayCost(node)
	}
	for i := range node.Inferences {
		r.infer(&node.Inferences[i])
	}
	return r.retract(base, r.conclude(node))
}

func (r *Replay) conclude(node *guide.Node) *proof {
	switch {
	case r.clash != nil:
		return r.refuteClash()
	case r.halted():
		return nil
	}
	branch := node.Branch
	if branch == nil || r.hasCutoff() && branch.Limit > r.objectiveRow.upper.approx*r.objectiveRow.unit {
		for again := true; again; again = len(node.Weights) > 0 && r.concede() {
			if slack, ok := r.weigh(node.Weights); ok {
				r.counts[leavesRounded]++
				return r.commit(slack)
			}
		}
		if r.provingBound() && len(node.Weights) > 0 {
			branch = nil // the children may be open, and know nothing of the cuts
		}
	}
	if branch == nil {
		return r.solveLeaf(node.Weights)
	}
	below := r.exactBound(assumed, guide.Bound{Column: branch.Column, Upper: true, Value: branch.Floor})
	if below == nil || !r.integral(below) {
		r.counts[branchesInvalid]++
		return r.solveLeaf(nil)
	}
	down, up := branch.Children()
	return r.fork(below, down, up)
}

// fork refutes both sides of a split, unless one is refuted without its bound.
func (r *Replay) fork(below *fact, down, up *guide.Node) *proof {
	above := r.negate(below)
	if below.form == nil && below.excludes(r.bounds[slot(below.column, false)]) {
		return r.refute(up)
	}
	r.depth++
	defer func() { r.depth-- }()
	held := r.held
	first := r.assuming(below, down)
	if first == nil {
		return nil
	} else if !below.needed {
		r.counts[subtreesSkipped]++
		return first
	}
	second := r.assuming(above, up)
	if second == nil || !above.needed {
		return second
	}
	r.held += proofBytes + 2*factBytes
	return r.shelve(&proof{fork: &fork{below, first, second}}, held)
}

// assuming refutes a node under one more fact: a column's bound or a side of r.split.
func (r *Replay) assuming(f *fact, node *guide.Node) *proof {
	if f.form != nil {
		r.split = r.split.with(f)
		return r.refute(node)
	}
	defer r.popTo(len(r.trail))
	r.push(f)
	return r.refute(node)
}

// infer puts the bounds of an inference in force.
func (r *Replay) infer(inference *guide.Inference) {
	mark := len(r.trail)
	var members []*fact
	for _, b := range inference.Bounds {
		f := r.exactBound(derived, b)
		if f == nil || !r.push(f) {
			continue
		}
		other := r.bounds[slot(f.column, !f.upper)]
		if other != nil && other == r.boxes[0].bounds[slot(f.column, !f.upper)] && r.integral(f) && other.value.Cmp(f.value) == 0 {
			members = append(members, f)
		}
	}
	if len(members) > 2 && len(inference.Why.Inferences) == 0 && inference.Why.Branch == nil {
		g := &group{fact: fact{origin: derived, upper: true}}
		for _, f := range members {
			f.group = g
		}
	}
	r.env.Work += 10 * int64(len(inference.Bounds))
	if len(r.trail) > mark {
		r.stages = append(r.stages, stage{mark: mark, why: &inference.Why})
	}
}

// retract takes back all but the first base stages, and derives what p needs of them.
func (r *Replay) retract(base int, p *proof) *proof {
	for len(r.stages) > base {
		s := r.stages[len(r.stages)-1]
		r.stages = r.stages[:len(r.stages)-1]
		if s.cut != nil {
			cut := r.rows[len(r.rows)-1]
			r.rows = r.rows[:len(r.rows)-1]
			if p != nil && cut.upper.needed && !r.deriveCut(cut, s.cut) {
				p = nil
			}
			continue
		}
		var single, members []*fact
		for _, f := range r.trail[s.mark:] {
			switch {
			case f.needed && f.group != nil:
				members = append(members, f)
			case f.needed:
				single = append(single, f)
			case r.depth > 0:
				r.spare = append(r.spare, f)
			}
		}
		r.popTo(s.mark)
		if p != nil && !(r.deriveBounds(single, s.why) && r.deriveGroup(members, s.why)) {
			p = nil
		}
	}
	return p
}

func (r *Replay) deriveBounds(bounds []*fact, why *guide.Node) bool {
	for _, f := range bounds {
		r.held += 2 * factBytes
		if f.proof = r.assuming(r.negate(f), why); f.proof == nil {
			return false
		}
	}
	return true
}

// deriveGroup states a group for just the members that are needed, and proves it.
func (r *Replay) deriveGroup(members []*fact, why *guide.Node) bool {
	if len(members) == 0 {
		return true
	}
	g := &members[0].group.fact
	entries := make([]linear.Entry, len(members))
	for i, f := range members {
		sign := num.NewInt(1)
		if !f.upper {
			sign = sign.Neg()
		}
		entries[i], g.value = linear.Entry{Var: f.column, Coef: sign}, g.value.Add(f.value.MulInt(sign))
		opposite := r.boxes[0].bounds[slot(f.column, !f.upper)]
		for _, b := range r.boxes {
			b.need(opposite)
		}
	}
	g.form, g.approx = linear.NewForm(entries), g.value.Float64()
	r.held += (2 + len(members)/8) * factBytes
	outer := r.levered
	r.levered = newRow(g.form, 1).with(r.negate(g))
	g.proof = r.refute(why)
	r.levered = outer
	return g.proof != nil
}

// Infer implements guide.Host.
func (r *Replay) Infer(inference guide.Inference) { r.infer(&inference) }

// refuteRoot refutes the whole problem. A tree gets a box of its own, which
// holds the bounds inferred at the root, so that its leaves need not cite them.
func (r *Replay) refuteRoot(tree *guide.Node) *proof {
	if tree != nil && tree.Branch != nil && r.clash == nil {
		bounds := slices.Clone(r.bounds)
		for at := range bounds {
			for bounds[at] != nil && bounds[at].group != nil {
				bounds[at] = bounds[at].weaker
			}
		}
		for column := range r.sums {
			copy(bounds[slot(column, false):][:2], r.box.bounds[slot(column, false):])
		}
		if !slices.Equal(bounds, r.box.bounds) {
			r.box = &box{index: 1, bounds: bounds}
			r.boxes = append(r.boxes, r.box)
		}
	}
	p := r.refuteBelowCutoff(tree)
	r.box, r.relaxation = r.boxes[0], nil
	return r.retract(0, p)
}
