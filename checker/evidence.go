package checker

import (
	"errors"
	"fmt"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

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

func (v *verifier) clearEvidence() { v.evidence = evidence{evaluator: v.evaluator, denominator: one()} }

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

// tabulate takes a default or entry record.
func (v *verifier) tabulate(r *format.Record) error {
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
		return fmt.Errorf("the function %.120q has two values for the same arguments", r.Text)
	}
	if v.entries == nil {
		v.entries = map[entryKey]rules.Point{}
	}
	v.entries[key] = points[len(points)-1]
	return nil
}

// A place is where on the ray a model lies.
type place uint8

const (
	atValues place = iota
	justPastValues
	farAlong
)

// checkModel demands that all that is in force hold at a place.
func (v *verifier) checkModel(where place) error {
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
		if err != nil {
			return err
		}
		if truth.Value.IsZero() != l.Negated() {
			return v.errorf("%s is false", l)
		}
	}
	return nil
}
