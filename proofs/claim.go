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

// Claim answers the question, and is a safe point. Sat and Optimal rest on the values given since it was
// asked, and Unbounded on those and the ray. Unsat and Infeasible rest on refutation. So does Optimal, whose
// refutation excludes any objective value better than optimum. Arguments that the answer has no use for are
// ignored.
func (l *Log) Claim(answer format.Answer, optimum format.Number, refutation Step) {
	if l == nil {
		return
	}
	claim := format.Record{Kind: format.RecordClaim, Answer: answer, Value: optimum}
	if answer == format.Unsat || answer == format.Infeasible || answer == format.Optimal {
		l.Keep(refutation)
		l.write(refutation)
		claim.ID = l.id(refutation)
		l.Drop(refutation)
	}
	l.out.record(claim)
	l.asking = false
	l.Tidy()
}
