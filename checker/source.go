package checker

import (
	"cmp"
	"io"
	"strings"

	"github.com/linproof/linproof/format"
)

// source is the problem, as far as it has been read.
//
// The reader gets the very bytes that are hashed, and decodes them as it would a file, so the header's encoding is not
// believed. asserted[l] is set if l is in inForce, which lists each assertion once, and after them, from index
// assumptions on, those of the last question. Neither the reader nor any of this refers to a term from index needed on.
type source struct {
	embedded *format.Embedded
	reader   *format.Reader
	columns  map[string]format.Term // of a model
	finished bool                   // the model, or an exit command, has been read
	names    *format.References

	inForce     []format.Lit
	asserted    []bool
	assumptions int
	objectives  []format.Objective // of the last question
	box         bool
	scopes      []scope
	needed      int
	global      bool // declarations may have outlived their scopes
}

// scope is the state at a push.
type scope struct{ inForce, needed int }

// advance reads the source on to its next question, and reports whether there is one.
func (v *verifier) advance() (found bool) {
	if v.retract(v.assumptions); v.reader == nil && !v.finished {
		// The certificate must not choose what its source means.
		made, asked := flagsOf(v.reading), flagsOf(v.options.Reading)
		v.require(made == asked, "the certificate was made with %s, but is checked with %s", made[:min(len(made), 200)], asked)
		text, _ := format.Decode(v.embedded)
		if syntax, _ := format.LookupSyntax(v.result.Format); syntax != format.SMTLIB {
			v.readModel(text, syntax)
			return true
		}
		v.reader, v.needed = format.NewReader(v.terms, text, v.result.Name), v.terms.Len()
		v.reader.Expect(v.embedded.Len())
	}
	for !found && !v.finished {
		command, err := v.reader.Next()
		if v.result.Warnings = v.reader.Warnings(); err == io.EOF {
			break
		}
		v.check(err)
		v.obey(command)
		event := Event{Command: command}
		if found = command.Kind == format.CommandCheckSat; found && v.options.Trace != nil {
			event.Signatures = v.reader.Signatures()
		}
		v.trace(event)
	}
	return found
}

// noteReading takes a record of how the solver was told to read the model.
func (v *verifier) noteReading(r *format.Record) {
	v.require(v.questions == 0 && v.result.Format != "smt2", "a reading must come before the question of a model")
	if flag := map[string]*bool{"maximize": &v.reading.Maximize, "relax": &v.reading.Relax}[string(r.Text)]; flag != nil && !*flag {
		*flag = true
		return
	}
	v.require(r.Value.Sign() > 0 && v.reading.Tolerance.IsZero(), "a reading must be stated once, and a tolerance must be positive")
	v.reading.Tolerance = r.Value
}

func flagsOf(r format.Reading) string {
	var list []string
	for i, given := range []bool{r.Maximize, r.Relax, !r.Tolerance.IsZero()} {
		if given {
			list = append(list, []string{"--maximize", "--relax", "--tolerance " + r.Tolerance.String()}[i])
		}
	}
	return cmp.Or(strings.Join(list, " and "), "none of --maximize, --relax and --tolerance")
}

func (v *verifier) readModel(text io.Reader, syntax format.Syntax) {
	model, err := v.reading.ReadModel(v.terms, text, syntax, v.result.Name)
	v.check(err)
	if v.result.Warnings = model.Warnings; model.Format2 != nil {
		v.require(v.extended, "%s", model.Format2.Error())
	}
	v.finished, v.objectives = true, []format.Objective{{Term: model.Objective, Maximize: model.Maximize}}
	v.columns = make(map[string]format.Term, len(model.Columns))
	for i := range model.Columns {
		v.columns[model.Columns[i].Name] = model.Columns[i].Term
	}
	v.names.AddModel(model)
	for _, t := range model.Assertions {
		v.assert(t)
	}
	v.trace(Event{Model: model})
}

func (v *verifier) obey(command *format.Command) {
	switch command.Kind {
	case format.CommandAssert:
		v.assert(command.Term)
	case format.CommandCheckSat:
		v.objectives, v.box = command.Objectives, command.Box
		for _, t := range command.Terms {
			v.names.Add(t)
			v.enforce(t)
		}
	case format.CommandMinimize, format.CommandMaximize, format.CommandAssertSoft:
		v.names.Add(command.Term)
	case format.CommandDeclare, format.CommandDefine:
	case format.CommandPush:
		for range command.Count {
			v.names.Push()
			v.scopes, v.needed = append(v.scopes, scope{len(v.inForce), v.needed}), v.terms.Len()
		}
	case format.CommandPop:
		if depth := len(v.scopes) - command.Count; command.Count > 0 {
			v.names.Pop(command.Count)
			v.retract(v.scopes[depth].inForce)
			if !v.global {
				v.needed = v.scopes[depth].needed
			}
			v.scopes = v.scopes[:depth]
			v.forget()
		}
		return
	case format.CommandReset, format.CommandResetAssertions:
		v.names.Reset()
		v.judge.Reset()
		v.steps.reset()
		v.retract(0)
		v.scopes, v.needed = nil, min(command.Keep, v.terms.Len())
		v.forget()
		return
	default:
		v.finished = command.Kind == format.CommandExit
		v.global = v.global || strings.HasPrefix(command.Keyword, ":global-decl") && command.Value == "true"
		return
	}
	v.needed = v.terms.Len()
}

// forget drops the terms that no name, assertion or live step can reach any more.
func (v *verifier) forget() {
	if v.options.Trace == nil && v.names.Compact(v.needed, len(v.steps.arena), v.steps.clauses) {
		v.judge.Forget()
	}
}

func (v *verifier) assert(t format.Term) {
	v.names.Add(t)
	v.enforce(t)
	if v.assumptions = len(v.inForce); len(v.scopes) == 0 {
		v.judge.Give(v.terms.Lit(t))
	}
}

func (v *verifier) enforce(t format.Term) {
	if l := v.terms.Lit(t); !v.isInForce(l) {
		if int(l) >= len(v.asserted) {
			v.asserted = append(v.asserted, make([]bool, l+1)...)
		}
		v.asserted[l], v.inForce = true, append(v.inForce, l)
	}
}

func (v *verifier) isInForce(l format.Lit) bool { return int(l) < len(v.asserted) && v.asserted[l] }

// retract keeps the first n literals in force.
func (v *verifier) retract(n int) {
	for _, l := range v.inForce[n:] {
		v.asserted[l] = false
	}
	v.inForce, v.assumptions = v.inForce[:n], n
}

// symbol returns the variable that the source has in scope under this name, or 0.
func (v *verifier) symbol(name []byte) format.Term {
	if v.reader == nil {
		return v.columns[string(name)]
	}
	return v.reader.Variable(string(name))
}
