package checker

import (
	"errors"
	"fmt"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// evidence is what the certificate has said about the open question.
type evidence struct {
	evaluator   *rules.Evaluator
	denominator format.Number
	values, ray map[format.Term]format.Number
}

func one() format.Number { return format.Integer(1) }

func (v *verifier) errorf(cause string, args ...any) error {
	return errors.New(v.terms.Message(cause, args...))
}

func (v *verifier) setDenominator(d format.Number) error {
	if d.Sign() <= 0 || !d.IsInt() {
		return errors.New("the denominator must be a positive integer")
	}
	if v.values != nil || v.ray != nil {
		return errors.New("the denominator must come before the values")
	}
	v.denominator = d
	return nil
}

// assign takes a value or ray record, and returns its symbol.
func (v *verifier) assign(r *format.Record) (format.Term, error) {
	symbol, table := v.symbol(r.Text), &v.values
	if r.Kind == format.RecordRay {
		table = &v.ray
	}
	if symbol == 0 {
		return 0, fmt.Errorf("the source declares no variable %.120q", r.Text)
	}
	if (r.Sort == format.Bool) != (v.terms.Sort(symbol) == format.Bool) {
		return 0, v.errorf("%s is of sort %s, but its value is not", symbol, v.terms.Sort(symbol))
	}
	if _, twice := (*table)[symbol]; twice {
		return 0, v.errorf("%s is listed twice", symbol)
	}
	if *table == nil {
		*table = make(map[format.Term]format.Number, len(v.columns))
	}
	(*table)[symbol] = r.Value
	return symbol, nil
}

func (v *verifier) claim(r *format.Record) (err error) {
	claim := Claim{r.Answer, r.Value}
	switch r.Answer {
	case format.Unknown:
		if v.unanswered == nil {
			cause := fmt.Errorf("%w: the answer to question %d is unknown", ErrUnanswered, len(v.result.Claims)+1)
			v.unanswered = &Rejection{Line: r.Line, Cause: cause}
		}
	case format.Unsat, format.Infeasible:
		err = v.checkRefutation(r.ID, 0)
	case format.Sat:
		if v.columns != nil {
			return errors.New("the question of a model is its optimum, which sat does not answer")
		}
		err = v.checkModel(nil)
	default:
		err = v.checkObjective(r)
	}
	if err != nil {
		return fmt.Errorf("claim %s: %w", r.Answer, err)
	}
	v.open, v.result.Claims = false, append(v.result.Claims, claim)
	if v.options.OnClaim != nil {
		v.options.OnClaim(claim)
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

// checkModel demands that all that is in force hold at the values, or far along the ray from them.
func (v *verifier) checkModel(ray map[format.Term]format.Number) error {
	v.evaluator.Start(v.denominator, func(symbol format.Term) (rules.Point, bool) {
		value, ok := v.values[symbol]
		return rules.Point{Value: value, Slope: ray[symbol]}, ok
	})
	for _, l := range v.inForce {
		truth, err := v.evaluator.Evaluate(l.Term())
		if err != nil {
			return err
		}
		if truth.Value.IsZero() != l.Negated() {
			return v.errorf("%s is false", l)
		}
	}
	return nil
}

// checkObjective judges the claims optimal and unbounded.
func (v *verifier) checkObjective(r *format.Record) error {
	goal := v.objective
	if goal.term == 0 {
		return errors.New("the question has no objective")
	}
	if err := v.checkModel(nil); err != nil {
		return err
	}
	if r.Answer == format.Unbounded {
		if err := v.checkModel(v.ray); err != nil {
			return fmt.Errorf("along the ray, %w", err)
		}
	}
	reached, err := v.evaluator.Evaluate(goal.term)
	if err != nil {
		return err
	}
	if r.Answer == format.Unbounded {
		if sign := reached.Slope.Sign(); sign == 0 || (sign < 0) != (goal.better == format.OpLt) {
			return errors.New("the ray does not improve the objective")
		}
		return nil
	}
	if !reached.Value.Equal(r.Value) {
		return v.errorf("the objective is %s at the values, not %s", reached.Value, r.Value)
	}
	// If the graph is full, this gives 0, which is no cutoff.
	cutoff, _ := v.terms.Apply(goal.better, goal.term, v.terms.Number(r.Value))
	return v.checkRefutation(r.ID, format.Pos(cutoff))
}
