package checker

import (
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
func (v *verifier) claim(r *format.Record) {
	part, more := Claim{Answer: r.Answer, Value: r.Value, Lower: r.Lower, Upper: r.Upper}, false
	switch v.judging = "claim " + r.Answer.String() + ": "; {
	case r.Answer == format.Unknown:
		if v.parts = nil; v.unanswered == nil {
			cause := fmt.Errorf("%w: the answer to question %d is unknown", ErrUnanswered, v.questions)
			v.unanswered = &Rejection{Line: r.Line, Cause: cause}
		}
	case r.Answer >= format.Optimal:
		v.require(len(v.objectives) > 0, "the question has no objective")
		v.checkObjective(r, v.objectives[len(v.parts)])
		more = len(v.parts)+1 < len(v.objectives) && (v.box || r.Answer == format.Optimal)
	default:
		v.require(len(v.parts) == 0, "objective %s needs a claim about its best value", len(v.parts)+1)
		if r.Answer != format.Sat {
			v.checkRefutation(r.ID, 0)
		} else {
			v.require(v.columns == nil, "the question of a model is its optimum, which sat does not answer")
			v.checkModel(atValues)
		}
	}
	if v.judging = ""; r.Answer == format.Infimum || r.Answer == format.Supremum {
		part.Answer, part.Limit = format.Sat, r.Answer
	}
	if v.clearEvidence(); more {
		v.parts = append(v.parts, part)
		return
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
}

// checkRefutation demands that the step contradict what is in force, together with the cutoff.
func (v *verifier) checkRefutation(id uint32, cutoff format.Lit) {
	clause, err := v.steps.clause(id)
	v.check(err)
	if !v.meter.Spend(32 * len(clause)) {
		v.check(format.ErrOverwork)
	}
	for _, l := range clause {
		v.require(v.isInForce(l.Not()) || l.Not() == cutoff, "step %s depends on %s, which is not in force", int(id), l.Not())
	}
}

// checkObjective judges a claim about the best value of an objective.
func (v *verifier) checkObjective(r *format.Record, goal format.Objective) {
	better, asGood, limit, reached, unbeaten := format.OpLt, format.OpLe, format.Infimum, r.Upper, r.Lower
	if goal.Maximize {
		better, asGood, limit, reached, unbeaten = format.OpGt, format.OpGe, format.Supremum, r.Lower, r.Upper
	}
	where, cutoff := atValues, better
	switch r.Answer {
	case format.Unbounded:
		v.checkModel(atValues)
		v.judging += "along the ray, "
		sign := v.objectiveAt(farAlong, goal).Slope.Sign()
		v.judging = "claim unbounded: "
		v.require(sign != 0 && (sign > 0) == goal.Maximize, "the ray does not improve the objective")
		return
	case format.Optimal:
		reached, unbeaten = &r.Value, &r.Value
	case format.Infimum, format.Supremum:
		v.require(r.Answer == limit, "the objective has the other sense")
		reached, unbeaten, where, cutoff = &r.Value, &r.Value, justPastValues, asGood
	}
	if reached != nil {
		value := v.objectiveAt(where, goal).Value
		v.require(value.Equal(*reached), "the objective is %s at the values, not %s", value, *reached)
	}
	if unbeaten != nil {
		v.require(r.ID != 0, "no step shows that nothing beats %s", *unbeaten)
		v.checkRefutation(r.ID, format.Pos(v.compare(cutoff, goal, *unbeaten)))
	}
	if r.Answer == format.Optimal && !v.box {
		// The later objectives must keep this one at its optimum.
		v.enforce(v.compare(asGood, goal, r.Value))
	}
}

// compare returns the comparison of an objective with a number, whose making fails only at a limit.
func (v *verifier) compare(op format.Op, goal format.Objective, x format.Number) format.Term {
	t, err := v.terms.Apply(op, goal.Term, v.terms.Number(x))
	if err != nil {
		panic(refusal{err})
	}
	return t
}

// objectiveAt demands a model at a place, and returns the objective's value there.
func (v *verifier) objectiveAt(where place, goal format.Objective) rules.Point {
	v.checkModel(where)
	p, err := v.evaluator.Evaluate(goal.Term)
	v.check(err)
	return p
}

// evidence is what the certificate has said for its next claim.
type evidence struct {
	evaluator   *rules.Evaluator
	denominator format.Number
	values, ray map[format.Term]format.Number
	entries     map[entryKey]rules.Point
}

// entryKey is a function's name and the text of its arguments, which is empty for the default.
type entryKey struct{ function, arguments string }

func keyOf(function string, args []rules.Point) entryKey {
	var text []byte
	for _, p := range args {
		text = append(p.Slope.Append(append(p.Value.Append(text), ' ')), ' ')
	}
	return entryKey{function, string(text)}
}

func (v *verifier) clearEvidence() {
	v.evidence = evidence{evaluator: v.evaluator, denominator: format.Integer(1)}
}

// assign takes a value or ray record, and returns its symbol.
func (v *verifier) assign(r *format.Record) format.Term {
	symbol, table := v.symbol(r.Text), &v.values
	if r.Kind == format.RecordRay {
		table = &v.ray
	}
	if symbol == 0 {
		v.check(fmt.Errorf("the source declares no variable %.120q", r.Text))
	}
	_, twice := (*table)[symbol]
	v.require((r.Sort == format.Bool) == (v.terms.Sort(symbol) == format.Bool), "%s is of sort %s, but its value is not", symbol, v.terms.Sort(symbol))
	v.require(!twice, "%s is listed twice", symbol)
	if *table == nil {
		*table = make(map[format.Term]format.Number, len(v.columns))
	}
	(*table)[symbol] = r.Value
	return symbol
}

// tabulate takes a default or entry record.
func (v *verifier) tabulate(r *format.Record) {
	points := []rules.Point{{Value: r.Value}}
	if r.Kind == format.RecordEntry {
		points = make([]rules.Point, len(r.Numbers))
		for i, x := range r.Numbers {
			if points[i].Value = x; len(r.Weights) > 0 {
				points[i].Slope = r.Weights[i]
			}
		}
	}
	key := keyOf(string(r.Text), points[:len(points)-1])
	if _, twice := v.entries[key]; twice {
		v.check(fmt.Errorf("the function %.120q has two values for the same arguments", r.Text))
	}
	if v.entries == nil {
		v.entries = map[entryKey]rules.Point{}
	}
	v.entries[key] = points[len(points)-1]
}

// A place is where on the ray a model lies.
type place uint8

const (
	atValues place = iota
	justPastValues
	farAlong
)

// checkModel demands that all that is in force hold at a place.
func (v *verifier) checkModel(where place) {
	moved := func(p rules.Point) rules.Point {
		if where == atValues {
			return rules.Point{Value: p.Value}
		}
		return p
	}
	v.evaluator.Near = where == justPastValues
	v.evaluator.Functions = func(function format.Term, args []rules.Point) (rules.Point, bool) {
		p, ok := v.entries[keyOf(v.terms.Name(function), args)]
		if !ok {
			p, ok = v.entries[entryKey{function: v.terms.Name(function)}]
		}
		return moved(p), ok
	}
	v.evaluator.Start(v.denominator, func(symbol format.Term) (rules.Point, bool) {
		value, ok := v.values[symbol]
		return moved(rules.Point{Value: value, Slope: v.ray[symbol]}), ok
	})
	for _, l := range v.inForce {
		truth, err := v.evaluator.Evaluate(l.Term())
		v.check(err)
		v.require(truth.Value.IsZero() == l.Negated(), "%s is false", l)
	}
}
