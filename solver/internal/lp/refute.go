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
	hyps := make([]format.Lit, 0, len(r.Multipliers)+1)
	columns, columnBits := 0, 0
	for v, m := range r.Multipliers {
		if m.IsZero() {
			continue
		}
		if hyps = append(hyps, drawnOn(sys.Range(v), m.Sign()).Lit); v < len(sys.Columns) {
			columns, columnBits = columns+1, columnBits+m.BitLen()
		}
	}
	if cutoff != 0 {
		hyps = append(hyps, cutoff)
	}
	if env.Log == nil {
		return 0, hyps
	}
	// The checker can work out the multipliers of the columns' bounds itself, which
	// is worth a step and a term when they are long.
	const bitsForABound, bitsForABox = 60, 1000
	why := proofs.Reason{Rule: format.RuleFarkas, Numbers: make([]format.Number, len(hyps))}
	written, k := r.Multipliers, 0
	if columnBits > columns*bitsForABound+bitsForABox {
		why.Within, why.From = box(env, hyps[:columns])
		written, k = written[len(sys.Columns):], columns
	}
	for _, m := range written {
		if !m.IsZero() {
			why.Numbers[k] = m.Abs().Number()
			k++
		}
	}
	if cutoff != 0 {
		why.Numbers[k] = r.Weight.Number()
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
