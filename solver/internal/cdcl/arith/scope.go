package arith

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
)

// scope is the state at a Push.
type scope struct{ vars, atoms, booleans, head, mark, upgraded int }

// Admit takes in new atoms, and literals that are newly needed. It may be called
// during a search, if none of those has a value from above level 0.
func (t *Theory) Admit() {
	t.linkAtoms()
	for _, l := range t.late {
		if !t.sat.Refuted() && !t.assert(l) {
			t.refute()
		}
	}
	t.late = t.late[:0]
}

// Absorb finishes taking in new atoms, and propagates at level 0 without
// pivoting. It must follow each batch of them, before a search or a Push.
func (t *Theory) Absorb() {
	t.witness.point, t.witness.next = nil, 0
	t.fillBox()
	t.Admit()
	t.spareClauseRows()
	t.considerGraph()
	t.effort.resting = true
	if t.sat.Settle(); !t.sat.Refuted() {
		t.addRows()
		t.linkAtoms()
		t.sat.Settle()
	}
	t.effort.resting = false
}

// Push opens a scope, at level 0 and after Absorb.
func (t *Theory) Push() {
	t.scopes = append(t.scopes, scope{len(t.vars), len(t.atoms), len(t.atomOf), t.head, t.simplex.Mark(), len(t.upgraded)})
	t.sat.Push()
}

// Pop closes a scope, at level 0. The basis of what remains is kept.
func (t *Theory) Pop() {
	top := t.scopes[len(t.scopes)-1]
	t.scopes = t.scopes[:len(t.scopes)-1]
	t.retract(top.mark)
	t.head = top.head
	for _, change := range slices.Backward(t.upgraded[top.upgraded:]) {
		t.roles[change.lit] = change.old
		t.shareRole(change.lit)
	}
	t.upgraded = t.upgraded[:top.upgraded]
	for _, a := range t.atoms[top.atoms:] {
		if a.isHuge() {
			t.huge--
		}
		if state := &t.vars[a.v]; int(a.v) < top.vars && !state.pending {
			state.pending = true
			t.unlinked = append(t.unlinked, a.v)
		}
	}
	for _, v := range t.unlinked {
		state := &t.vars[v]
		state.atoms = slices.DeleteFunc(state.atoms, func(id int32) bool { return int(id) >= top.atoms })
		state.pending = false
	}
	t.unlinked = t.unlinked[:0]
	t.atoms, t.atomOf, t.roles = t.atoms[:top.atoms], t.atomOf[:top.booleans], t.roles[:2*top.booleans]
	t.byBound.truncate(top.atoms)

	t.truncateRows(top.vars)
	t.slacks.truncate(top.vars)
	t.simplex.Truncate(top.vars)
	t.vars = t.vars[:top.vars]
	kept, _ := slices.BinarySearch(t.integers, linear.Var(top.vars))
	t.integers = t.integers[:kept]
	t.witness = witness{}
	t.engines = nil
	t.sat.Pop()
	t.graph.truncate(top)
}
