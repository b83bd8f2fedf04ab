package plan

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A program is a problem as a system of rows.
type program struct {
	translation
	sys  *linear.System
	form linear.Objective
}

// A translation ties a system to the problem that it stands for.
type translation interface {
	// Prove returns a step, with no hypothesis, for the literal of a bound.
	Prove(bound format.Lit) proofs.Step
	// refutationOf restates the step of an outcome for the problem's own assertions and cutoff.
	refutationOf(out linear.Outcome) refutation
	pointOf(out linear.Outcome) point
	// valuesOf returns the value of each column at a point.
	valuesOf(at point) []num.Rat
}

// program returns the problem as a system of rows. It is nil if there is none, or if writing it
// down has settled the problem.
func (p *problem) program() *program {
	if !p.translated {
		p.translated, p.asRows = true, p.translateModel()
	}
	return p.asRows
}
