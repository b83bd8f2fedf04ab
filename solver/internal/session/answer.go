package session

import (
	"errors"
	"slices"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
	"github.com/linproof/linproof/solver/internal/plan"
)

// An Answer is the result of one question.
type Answer struct {
	// Kind is that of the question's one claim. Of several, it is the first that is not Optimal, if there is one.
	Kind format.Answer

	// Optima has the claim about each objective, in order, as far as the question has come. It is
	// empty if there is no objective or no model, or if the answer is Unknown.
	Optima []checker.Claim

	// Reason says why the answer is Unknown, or Bounds short of the gap. Best is then the objective's
	// value at the best point found, and Bound a value that no point beats; each is nil if there is none.
	Reason      error
	Best, Bound *format.Number

	Point []Assignment // only with Config.WantPoint

	// The rest is about a model. Margin is by how little an Infeasible one may fail, if rounded data can
	// explain that. Duals and ReducedCosts come with Config.WantDuals.
	Model               *format.Model
	Margin              *format.Number
	Duals, ReducedCosts []num.Rat
}

// An Assignment is a variable's value: true, false, an integer or a fraction.
type Assignment struct{ Name, Value string }

// errIncomplete is the reason for an unknown answer that nothing asked for.
var errIncomplete = errors.New("incomplete")

// String is the answer as its claim is printed: "unsat", "optimal 433/60", "bounds 3 inf".
func (a Answer) String() string {
	claim := &checker.Claim{Answer: a.Kind}
	for i, part := range slices.Backward(a.Optima) {
		if i < len(a.Optima)-1 {
			part.Next = claim
		}
		claim = &part
	}
	return claim.String()
}

// add takes in the question's next claim.
func (a *Answer) add(claim checker.Claim) {
	if len(a.Optima) == 0 || a.Kind == format.Optimal || claim.Answer == format.Unknown {
		a.Kind = claim.Answer
	}
	if claim.Next = nil; claim.Answer == format.Unknown {
		a.Optima = nil
	} else if claim.Answer >= format.Optimal || claim.Limit != format.Unknown {
		a.Optima = append(a.Optima, claim)
	}
}

// addResult takes in what the engines have found for the question or its next objective, and
// returns the claim. Without a verdict that is Bounds if bounded is set, and otherwise Unknown.
func (a *Answer) addResult(r plan.Result, goal format.Objective, bounded bool, stopped error) checker.Claim {
	var claim checker.Claim
	switch r.Status {
	case linear.Optimal:
		claim.Answer, claim.Value = format.Optimal, r.Value.Number()
	case linear.Unbounded:
		claim.Answer = format.Unbounded
	case linear.Infeasible:
		claim.Answer = format.Unsat
	case linear.Feasible:
		if claim.Answer = format.Sat; r.Approached {
			if claim.Limit, claim.Value = format.Infimum, r.Value.Number(); goal.Maximize {
				claim.Limit = format.Supremum
			}
		}
	default:
		if a.Reason = stopped; stopped == nil && !r.WithinGap {
			a.Reason = errIncomplete
		}
		if a.Best, a.Bound = numberOf(r.Reached), numberOf(r.Estimate); bounded {
			a.Bound = numberOf(r.Bound)
			if claim = (checker.Claim{Answer: format.Bounds, Lower: a.Bound, Upper: a.Best}); goal.Maximize {
				claim.Lower, claim.Upper = claim.Upper, claim.Lower
			}
		}
	}
	a.add(claim)
	return claim
}

func numberOf(x *num.Rat) *format.Number {
	if x == nil {
		return nil
	}
	return new(x.Number())
}

// recordedAs is the word of a claim's record.
func recordedAs(claim checker.Claim) format.Answer {
	if claim.Limit != format.Unknown {
		return claim.Limit
	}
	return claim.Answer
}
