package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
)

// Objective returns the goal of making t least or greatest, over the theory's
// columns.
func (e *Encoder) Objective(t format.Term, maximize bool) linear.Objective {
	e.countUses([]format.Term{t})
	e.linearize(t)
	e.substitute(0)
	p := e.sum.clone()
	e.noteAddedUp(p)
	scale := p.scale()
	if maximize {
		scale = scale.Neg()
	}
	entries := make([]linear.Entry, len(p.monomials))
	for i, m := range p.monomials {
		entries[i] = linear.Entry{Var: e.column(m.leaf), Coef: m.coef.Mul(scale).Num()}
	}
	e.Finish()
	return linear.Objective{Form: linear.NewForm(entries), Term: t, Scale: scale.Inv(), Offset: p.constant}
}
