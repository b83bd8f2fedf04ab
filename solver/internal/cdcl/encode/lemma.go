package encode

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// Opaque gives a Boolean term a variable that no clause or theory defines and that is never
// decided, so that only lemmas bear on it. The term must be one that no source can hold.
func (e *Encoder) Opaque(t format.Term) {
	if e.note(t).flags&encoded == 0 {
		e.newGate(t, symbolGate)
		e.edit(t).uses = 2 // spares countUses a walk
	}
}

// Decided makes sure that a literal has a value in every model, and means what it says either way.
// Finish must follow.
func (e *Encoder) Decided(l format.Lit) {
	e.countUses([]format.Term{l.Term()})
	e.Require(l.Not())
	e.Search.Want(e.Require(l))
}

// Lemma adds a clause that step proves, of literals that are Opaque or Decided. The search must be
// at level 0.
func (e *Encoder) Lemma(lits []format.Lit, step proofs.Step) {
	e.clause, e.names = e.clause[:0], e.names[:0]
	for _, l := range lits {
		switch own := e.literal(l); {
		case own == sat.True || slices.Contains(e.clause, own.Not()):
			return
		case own != sat.False && !slices.Contains(e.clause, own):
			e.clause, e.names = append(e.clause, own), append(e.names, e.Search.Name(own))
		}
	}
	if e.env.Log != nil {
		step = e.rename(step, lits...)
	}
	e.Search.AddProved(e.clause, step)
}
