package lp

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Refute records the result's Farkas combination, and returns the step with the
// literals that it refutes. cutoff is 0 for an infeasible system, and otherwise
// the literal that bounds the objective from above, below its infimum.
func (r *Result) Refute(env *engine.Env, sys *linear.System, cutoff format.Lit) (proofs.Step, []format.Lit) {
	if r.Multipliers == nil {
		crossed, one := sys.Range(r.Crossed), num.NewInt(1)
		hyps := []format.Lit{crossed.Lower.Lit, crossed.Upper.Lit}
		return env.Farkas(hyps, []num.Int{one, one}), hyps
	}
	var hyps []format.Lit
	var multipliers []num.Int
	columns, columnBits := 0, 0
	for v, m := range r.Multipliers {
		if m.IsZero() {
			continue
		}
		hyps, multipliers = append(hyps, drawnOn(sys.Range(v), m.Sign()).Lit), append(multipliers, m)
		if v < len(sys.Columns) {
			columns, columnBits = columns+1, columnBits+m.BitLen()
		}
	}
	if cutoff != 0 {
		hyps, multipliers = append(hyps, cutoff), append(multipliers, r.Weight)
	}
	if env.Log == nil {
		return 0, hyps
	}
	// The checker can work out the multipliers of the columns' bounds itself, which
	// is worth a step and a term when they are long.
	const bitsForABound, bitsForABox = 60, 1000
	why := proofs.Reason{Rule: format.RuleFarkas, Numbers: make([]format.Number, len(hyps))}
	if columnBits > columns*bitsForABound+bitsForABox {
		why.Within, why.From = box(env, hyps[:columns])
	} else {
		columns = 0
	}
	for k := columns; k < len(hyps); k++ {
		why.Numbers[k] = multipliers[k].Abs().Number()
	}
	return env.Log.Add(hyps, nil, why), hyps
}

// box returns the conjunction of bounds, and the premise that derives it from them.
func box(env *engine.Env, bounds []format.Lit) (format.Lit, []proofs.Step) {
	args := make([]format.Term, len(bounds))
	for k, l := range bounds {
		if args[k] = l.Term(); l.Negated() {
			args[k] = env.Apply(format.OpNot, l.Term())
		}
	}
	all := []format.Lit{format.Pos(env.Apply(format.OpAnd, args...))}
	return all[0], []proofs.Step{env.Log.Add(bounds, all, proofs.Reason{Rule: format.RuleAndIntro, Terms: all})}
}
