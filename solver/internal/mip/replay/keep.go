package replay

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
)

// add records a step.
func (e *emitter) add(hyps, concls []format.Lit, why proofs.Reason) proofs.Step {
	step := e.log.Add(hyps, concls, why)
	e.keep(&e.kept, step)
	return step
}

func (e *emitter) keep(list *[]proofs.Step, step proofs.Step) {
	if e.tidying {
		e.log.Keep(step)
		*list = append(*list, step)
	}
}

func (e *emitter) release() {
	for _, step := range slices.Concat(e.kept, e.lasting) {
		e.log.Drop(step)
	}
}

// unpackedRefutation records a packed proof, and lets the log write it out and forget all but its last step.
func (e *emitter) unpackedRefutation(p *packed, goal format.Lit) (proofs.Step, []format.Lit) {
	mark := len(e.kept)
	step, hyps := e.refutation(e.unpack(p), goal)
	if e.tidying {
		e.log.Keep(step)
		for _, inner := range e.kept[mark:] {
			e.log.Drop(inner)
		}
		e.kept = append(e.kept[:mark], step)
		e.log.Tidy()
	}
	return step, hyps
}
