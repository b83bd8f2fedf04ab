package reduce

import (
	"maps"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/num"
)

// A ledger notes how bounds follow from earlier ones, and writes steps for those that a refutation uses.
type ledger struct {
	env         *engine.Env
	derivations []derivation
}

// A cite is a positive multiple of a literal's normal form.
type cite struct {
	lit    format.Lit
	weight num.Rat
}

// A derivation says that the cites add up to weight times the normal form of lit, before that is tightened.
type derivation struct {
	cite
	cites []cite
}

func (l *ledger) derive(lit format.Lit, weight num.Rat, cites []cite) format.Lit {
	l.derivations = append(l.derivations, derivation{cite{lit, weight}, cites})
	return lit
}

// discharge turns a step that refutes some literals into one that refutes those they were derived from.
func (l *ledger) discharge(step proofs.Step, used []format.Lit) (proofs.Step, []format.Lit) {
	holds := make(map[format.Lit]bool, len(used))
	for _, lit := range used {
		holds[lit] = true
	}
	var needed []derivation
	for _, d := range slices.Backward(l.derivations) {
		if holds[d.lit] {
			delete(holds, d.lit)
			for _, c := range d.cites {
				holds[c.lit] = true
			}
			needed = append(needed, d)
		}
	}
	used = slices.Sorted(maps.Keys(holds))
	if l.env.Log == nil {
		return 0, used
	}
	var combiner engine.Combiner
	var parts []engine.Part
	var from []proofs.Step
	for _, d := range slices.Backward(needed) {
		// The checker takes no premise whose literal holds already, and none after a conflict.
		if holds[d.lit] {
			continue
		}
		parts = append(parts[:0], engine.Part{Lit: d.lit.Not(), Weight: d.weight.Number()})
		for _, c := range d.cites {
			parts = append(parts, engine.Part{Lit: c.lit, Weight: c.weight.Number()})
		}
		derived := combiner.Refute(l.env, parts, 0)
		if holds[d.lit.Not()] {
			step = derived
			break
		}
		holds[d.lit], from = true, append(from, derived)
	}
	return l.env.Log.Add(used, nil, proofs.Reason{Rule: format.RuleResolve, From: append(from, step)}), used
}
