package formulate

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/num"
)

// supposeCeiling returns the clause that the objective is at least as good as a value. Every later step
// assumes it, and Refutation trades it for the cutoff.
func (p *Program) supposeCeiling(maximize bool, reached num.Rat) clause {
	op := format.OpGe
	if maximize {
		op = format.OpLe
	}
	// No source and no row is spelled like this, so no step has the literal in a second role.
	negated := p.env.Apply(format.OpSub, p.env.Apply(format.OpSum, p.number(one()), p.source))
	p.ceiling = []format.Lit{p.env.Compare(op, negated, reached.Neg())}
	return clause{lits: p.ceiling, prove: func() proofs.Step { return 0 }}
}

// isFixedCharge reports whether t is an ite between two constants.
func (p *Program) isFixedCharge(t format.Term) bool {
	args := p.terms.Args(t)
	return p.terms.Op(t) == format.OpIte && p.terms.IsConstant(args[1]) && p.terms.IsConstant(args[2])
}

// unlessAboveCeiling returns the literal that a clause gains if it may rest on a ceiling.
func (p *Program) unlessAboveCeiling() (lits []format.Lit) {
	for _, l := range p.ceiling {
		lits = append(lits, l.Not())
	}
	return lits
}

// resolve derives a clause from steps that may rest on the columns' ranges, and so on a ceiling.
func (p *Program) resolve(lits []format.Lit, from []proofs.Step) proofs.Step {
	return p.env.Log.Resolve(slices.Concat(lits, p.unlessAboveCeiling()), from)
}
