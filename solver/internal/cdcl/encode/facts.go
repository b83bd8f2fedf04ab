package encode

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// assert adds facts as clauses, but for those that it can turn into definitions.
func (e *Encoder) assert(facts []format.Term) {
	var conjuncts, stack []format.Lit
	for _, t := range facts {
		for stack = append(stack, e.terms.Lit(t)); len(stack) > 0; {
			l := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			if e.note(l.Term()).flags&(givenTrue<<(l&1)) != 0 {
				continue
			}
			e.edit(l.Term()).flags |= givenTrue << (l & 1)
			if e.shapeOf(l) != conjunction {
				conjuncts = grow.Push(conjuncts, l)
			} else {
				stack = e.pushParts(stack, l)
			}
		}
	}
	for _, l := range e.mergeGaps(e.recoverSwitches(e.recoverChoices(e.solveEquations(e.recoverRows(conjuncts))))) {
		if e.shapeOf(l) == disjunction && e.note(l.Term()).flags&encoded == 0 {
			e.addDisjunction(sat.False, e.flatten(l), origin(fromGiven, uint32(l)))
		} else {
			e.addDisjunction(sat.False, []format.Lit{l}, origin(fromGiven, uint32(l)))
		}
	}
}
