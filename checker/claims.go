package checker

import (
	"errors"
	"fmt"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// Claim is a verified answer to one question.
type Claim struct {
	Answer format.Answer
	Value  format.Number // the optimum, if the answer is Optimal; or the Limit

	// Limit is Infimum or Supremum, with the answer Sat, if models approach Value and none reaches it.
	Limit format.Answer
	// Lower and Upper enclose the best value, if the answer is Bounds. Nil is infinite.
	Lower, Upper *format.Number
	// Next is the claim about the question's next objective, if it has one.
	Next *Claim
}

// String returns the claim as the commands print it, such as "unsat", "optimal 433/60", "bounds 3 inf",
// or for several objectives "optimal 9 4" or "optimal 9, unbounded".
func (c Claim) String() string {
	var text []byte
	for part, before := &c, format.Unknown; part != nil; part, before = part.Next, part.Answer {
		if part == &c {
			text = append(text, part.Answer.String()...)
		} else if part.Answer != format.Optimal || before != format.Optimal {
			text = append(text, ", "+part.Answer.String()...)
		}
		if part.Answer == format.Optimal {
			text = part.Value.Append(append(text, ' '))
		} else if part.Answer == format.Bounds {
			text = append(text, " "+boundText(part.Lower, "-inf")+" "+boundText(part.Upper, "inf")...)
		}
	}
	return string(text)
}

func boundText(bound *format.Number, infinite string) string {
	if bound == nil {
		return infinite
	}
	return bound.String()
}

// Limits returns a line such as "infimum 5" for each objective whose best value is not attained.
func (c Claim) Limits() (lines []string) {
	for part := &c; part != nil; part = part.Next {
		if part.Limit != format.Unknown {
			lines = append(lines, part.Limit.String()+" "+part.Value.String())
		}
	}
	return lines
}

// claim judges a claim, which may leave the question open for the next objective's.
func (v *verifier) claim(r *format.Record) (err error) {
	part, more := Claim{Answer: r.Answer, Value: r.Value, Lower: r.Lower, Upper: r.Upper}, false
	switch {
	case r.Answer == format.Unknown:
		if v.parts = nil; v.unanswered == nil {
			cause := fmt.Errorf("%w: the answer to question %d is unknown", ErrUnanswered, v.questions)
			v.unanswered = &Rejection{Line: r.Line, Cause: cause}
		}
	case r.Answer >= format.Optimal && len(v.objectives) == 0:
		err = errors.New("the question has no objective")
	case r.Answer >= format.Optimal:
		err = v.checkObjective(r, v.objectives[len(v.parts)])
		more = len(v.parts)+1 < len(v.objectives) && (v.box || r.Answer == format.Optimal)
	case len(v.parts) > 0:
		err = fmt.Errorf("objective %d needs a claim about its best value", len(v.parts)+1)
	case r.Answer != format.Sat:
		err = v.checkRefutation(r.ID, 0)
	case v.columns != nil:
		return errors.New("the question of a model is its optimum, which sat does not answer")
	default:
		err = v.checkModel(atValues)
	}
	if err != nil {
		return fmt.Errorf("claim %s: %w", r.Answer, err)
	}
	if r.Answer == format.Infimum || r.Answer == format.Supremum {
		part.Answer, part.Limit = format.Sat, r.Answer
	}
	if v.clearEvidence(); more {
		v.parts = append(v.parts, part)
		return nil
	}
	for _, earlier := range slices.Backward(v.parts) {
		earlier.Next = new(part)
		part = earlier
	}
	if v.open = false; !v.options.OmitClaims {
		v.result.Claims = append(v.result.Claims, part)
	}
	if v.options.OnClaim != nil {
		v.options.OnClaim(part)
	}
	return nil
}

// checkRefutation demands that the step contradict what is in force, together with the cutoff.
func (v *verifier) checkRefutation(id uint32, cutoff format.Lit) error {
	clause, err := v.steps.clause(id)
	if !v.meter.Spend(32 * len(clause)) {
		return format.ErrOverwork
	}
	for _, l := range clause {
		if !v.isInForce(l.Not()) && l.Not() != cutoff {
			return v.errorf("step %s depends on %s, which is not in force", int(id), l.Not())
		}
	}
	return err
}

// checkObjective judges a claim about the best value of an objective.
func (v *verifier) checkObjective(r *format.Record, goal format.Objective) error {
	better, asGood, limit, reached, unbeaten := format.OpLt, format.OpLe, format.Infimum, r.Upper, r.Lower
	if goal.Maximize {
		better, asGood, limit, reached, unbeaten = format.OpGt, format.OpGe, format.Supremum, r.Lower, r.Upper
	}
	where, cutoff := atValues, better
	switch r.Answer {
	case format.Unbounded:
		return v.checkRay(goal)
	case format.Optimal:
		reached, unbeaten = &r.Value, &r.Value
	case limit:
		reached, unbeaten, where, cutoff = &r.Value, &r.Value, justPastValues, asGood
	case format.Infimum, format.Supremum:
		return errors.New("the objective has the other sense")
	}
	if reached != nil {
		if p, err := v.objectiveAt(where, goal); err != nil {
			return err
		} else if !p.Value.Equal(*reached) {
			return v.errorf("the objective is %s at the values, not %s", p.Value, *reached)
		}
	}
	if unbeaten == nil {
		return nil
	} else if r.ID == 0 {
		return fmt.Errorf("no step shows that nothing beats %s", unbeaten)
	}
	compared, err := v.terms.Apply(cutoff, goal.Term, v.terms.Number(*unbeaten))
	if err == nil {
		err = v.checkRefutation(r.ID, format.Pos(compared))
	}
	if err == nil && r.Answer == format.Optimal && !v.box {
		// The later objectives must keep this one at its optimum.
		if compared, err = v.terms.Apply(asGood, goal.Term, v.terms.Number(r.Value)); err == nil {
			v.enforce(compared)
		}
	}
	return err
}

// objectiveAt demands a model at a place, and returns the objective's value there.
func (v *verifier) objectiveAt(where place, goal format.Objective) (rules.Point, error) {
	if err := v.checkModel(where); err != nil {
		return rules.Point{}, err
	}
	return v.evaluator.Evaluate(goal.Term)
}

func (v *verifier) checkRay(goal format.Objective) error {
	if err := v.checkModel(atValues); err != nil {
		return err
	}
	p, err := v.objectiveAt(farAlong, goal)
	if err != nil {
		return fmt.Errorf("along the ray, %w", err)
	}
	if sign := p.Slope.Sign(); sign == 0 || (sign > 0) != goal.Maximize {
		return errors.New("the ray does not improve the objective")
	}
	return nil
}
