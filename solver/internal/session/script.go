package session

import (
	"context"
	"errors"
	"io"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/rules"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/incremental"
)

// A Script executes SMT-LIB commands as they are read.
type Script struct {
	*Session
	reader  *format.Reader
	solver  *incremental.Solver
	options options
	status  string // what :status says of the next question
	warned  int    // the reader's warnings that have been shown

	continues bool          // the client has been told that errors do not end the run
	refusal   *format.Error // the first command since then that would have ended it

	assertions []assertion
	goals      int // the objectives and soft assertions in force
	scopes     []scope

	last      *result // of the last question; nil once the assertions have changed
	evaluator *rules.Evaluator
}

type assertion struct {
	term       format.Term
	name, text string // either may be empty
	tracked    bool   // the solver can tell whether a core needs it
}

// A scope is what a pop returns to.
type scope struct{ assertions, terms, goals int }

// errExit is how a script ends at (exit).
var errExit = errors.New("exit")

// Script starts the session on a script whose commands are to be executed one by one.
func (s *Session) Script(text io.Reader, encoding format.Encoding) *Script {
	s.open(text, encoding)
	script := &Script{Session: s, reader: format.NewReader(s.Env.Terms, s.source, s.config.Name), solver: incremental.New(s.Env)}
	if s.config.Size > 0 {
		script.reader.Expect(s.config.Size)
	}
	script.applyZ3Parameters()
	return script
}

// Next reads and executes one command. After an error, only Close may be called.
func (s *Script) Next(ctx context.Context) (err error) {
	defer catch(&err)
	return s.step(ctx)
}

// Declared reports whether a name is in use.
func (s *Script) Declared(name string) bool {
	_, ok := s.reader.Lookup(name)
	return ok
}

// Close ends the certificate, unless the script has failed with the given error.
func (s *Script) Close(failure error) error { return s.finish(failure) }

func (s *Script) step(ctx context.Context) error {
	c, err := s.reader.Next()
	for warnings := s.reader.Warnings(); s.warned < len(warnings); s.warned++ {
		s.out.warn(warnings[s.warned])
	}
	if err != nil {
		return err
	}
	s.source.embedPieces(s.reader.Offset())
	if s.reader.Extended() {
		s.Env.Log.Extend()
	}
	switch c.Kind {
	case format.CommandCheckSat:
		if s.refusal == nil {
			return s.checkSat(ctx, c)
		}
		s.answerAfterRefusal(c)
		return nil
	case format.CommandAssert:
		s.assert(c)
	case format.CommandMinimize, format.CommandMaximize, format.CommandAssertSoft:
		s.goals, s.last = s.goals+1, nil
		s.Env.Log.Assert(c.Term)
	case format.CommandPush:
		s.push(ctx, c.Count)
	case format.CommandPop:
		s.pop(c.Count, c.Keep)
	case format.CommandReset:
		s.resetAssertions(c.Keep)
		s.succeed()
		s.resetOptions()
		return nil
	case format.CommandResetAssertions:
		s.resetAssertions(c.Keep)
	case format.CommandSetInfo:
		if c.Keyword == ":status" {
			s.status = c.Value
		}
	case format.CommandDeclare, format.CommandDefine, format.CommandSetLogic:
	case format.CommandExit:
		s.succeed()
		s.out.end()
		return errExit
	case format.CommandFailed:
		s.complain(c.Err)
		return nil
	default:
		s.query(c)
		return nil
	}
	s.succeed()
	return nil
}

// succeed responds to a command that has nothing else to say.
func (s *Script) succeed() {
	if s.options.on[printSuccess] {
		s.out.respond("success")
	}
}

func (s *Script) complain(fault *format.Error) {
	s.out.respond("(error " + format.QuoteString(fault.Error()) + ")")
}

// errorAt places a cause at a command.
func (s *Script) errorAt(c *format.Command, cause string) *format.Error {
	return &format.Error{File: s.config.Name, Line: c.Pos.Line, Column: c.Pos.Column, Cause: cause}
}

func (s *Script) assert(c *format.Command) {
	// Tracking an assertion keeps it out of simplification, so outside a scope it is done only on request.
	track := c.Name != "" && (s.options.on[produceUnsatCores] || len(s.scopes) > 0)
	s.assertions, s.last = grow.Push(s.assertions, assertion{c.Term, c.Name, c.Text, track}), nil
	s.Env.Log.Assert(c.Term)
	switch {
	case s.refusal != nil:
	case track:
		s.solver.AssertTracked(c.Term)
	default:
		s.solver.Assert(c.Term)
	}
}

func (s *Script) push(ctx context.Context, count int) {
	for range count {
		if s.refusal == nil {
			s.solver.Push(ctx)
		}
		s.Env.Log.Push()
		s.scopes, s.last = append(s.scopes, scope{len(s.assertions), s.Env.Terms.Len(), s.goals}), nil
	}
}

// pop closes scopes and forgets their terms, but for the first keep, which the reader still needs.
func (s *Script) pop(count, keep int) {
	if count == 0 {
		return
	}
	depth := len(s.scopes) - count
	outer := s.scopes[depth]
	if s.refusal == nil {
		s.solver.Pop(count)
	}
	s.Env.Log.Pop(count)
	s.Env.Terms.Truncate(max(keep, outer.terms))
	s.assertions, s.goals, s.scopes, s.last = s.assertions[:outer.assertions], outer.goals, s.scopes[:depth], nil
}

func (s *Script) resetAssertions(keep int) {
	s.Env.Log.Reset()
	s.Env.Terms.Truncate(keep)
	s.solver = incremental.New(s.Env)
	s.assertions, s.goals, s.scopes, s.last = nil, 0, nil, nil
}
