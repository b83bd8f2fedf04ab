package derivation

import (
	"bytes"
	"encoding/hex"
	"errors"
	"io"
	"slices"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
)

// Verify has the checker read a certificate. It lets pass one that is sound but leaves questions unanswered.
func Verify(in io.Reader, reading format.Reading, trace func(*checker.Event)) (*checker.Result, error) {
	result, err := checker.Verify(in, checker.Options{Reading: reading, Trace: trace})
	if errors.Is(err, checker.ErrUnanswered) {
		err = nil
	}
	return result, err
}

// Load reads and verifies a certificate. Its claims may include Unknown.
func Load(in io.Reader, reading format.Reading) (*Certificate, error) {
	l := loader{c: &Certificate{steps: make([]extent, 1), normals: map[format.Lit]*Relation{}}}
	result, err := Verify(in, reading, l.observe)
	if err != nil {
		return nil, err
	}
	c := l.c
	c.Name, c.Digest = result.Name, hex.EncodeToString(result.Digest[:])
	c.Reading, c.Warnings = reading, result.Warnings
	c.Source = bytes.TrimPrefix(c.Source, []byte("\ufeff"))
	c.judge = rules.NewJudge(c.Terms, nil)
	c.judge.Explain = true
	return c, nil
}

// A loader follows the checker through a certificate.
type loader struct {
	c           *Certificate
	latest      *Assertion         // the last of those in force
	scopes      []*Assertion       // latest, at each open push
	claim       Claim              // the next one, as far as it is known
	objectives  []format.Objective // of the last question, from the next claim's on
	box         bool
	denominator format.Number
}

func (l *loader) observe(e *checker.Event) {
	l.c.Terms = e.Terms
	switch {
	case e.Model != nil:
		l.model(e.Model)
	case e.Command != nil:
		if l.command(e.Command); e.Command.Kind == format.CommandCheckSat {
			l.claim.Signatures = slices.Clone(e.Signatures)
		}
	case e.Step != nil:
		l.c.addStep(e.Step, e.Record.From)
	default:
		l.record(e.Record)
	}
}

func (l *loader) assert(a Assertion) {
	a.Lit, a.previous = l.c.Terms.Lit(a.Term), l.latest
	l.latest = &a
}

func (l *loader) ask(line int, objectives []format.Objective, box bool) {
	l.claim, l.objectives, l.box = Claim{Number: l.claim.Number + 1, Line: line, latest: l.latest}, slices.Clone(objectives), box
	if l.denominator = format.Integer(1); len(objectives) > 1 {
		l.claim.Part = 1
	}
}

func (l *loader) model(m *format.Model) {
	sides := func(origin Origin, index int, name string, lower, upper format.Bound) {
		for i, b := range [...]format.Bound{lower, upper} {
			if b.Finite() {
				l.assert(Assertion{Origin: origin, Term: b.Lit.Term(), Name: name, Pos: format.Position{Line: b.Line}, Index: index, Upper: i == 1})
			}
		}
	}
	for i, column := range m.Columns {
		sides(ColumnBound, i, column.Name, column.Lower, column.Upper)
	}
	for i, row := range m.Rows {
		sides(RowBound, i, row.Name, row.Lower, row.Upper)
	}
	for i, c := range m.Conditions {
		l.assert(Assertion{Origin: Condition, Kind: c.Kind, Term: c.Term, Name: c.Name, Pos: format.Position{Line: c.Line}, Index: i})
	}
	l.c.Model = m
	l.ask(0, []format.Objective{{Term: m.Objective, Maximize: m.Maximize}}, false)
}

func (l *loader) command(command *format.Command) {
	switch command.Kind {
	case format.CommandAssert:
		l.assert(Assertion{Term: command.Term, Name: command.Name, Pos: command.Pos, Scoped: len(l.scopes) > 0})
	case format.CommandCheckSat:
		asserted := l.latest
		for _, t := range command.Terms {
			l.assert(Assertion{Origin: Assumed, Term: t, Pos: command.Pos, Scoped: true})
		}
		l.ask(command.Pos.Line, command.Objectives, command.Box)
		l.latest = asserted
	case format.CommandPush:
		l.scopes = append(l.scopes, slices.Repeat([]*Assertion{l.latest}, command.Count)...)
	case format.CommandPop:
		if depth := len(l.scopes) - command.Count; command.Count > 0 {
			l.latest, l.scopes = l.scopes[depth], l.scopes[:depth]
		}
	case format.CommandReset, format.CommandResetAssertions:
		l.latest, l.scopes = nil, nil
	}
}

func (l *loader) record(r *format.Record) {
	switch r.Kind {
	case format.RecordText:
		l.c.Source = append(l.c.Source, r.Text...)
	case format.RecordDenominator:
		l.denominator = r.Value
	case format.RecordValue:
		l.claim.Values = append(l.claim.Values, l.value(r))
	case format.RecordRay:
		l.claim.Ray = append(l.claim.Ray, l.value(r))
	case format.RecordDefault:
		l.claim.Entries = append(l.claim.Entries, TableEntry{string(r.Text), []format.Number{r.Value}, make([]format.Number, 1)})
	case format.RecordEntry:
		slopes := make([]format.Number, len(r.Numbers))
		copy(slopes, r.Weights)
		l.claim.Entries = append(l.claim.Entries, TableEntry{string(r.Text), slices.Clone(r.Numbers), slopes})
	case format.RecordClaim:
		l.endClaim(r)
	}
}

// endClaim adds a claim, and makes ready for the question's next.
func (l *loader) endClaim(r *format.Record) {
	claim := l.claim
	switch claim.Answer = r.Answer; r.Answer {
	case format.Optimal:
		claim.Value = r.Value
	case format.Infimum, format.Supremum:
		claim.Answer, claim.Limit, claim.Value = format.Sat, r.Answer, r.Value
	case format.Bounds:
		claim.Lower, claim.Upper = r.Lower, r.Upper
	}
	if r.Answer < format.Optimal {
		claim.Part = 0
	}
	if len(l.objectives) > 0 {
		claim.Objective, claim.Maximize, l.objectives = l.objectives[0].Term, l.objectives[0].Maximize, l.objectives[1:]
	}
	if HasRefutation(r) && (r.Answer != format.Bounds || claim.Unbeaten() != nil) {
		claim.Step = r.ID
	}
	l.c.Claims = append(l.c.Claims, claim)
	l.claim, l.denominator = Claim{Number: claim.Number, Part: claim.Part + 1, Line: claim.Line, Signatures: claim.Signatures, latest: claim.latest}, format.Integer(1)
	if r.Answer == format.Optimal && !l.box && len(l.objectives) > 0 {
		kept := l.c.comparison(&claim, false)
		l.claim.latest = &Assertion{
			Origin: Attained, Term: kept, Lit: format.Pos(kept), Pos: format.Position{Line: claim.Line}, Scoped: true, previous: claim.latest,
		}
	}
}

func (l *loader) value(r *format.Record) Value {
	if r.Kind == format.RecordValue && r.Sort == format.Bool {
		return Value{Name: string(r.Text), Truth: true, Number: r.Value}
	}
	return Value{Name: string(r.Text), Number: r.Value.Quo(l.denominator)}
}
