package proofs

import "github.com/linproof/linproof/format"

// Text embeds the next piece of the problem's text. It copies text.
func (l *Log) Text(text []byte) {
	if l != nil {
		l.out.source(text)
	}
}

// Extend announces format 2, once. The log does so by itself for its own records; a source needs it once
// [format.Reader.Extended] holds.
func (l *Log) Extend() {
	if l != nil && !l.extended {
		l.extended = true
		l.out.record(format.Record{Kind: format.RecordFormat})
	}
}

// Reading records how the model was read. It comes before the question.
func (l *Log) Reading(r format.Reading) {
	if r.Maximize {
		l.emit(format.Record{Kind: format.RecordReading, Text: []byte("maximize")})
	}
	if r.Relax {
		l.emit(format.Record{Kind: format.RecordReading, Text: []byte("relax")})
	}
	if !r.Tolerance.IsZero() {
		l.emit(format.Record{Kind: format.RecordReading, Text: []byte("tolerance"), Value: r.Tolerance})
	}
}

// Assert tells the log of the source's next assertion, objective or penalty, so that its terms can be cited by number.
func (l *Log) Assert(t format.Term) {
	if l != nil {
		l.names.roots, l.asking = append(l.names.roots, t), false
	}
}

// Model tells the log of the source, if that is a model, in place of Assert.
func (l *Log) Model(m *format.Model) {
	if l == nil {
		return
	}
	if m.Format2 != nil {
		l.Extend()
	}
	for i := range m.Columns {
		l.Assert(m.Columns[i].Term)
	}
	l.names.roots = append(append(l.names.roots, m.Objective), m.Assertions...)
}

// Push opens a scope. At its end, the term table may be truncated to its present length, but no further.
func (l *Log) Push() {
	if l == nil {
		return
	}
	l.scopes = append(l.scopes, l.names.terms.Len())
	l.marks = append(l.marks, l.end())
	l.names.scopes = append(l.names.scopes, len(l.names.roots))
	l.conjuncts.marks = append(l.conjuncts.marks, len(l.conjuncts.indexed))
}

// Pop closes n scopes. It must come before the term table is truncated, and is a safe point. Steps that are
// kept stay valid, even those that mention terms of the closed scopes.
func (l *Log) Pop(n int) {
	if l == nil || n == 0 {
		return
	}
	depth := len(l.scopes) - n
	l.asking = false
	l.rescue(depth)
	l.names.pop(depth, l.scopes[depth])
	l.conjuncts.forget(depth, l.scopes[depth])
	l.scopes, l.marks = l.scopes[:depth], l.marks[:depth]
}

// Reset follows the source's reset or reset-assertions. Every step becomes invalid, and must not even be
// dropped. The term table may then be truncated to any length.
func (l *Log) Reset() {
	if l == nil {
		return
	}
	terms := l.names.terms
	l.store.reset()
	l.names = namer{terms: terms, numbering: format.NewNumbering(terms), count: l.names.count}
	l.conjuncts = conjunctFinder{log: l, terms: terms}
	l.derivers, l.scopes, l.asking = deriverTable{}, nil, false
}

// Question starts the answer to the next check-sat, whose text must have been given, or to a model. It comes
// before the search, and its claims follow it.
func (l *Log) Question(assumptions []format.Term) {
	if l == nil {
		return
	}
	l.names.roots = append(l.names.roots, assumptions...)
	l.names.known = len(l.names.roots)
	l.out.record(format.Record{Kind: format.RecordQuestion})
	if !l.asked {
		l.out.batch.take(&l.out.early)
	}
	l.asked, l.asking = true, true
}
