package smtlib

import (
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// Reader reads SMT-LIB 2.6 commands from a stream. It keeps the declarations,
// definitions and scopes, and builds the terms; the caller keeps the assertions.
type Reader struct {
	terms *term.Terms
	file  string
	lex   lexer
	cmd   Command
	err   error // what ended reading for good

	environment
	keepAssertions bool // :produce-assertions

	frames   []frame
	operands []term.Term
	macros   macros
}

// NewReader returns a reader of the UTF-8 text in, which adds to terms. Errors
// name file.
func NewReader(terms *term.Terms, in io.Reader, file string) *Reader {
	r := &Reader{terms: terms, file: file, lex: lexer{Window: text.NewWindow(in), line: 1, held: -1}}
	r.environment = newEnvironment(terms)
	return r
}

// Expect says about how many bytes the input has, so that the tables of a large
// one need not grow in small steps.
func (r *Reader) Expect(size int64) {
	const small, large, bytesPerTerm = 16 << 10, 64 << 20, 16
	if size > small {
		terms := int(min(size, large) / bytesPerTerm)
		term.Reserve(r.terms, terms, 3*terms)
	}
}

// Offset returns the number of bytes read: up to the closing parenthesis of the
// last command, or all of them after io.EOF.
func (r *Reader) Offset() int64 { return r.lex.Base + int64(r.lex.pos) }

// Next returns the next command, which the call after it overwrites. It waits
// for no input past the command's closing parenthesis.
//
// At the end of the input it returns io.EOF, and may be called again if more
// has come. A fault in a command that changes no assertion or declaration is
// returned as a [CommandFailed]. Any other fault is an [*Error]; it is final, as
// is an error from the input, which is returned as it is.
func (r *Reader) Next() (*Command, error) {
	if r.err != nil {
		return nil, r.err
	}
	if r.Offset() == 0 {
		r.lex.skipByteOrderMark()
	}
	token := r.lex.next()
	if token == endToken && r.lex.Err == nil && r.lex.start == r.lex.pos {
		return nil, io.EOF
	}
	r.cmd = Command{Pos: r.lex.at, Terms: r.cmd.Terms[:0], Texts: r.cmd.Texts[:0]}
	if token != openToken {
		r.err = r.unexpected(token, "a command in parentheses")
	} else {
		r.err = r.command()
	}
	if r.err != nil {
		return nil, r.err
	}
	return &r.cmd, nil
}

func (r *Reader) command() error {
	if token := r.lex.next(); token != wordToken {
		return r.unexpected(token, "the name of a command")
	}
	var err error
	switch string(r.lex.text()) {
	case "assert":
		err = r.assert()
	case "declare-fun":
		err = r.declare(true)
	case "declare-const":
		err = r.declare(false)
	case "define-fun":
		err = r.define(true)
	case "define-const":
		err = r.define(false)
	case "declare-sort":
		err = r.declareSort()
	case "define-sort":
		err = r.defineSort()
	case "check-sat":
		err = r.checkSat()
	case "check-sat-assuming":
		if err = r.expect(openToken, "a list of assumptions"); err == nil {
			err = r.checkSat()
		}
	case "check-sat-using":
		r.cmd.Kind = CommandCheckSat
		err = r.skipTo(0)
	case "push":
		err = r.pushScopes()
	case "pop":
		err = r.popScopes()
	case "reset":
		r.reset()
	case "reset-assertions":
		r.resetAssertions()
	case "minimize":
		err = r.objective(CommandMinimize)
	case "maximize":
		err = r.objective(CommandMaximize)
	case "exit":
		r.cmd.Kind = CommandExit
	default:
		return r.query()
	}
	if err != nil {
		return err
	}
	return r.endCommand()
}

func (r *Reader) endCommand() error {
	if r.lex.depth == 0 {
		return nil
	}
	return r.expect(closeToken, "')' to end the command")
}

// query reads a command that changes no assertion, so that reading can go on
// after a fault in it.
func (r *Reader) query() error {
	var err error
	switch name := string(r.lex.text()); name {
	case "set-logic":
		r.cmd.Kind = CommandSetLogic
		if err = r.expectSymbol("the name of a logic"); err == nil {
			r.cmd.Name = string(r.lex.symbol())
		}
	case "set-info":
		err = r.attribute(CommandSetInfo)
	case "set-option":
		if err = r.attribute(CommandSetOption); err == nil {
			err = r.setOption()
		}
	case "get-info":
		err = r.attribute(CommandGetInfo)
	case "get-option":
		err = r.attribute(CommandGetOption)
	case "get-value":
		r.cmd.Kind = CommandGetValue
		if err = r.expect(openToken, "a list of terms"); err == nil {
			err = r.termList(false)
		}
	case "eval":
		r.cmd.Kind = CommandEval
		if r.cmd.Term, err = r.term(r.lex.next()); err == nil {
			err = r.skipTo(0)
		}
	case "echo":
		err = r.echo()
	default:
		if r.cmd.Kind = plainQuery(name); r.cmd.Kind == 0 {
			return r.fail(r.lex.at, "the command %s is not supported", text.Mention(name))
		}
		r.cmd.Name = name
		err = r.skipTo(0)
	}
	if err == nil {
		err = r.endCommand()
	}
	fault, ok := errors.AsType[*text.Error](err)
	if !ok || r.abandon() != nil {
		return err
	}
	r.cmd = Command{Kind: CommandFailed, Pos: r.cmd.Pos, Err: fault}
	return nil
}

// plainQuery returns the kind of a query whose arguments, if any, are not read,
// or 0 if the command is not known to leave the assertions alone.
func plainQuery(name string) CommandKind {
	switch name {
	case "get-model":
		return CommandGetModel
	case "get-assignment":
		return CommandGetAssignment
	case "get-assertions":
		return CommandGetAssertions
	case "get-unsat-core":
		return CommandGetUnsatCore
	case "get-unsat-assumptions":
		return CommandGetUnsatAssumptions
	case "get-objectives":
		return CommandGetObjectives
	case "apply", "display", "help", "help-tactic", "labels", "simplify", "compute-interpolant":
		return CommandUnsupported
	}
	if strings.HasPrefix(name, "get-") {
		return CommandUnsupported
	}
	return 0
}

// abandon drops what a faulty query has begun, and skips the rest of it.
func (r *Reader) abandon() error {
	r.unbind(0)
	r.frames, r.operands, r.lex.held = r.frames[:0], r.operands[:0], -1
	return r.skipTo(0)
}

// skipTo skips tokens until only depth parentheses are open.
func (r *Reader) skipTo(depth int) error {
	for r.lex.depth > depth {
		if token := r.lex.next(); token == endToken || token == strayToken {
			return r.unexpected(token, "')'")
		}
	}
	return nil
}

func (r *Reader) assert() (err error) {
	r.cmd.Kind = CommandAssert
	labels := len(r.labels)
	token := r.lex.next()
	at := r.lex.at
	if r.keepAssertions {
		r.cmd.Term, r.cmd.Text, err = r.termAndText(token)
	} else {
		r.cmd.Term, err = r.term(token)
	}
	if err != nil {
		return err
	}
	if sort := r.terms.Sort(r.cmd.Term); sort != term.Bool {
		return r.fail(at, "sort error: an assertion must be Bool, not %s", sort)
	}
	if last := len(r.labels) - 1; last >= labels && r.labels[last].Term == r.cmd.Term {
		r.cmd.Name = r.labels[last].Name
	}
	return nil
}

func (r *Reader) checkSat() error {
	r.cmd.Kind = CommandCheckSat
	return r.termList(true)
}

// termList reads terms up to a closing parenthesis.
func (r *Reader) termList(assumptions bool) error {
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		at := r.lex.at
		t, text, err := r.termAndText(token)
		if err != nil {
			return err
		}
		if assumptions && r.terms.Sort(t) != term.Bool {
			return r.fail(at, "sort error: an assumption must be Bool, not %s", r.terms.Sort(t))
		}
		r.cmd.Terms, r.cmd.Texts = append(r.cmd.Terms, t), append(r.cmd.Texts, text)
	}
	return nil
}

func (r *Reader) termAndText(first tokenKind) (term.Term, string, error) {
	r.lex.hold()
	t, err := r.term(first)
	return t, r.lex.release(), err
}

func (r *Reader) objective(kind CommandKind) (err error) {
	r.cmd.Kind = kind
	r.cmd.Term, r.cmd.Text, err = r.termAndText(r.lex.next())
	switch {
	case err != nil:
		return err
	case r.terms.Sort(r.cmd.Term) == term.Bool:
		return r.fail(r.cmd.Pos, "sort error: an objective must be Int or Real, not Bool")
	case r.hasObjective:
		return r.fail(r.cmd.Pos, "only one objective may be in force")
	}
	r.hasObjective = true
	return nil
}

// attribute reads a keyword, and as its value all the rest of the command.
func (r *Reader) attribute(kind CommandKind) error {
	r.cmd.Kind = kind
	if token := r.lex.next(); !r.lex.isKeyword(token) {
		return r.unexpected(token, "a keyword such as :status")
	}
	r.cmd.Keyword = string(r.lex.text())
	r.lex.hold()
	length := 0
	for {
		switch token := r.lex.next(); {
		case token == endToken || token == strayToken:
			return r.unexpected(token, "')'")
		case r.lex.depth == 0:
			r.cmd.Value = r.lex.release()[:length]
			return nil
		case length == 0:
			r.lex.hold()
		}
		length = r.lex.pos - r.lex.held
	}
}

// setOption acts on the options that concern reading.
func (r *Reader) setOption() error {
	on := r.cmd.Value == "true"
	switch r.cmd.Keyword {
	case ":produce-assertions", ":interactive-mode":
		r.keepAssertions = on
	case ":global-declarations", ":global-decls":
		if !on && r.cmd.Value != "false" {
			return r.fail(r.cmd.Pos, "%s takes true or false", r.cmd.Keyword)
		}
		if on != r.global && r.depth > 0 {
			return r.fail(r.cmd.Pos, "%s cannot change inside a push", r.cmd.Keyword)
		}
		r.global = on
	}
	return nil
}

func (r *Reader) echo() error {
	r.cmd.Kind = CommandEcho
	if err := r.expect(stringToken, "a string"); err != nil {
		return err
	}
	r.cmd.Value = string(r.lex.text())
	r.cmd.Text = strings.ReplaceAll(r.cmd.Value[1:len(r.cmd.Value)-1], `""`, `"`)
	return nil
}

// count reads an optional numeral, the last argument of a command.
func (r *Reader) count(absent int) (int, error) {
	token := r.lex.next()
	if token == closeToken {
		return absent, nil
	}
	if _, rest := text.CutDigits(r.lex.text()); token != wordToken || len(rest) > 0 {
		return 0, r.unexpected(token, "a numeral")
	}
	n, _ := strconv.Atoi(string(r.lex.text())) // too large a one gives the largest int
	return n, nil
}

func (r *Reader) expect(want tokenKind, what string) error {
	if token := r.lex.next(); token != want {
		return r.unexpected(token, what)
	}
	return nil
}

func (r *Reader) expectSymbol(what string) error {
	if token := r.lex.next(); !r.lex.isSymbol(token) {
		return r.unexpected(token, what)
	}
	return nil
}

// unexpected returns the error for the last token, where another was wanted.
func (r *Reader) unexpected(token tokenKind, want string) error {
	switch {
	case token != endToken:
		return r.fail(r.lex.at, "expected %s, found %s", want, text.Mention(string(r.lex.text())))
	case r.lex.Err != nil:
		return r.lex.Failure(r.file, r.lex.at)
	case r.lex.start < r.lex.pos:
		return r.fail(r.lex.at, "this %c is never closed", r.lex.Buf[r.lex.start])
	}
	return r.fail(r.cmd.Pos, "unclosed parenthesis: the input ends inside this command")
}

func (r *Reader) fail(at text.Position, cause string, args ...any) error {
	return text.ErrorAt(r.file, at, cause, args...)
}
