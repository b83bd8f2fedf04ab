package exactlp

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Refute records the result's Farkas combination, and returns the step with the
// literals that it refutes. cutoff is 0 for an infeasible system, and otherwise
// the literal that bounds the objective from above, below its infimum.
func (r *Result) Refute(env *linear.Env, sys *linear.System, cutoff format.Lit) (proofs.Step, []format.Lit) {
	var hyps []format.Lit
	var multipliers []num.Int
	if r.Multipliers == nil {
		crossed := sys.Range(r.Crossed)
		hyps, multipliers = []format.Lit{crossed.Lower.Lit, crossed.Upper.Lit}, []num.Int{num.NewInt(1), num.NewInt(1)}
	}
	for v, m := range r.Multipliers {
		if !m.IsZero() {
			hyps, multipliers = append(hyps, drawnOn(sys.Range(v), m.Sign()).Lit), append(multipliers, m.Abs())
		}
	}
	if cutoff != 0 {
		hyps, multipliers = append(hyps, cutoff), append(multipliers, r.Weight)
	}
	return env.Farkas(hyps, multipliers), hyps
}
