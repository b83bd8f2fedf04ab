package enginetest

import (
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A Model gives the symbols of a script their values.
type Model interface {
	Truth(symbol format.Term) bool
	Value(symbol format.Term) num.Rat
}

// Claim logs the answer to a script's question, with the model or the refutation, and returns it.
func Claim(env *engine.Env, status linear.Status, model Model, symbols []format.Term, refutation proofs.Step) format.Answer {
	answer := format.Unknown
	switch status {
	case linear.Infeasible:
		answer = format.Unsat
	case linear.Feasible:
		answer = format.Sat
		for _, symbol := range symbols {
			if env.Terms.Sort(symbol) == format.Bool {
				env.Log.Truth(symbol, model.Truth(symbol))
			} else {
				env.Log.Value(symbol, model.Value(symbol).Number())
			}
		}
	}
	env.Log.Claim(answer, format.Number{}, refutation)
	return answer
}
