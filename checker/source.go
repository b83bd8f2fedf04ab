package checker

import (
	"io"

	"github.com/linproof/linproof/format"
)

// source is the problem, as far as it has been read.
//
// The reader gets the very bytes that are hashed, and decodes them as it would a file, so the
// header's encoding is not believed. asserted[l] is set if l is in inForce, which lists each
// assertion once, and after them, from index assumptions on, those of the last question.
type source struct {
	embedded *format.Embedded
	reader   *format.Reader
	columns  map[string]format.Term // of a model
	finished bool                   // the model, or an exit command, has been read
	names    *format.References

	inForce     []format.Lit
	asserted    []bool
	assumptions int
	objective   objective
	scopes      []scope
}

// objective is the term to optimise, or 0, and how a better value compares with a worse.
type objective struct {
	term   format.Term
	better format.Op
}

// scope is the state at a push.
type scope struct {
	inForce   int
	objective objective
}

// advance reads the source on to its next question, and reports whether there is one.
func (v *verifier) advance() (found bool, err error) {
	v.retract(v.assumptions)
	if v.finished {
		return false, nil
	}
	if v.reader == nil {
		text, _ := format.Decode(v.embedded)
		if syntax, _ := format.LookupSyntax(v.result.Format); syntax != format.SMTLIB {
			return true, v.readModel(text, syntax)
		}
		v.reader = format.NewReader(v.terms, text, v.result.Name)
		v.reader.Expect(v.embedded.Len())
	}
	for !found && !v.finished {
		command, err := v.reader.Next()
		if err == io.EOF {
			return false, nil
		} else if err != nil {
			return false, err
		}
		v.obey(command)
		v.trace(Event{Command: command})
		found = command.Kind == format.CommandCheckSat
	}
	return found, nil
}

func (v *verifier) readModel(text io.Reader, syntax format.Syntax) error {
	model, err := format.ReadModel(v.terms, text, syntax, v.result.Name)
	if err != nil {
		return err
	}
	v.finished, v.objective = true, objective{model.Objective, format.OpLt}
	if model.Maximize {
		v.objective.better = format.OpGt
	}
	v.columns = make(map[string]format.Term, len(model.Columns))
	for i := range model.Columns {
		v.columns[model.Columns[i].Name] = model.Columns[i].Term
	}
	v.names.AddModel(model)
	for _, t := range model.Assertions {
		v.assert(t)
	}
	v.trace(Event{Model: model})
	return nil
}

func (v *verifier) obey(command *format.Command) {
	switch command.Kind {
	case format.CommandAssert:
		v.assert(command.Term)
	case format.CommandCheckSat:
		for _, t := range command.Terms {
			v.enforce(t)
		}
	case format.CommandMinimize:
		v.names.Add(command.Term)
		v.objective = objective{command.Term, format.OpLt}
	case format.CommandMaximize:
		v.names.Add(command.Term)
		v.objective = objective{command.Term, format.OpGt}
	case format.CommandPush:
		for range command.Count {
			v.names.Push()
			v.scopes = append(v.scopes, scope{len(v.inForce), v.objective})
		}
	case format.CommandPop:
		if depth := len(v.scopes) - command.Count; command.Count > 0 {
			v.names.Pop(command.Count)
			v.retract(v.scopes[depth].inForce)
			v.objective, v.scopes = v.scopes[depth].objective, v.scopes[:depth]
		}
	case format.CommandReset, format.CommandResetAssertions:
		v.names.Reset()
		v.judge.Reset()
		v.steps.reset()
		v.retract(0)
		v.objective, v.scopes = objective{}, nil
	case format.CommandExit:
		v.finished = true
	}
}

func (v *verifier) assert(t format.Term) {
	v.enforce(t)
	if v.assumptions = len(v.inForce); len(v.scopes) == 0 {
		v.judge.Give(v.terms.Lit(t))
	}
}

func (v *verifier) enforce(t format.Term) {
	v.names.Add(t)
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
	if t, ok := v.reader.Lookup(string(name)); ok && v.terms.Op(t) == format.OpSymbol && v.terms.Name(t) == string(name) {
		return t
	}
	return 0
}
