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
