package proofs

import "github.com/linproof/linproof/format"

// Denominator divides the numbers of this claim's following values and rays by d.
func (l *Log) Denominator(d format.Number) {
	if l != nil {
		l.out.record(format.Record{Kind: format.RecordDenominator, Value: d})
	}
}

// Value gives an arithmetic symbol its value in the model of the next claim.
func (l *Log) Value(symbol format.Term, value format.Number) {
	if l != nil {
		l.writeValue(format.RecordValue, symbol, value)
	}
}

// Truth gives a Boolean symbol its value in the model of the next claim.
func (l *Log) Truth(symbol format.Term, value bool) {
	var bit int64
	if value {
		bit = 1
	}
	l.Value(symbol, format.Integer(bit))
}

// Ray gives a symbol its slope along the ray of the next claim. A symbol without one stays constant.
func (l *Log) Ray(symbol format.Term, slope format.Number) {
	if l != nil && slope.Sign() != 0 {
		l.writeValue(format.RecordRay, symbol, slope)
	}
}

func (l *Log) writeValue(kind format.RecordKind, symbol format.Term, value format.Number) {
	terms := l.names.terms
	l.out.record(format.Record{Kind: kind, Text: []byte(terms.Name(symbol)), Sort: terms.Sort(symbol), Value: value})
}

// Default gives a function its value, in the model of the next claim, wherever no Entry does. A truth
// value is 1 or 0.
func (l *Log) Default(function format.Term, value format.Number) {
	if l != nil {
		l.emit(format.Record{Kind: format.RecordDefault, Text: []byte(l.names.terms.Name(function)), Value: value})
	}
}

// Entry gives a function one value in the model of the next claim. The values are the arguments and then
// the result; slopes is nil, or says how each moves along the ray.
func (l *Log) Entry(function format.Term, values, slopes []format.Number) {
	if l != nil {
		l.emit(format.Record{Kind: format.RecordEntry, Text: []byte(l.names.terms.Name(function)), Numbers: values, Weights: slopes})
	}
}

// Claim answers the question, or its next objective, and is a safe point. Sat and Optimal rest on the values
// given since the question or the last claim, and Unbounded, Infimum and Supremum on those and the ray. Unsat
// and Infeasible rest on refutation. So does Optimal, whose refutation excludes any objective value better
// than optimum, and so do Infimum and Supremum, whose refutation excludes optimum itself too. Arguments that
// the answer has no use for are ignored.
func (l *Log) Claim(answer format.Answer, optimum format.Number, refutation Step) {
	refuted := answer != format.Unknown && answer != format.Sat && answer != format.Unbounded
	l.claim(format.Record{Kind: format.RecordClaim, Answer: answer, Value: optimum}, refutation, refuted)
}

// ClaimBounds is Claim for the answer Bounds; a nil bound is infinite. The values reach one bound. The
// refutation excludes any objective value better than the other, and is 0 if that is infinite.
func (l *Log) ClaimBounds(lower, upper *format.Number, refutation Step) {
	l.claim(format.Record{Kind: format.RecordClaim, Answer: format.Bounds, Lower: lower, Upper: upper}, refutation, refutation != 0)
}

func (l *Log) claim(claim format.Record, refutation Step, refuted bool) {
	if l == nil {
		return
	}
	if refuted {
		l.Keep(refutation)
		l.write(refutation)
		discharged := l.discharge(refutation)
		l.Keep(discharged)
		l.write(discharged)
		claim.ID = l.id(discharged)
		l.Drop(discharged)
		l.Drop(refutation)
	}
	l.emit(claim)
	// This Tidy must not write steps out: the question may be over, and then no claim needs them.
	l.asking = false
	l.Tidy()
	l.asking = true
}

// emit writes a record that may need format 2.
func (l *Log) emit(r format.Record) {
	if l == nil {
		return
	}
	if r.Extended() {
		l.Extend()
	}
	l.out.record(r)
}
