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
func Verify(in io.Reader, trace func(*checker.Event)) (*checker.Result, error) {
	result, err := checker.Verify(in, checker.Options{Trace: trace})
	if errors.Is(err, checker.ErrUnanswered) {
		err = nil
	}
	return result, err
}

// Load reads and verifies a certificate. Its claims may include Unknown.
func Load(in io.Reader) (*Certificate, error) {
	l := loader{c: &Certificate{steps: make([]extent, 1), normals: map[format.Lit]*Relation{}}}
	result, err := Verify(in, l.observe)
	if err != nil {
		return nil, err
	}
	c := l.c
	c.Name, c.Digest = result.Name, hex.EncodeToString(result.Digest[:])
	c.Source = bytes.TrimPrefix(c.Source, []byte("\ufeff"))
	c.judge = rules.NewJudge(c.Terms, nil)
	c.judge.Explain = true
	return c, nil
}

// A loader follows the checker through a certificate.
type loader struct {
	c *Certificate
	scope
	scopes      []scope
	claim       Claim // for the last question
	denominator format.Number
}

// A scope is what the source has in force.
type scope struct {
	latest    *Assertion
	objective format.Term
	maximize  bool
}

func (l *loader) observe(e *checker.Event) {
	l.c.Terms = e.Terms
	switch {
	case e.Model != nil:
		l.model(e.Model)
	case e.Command != nil:
		l.command(e.Command)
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

func (l *loader) ask(line int) {
	l.claim = Claim{Number: len(l.c.Claims) + 1, Line: line, Objective: l.objective, Maximize: l.maximize, latest: l.latest}
	l.denominator = format.Integer(1)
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
	l.c.Model, l.objective, l.maximize = m, m.Objective, m.Maximize
	l.ask(0)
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
		l.ask(command.Pos.Line)
		l.latest = asserted
	case format.CommandMinimize, format.CommandMaximize:
		l.objective, l.maximize = command.Term, command.Kind == format.CommandMaximize
	case format.CommandPush:
		l.scopes = append(l.scopes, slices.Repeat([]scope{l.scope}, command.Count)...)
	case format.CommandPop:
		if depth := len(l.scopes) - command.Count; command.Count > 0 {
			l.scope, l.scopes = l.scopes[depth], l.scopes[:depth]
		}
	case format.CommandReset, format.CommandResetAssertions:
		l.scope, l.scopes = scope{}, nil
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
	case format.RecordClaim:
		l.claim.Answer = r.Answer
		if HasRefutation(r.Answer) {
			l.claim.Step = r.ID
		}
		if r.Answer == format.Optimal {
			l.claim.Value = r.Value
		}
		l.c.Claims = append(l.c.Claims, l.claim)
	}
}

func (l *loader) value(r *format.Record) Value {
	if r.Kind == format.RecordValue && r.Sort == format.Bool {
		return Value{Name: string(r.Text), Truth: true, Number: r.Value}
	}
	return Value{Name: string(r.Text), Number: r.Value.Quo(l.denominator)}
}

// HasRefutation reports whether a claim of this answer rests on a step.
func HasRefutation(answer format.Answer) bool {
	return answer == format.Unsat || answer == format.Infeasible || answer == format.Optimal
}
