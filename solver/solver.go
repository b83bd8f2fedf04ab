// Package solver decides linear arithmetic over reals, integers and both, with uninterpreted
// functions, in pure Go and in exact arithmetic, and can write a certificate for every answer.
//
// Build a problem with a [Solver], or give the text of one to [Run]. Package checker verifies
// the certificate, which embeds the problem as SMT-LIB text like any other.
//
// There is no global state. A Solver is for one goroutine at a time, and separate solvers run
// concurrently.
package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/session"
)

// An Answer is the result of a question. Its String is the word that the commands print.
type Answer = format.Answer

// The answers.
const (
	Unknown   = format.Unknown
	Sat       = format.Sat
	Unsat     = format.Unsat
	Optimal   = format.Optimal
	Unbounded = format.Unbounded
	Bounds    = format.Bounds // only with [Options.Bounds] or [Options.Gap]
)

// ErrClosed is returned for any use of a Solver after Close.
var ErrClosed = errors.New("the solver is closed")

// A Solver holds a stack of assertions, and answers questions about them. What it learns from
// one question serves the next.
//
// A method that returns an error for misuse has changed no assertion, and the solver can go on.
// After a failure to write or to verify the certificate, every method returns that error.
type Solver struct {
	script *session.Script
	input  bytes.Buffer // the command that script is about to read
	err    error        // what has ended the session

	bindings    map[*node]binding
	names       map[string]bool // of the sorts and functions in scope
	bound       []*node         // the keys of bindings, oldest first
	scopes      []int           // the length of bound at each open push
	definitions int

	answer      session.Answer
	assumptions []Term
	optimizing  bool // the innermost scope only holds the last question's objectives
	priority    Priority
}

// New returns a solver with no assertions. It must be closed.
func New(options Options) (*Solver, error) {
	config, err := options.config("go-api.smt2", format.SMTLIB)
	if err != nil {
		return nil, err
	}
	s := &Solver{bindings: map[*node]binding{}, names: map[string]bool{}}
	config.Streamed, config.Answered = true, func(answer session.Answer) { s.answer = answer }
	s.script = session.New(config).Script(&s.input, format.UTF8)
	s.send("(set-logic ALL)")
	return s, s.err
}

// Close ends the certificate, which does not verify without that. It does not close the writer.
func (s *Solver) Close() error {
	if s.err == ErrClosed || s.script == nil {
		return ErrClosed
	}
	err := s.script.Close(s.err)
	s.err = ErrClosed
	return err
}

// send executes a command that is no question, unless the session has ended.
func (s *Solver) send(command string, args ...any) {
	s.exchange(context.Background(), command, args...)
}

func (s *Solver) exchange(ctx context.Context, command string, args ...any) {
	if s.err == nil {
		fmt.Fprintf(&s.input, command+"\n", args...)
		s.err = s.script.Next(ctx)
	}
}

// usable returns the error that every method must, if there is one.
func (s *Solver) usable() error {
	if s.script == nil {
		return errors.New("a Solver must come from New")
	}
	return s.err
}

// resume makes ready for a command. An objective's scope is left open until now, since a pop
// would have ended the model.
func (s *Solver) resume() error {
	if s.optimizing {
		s.optimizing = false
		s.pop()
	}
	return s.usable()
}

// Assert adds Boolean terms to the assertions: all of them, or on an error none.
func (s *Solver) Assert(terms ...Term) error {
	if err := s.resume(); err != nil {
		return err
	}
	if err := s.prepare(true, terms...); err != nil {
		return err
	}
	for _, t := range terms {
		s.send("(assert %s)", s.spell(t))
	}
	return s.err
}

// Push opens a scope.
func (s *Solver) Push() error {
	if err := s.resume(); err != nil {
		return err
	}
	s.scopes = append(s.scopes, len(s.bound))
	s.send("(push 1)")
	return s.err
}

// Pop closes the innermost scope, and so drops the assertions and variables made in it.
func (s *Solver) Pop() error {
	if err := s.resume(); err != nil {
		return err
	}
	if len(s.scopes) == 0 {
		return errors.New("no scope is open")
	}
	s.pop()
	return s.err
}

func (s *Solver) pop() {
	depth := len(s.scopes) - 1
	for _, n := range s.bound[s.scopes[depth]:] {
		delete(s.bindings, n)
		delete(s.names, n.name)
	}
	s.bound, s.scopes = slices.Delete(s.bound, s.scopes[depth], len(s.bound)), s.scopes[:depth]
	s.send("(pop 1)")
}

// Check answers Sat or Unsat for the assertions together with the Boolean assumptions. If there
// are soft assertions, it is [Solver.Optimize] with no further objective.
//
// If ctx ends first, it returns Unknown and the context's cause, and the solver can go on.
// Unknown with no error comes only from an engine that is not complete.
func (s *Solver) Check(ctx context.Context, assumptions ...Term) (Answer, error) {
	if err := s.resume(); err != nil {
		return Unknown, err
	}
	if err := s.prepare(true, assumptions...); err != nil {
		return Unknown, err
	}
	s.setPriority(Lex)
	return s.ask(ctx, assumptions)
}

func (s *Solver) ask(ctx context.Context, assumptions []Term) (Answer, error) {
	if ctx == nil {
		return Unknown, errors.New("the context is nil")
	}
	if s.assumptions = slices.Clone(assumptions); len(assumptions) == 0 {
		s.exchange(ctx, "(check-sat)")
	} else {
		s.exchange(ctx, "(check-sat-assuming (%s))", s.spell(assumptions...))
	}
	switch {
	case s.err != nil:
		return Unknown, s.err
	case s.answer.Kind == Unknown:
		return Unknown, context.Cause(ctx)
	}
	return s.answer.Kind, nil
}
