package smtlib

import (
	"cmp"
	"io"
	"strconv"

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
	keepAssertions bool   // :produce-assertions
	priority       string // :opt.priority
	extended       bool   // see Extended
	refused        bool   // the last fault is about what is valid but not supported

	frames   []frame
	operands []term.Term
	macros   macros
}

// NewReader returns a reader of the UTF-8 text in, which adds to terms. Errors
// name file.
func NewReader(terms *term.Terms, in io.Reader, file string) *Reader {
	r := &Reader{terms: terms, file: file, lex: lexer{Window: text.NewWindow(in), line: 1, held: -1, doubts: doubts{file: file}}}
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
	defined, wrappers := len(r.defined), len(r.wrappers)
	if token != openToken {
		r.err = r.unexpected(token, "a command in parentheses")
	} else {
		r.err = r.command()
	}
	if fatal := cmp.Or(r.lex.fatal, r.lex.openQuote); fatal != nil {
		r.err = fatal
	}
	if r.lex.harmless = false; r.err != nil {
		return nil, r.err
	}
	if len(r.defined) == defined && r.cmd.Kind != CommandResetAssertions {
		r.wrappers = r.wrappers[:min(wrappers, len(r.wrappers))] // no name holds them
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
	case "declare-datatype":
		err = r.declareDatatype()
	case "declare-datatypes":
		err = r.declareDatatypes()
	case "define-fun-rec":
		err = r.defineRecursive(false)
	case "define-funs-rec":
		err = r.defineRecursive(true)
	case "assert-soft":
		err = r.assertSoft()
	case "check-sat":
		err = r.checkSat()
	case "check-sat-assuming":
		if err = r.expect(openToken, "a list of assumptions"); err == nil {
			err = r.checkSat()
		}
	case "check-sat-using":
		r.cmd.Kind = CommandCheckSat
		r.lex.hold()
		err = cmp.Or(r.skipTo(0), r.listObjectives())
		r.cmd.Value = r.lex.release()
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
	if r.keepAssertions {
		r.lex.hold()
	}
	if r.cmd.Term, err = r.formula(token, "an assertion"); err != nil {
		return err
	}
	if r.keepAssertions {
		r.cmd.Text = r.lex.release()
	}
	if last := len(r.labels) - 1; last >= labels && r.labels[last].Term == r.cmd.Term {
		r.cmd.Name = r.labels[last].Name
	}
	return nil
}

// formula reads a term that must be Bool.
func (r *Reader) formula(first tokenKind, what string) (term.Term, error) {
	at := r.lex.at
	t, err := r.term(first)
	if err == nil && r.sortOf(t) != boolSort {
		err = r.fail(at, "sort error: %s must be Bool, not %s", what, r.sortText(r.sortOf(t)))
	}
	return t, err
}

// checkSat reads assumptions up to a closing parenthesis.
func (r *Reader) checkSat() error {
	r.cmd.Kind = CommandCheckSat
	for token := r.lex.next(); token != closeToken; token = r.lex.next() {
		r.lex.hold()
		t, err := r.formula(token, "an assumption")
		if err != nil {
			return err
		}
		r.cmd.Terms, r.cmd.Texts = append(r.cmd.Terms, t), append(r.cmd.Texts, r.lex.release())
	}
	return r.listObjectives()
}

// list reads a list in parentheses, and calls item with the first token of each entry.
func (r *Reader) list(what string, item func(first tokenKind) error) error {
	err := r.expect(openToken, what)
	for err == nil {
		switch token := r.lex.next(); token {
		case closeToken:
			return nil
		case endToken, strayToken:
			return r.unexpected(token, "')'")
		default:
			err = item(token)
		}
	}
	return err
}

func (r *Reader) termAndText(first tokenKind) (term.Term, string, error) {
	r.lex.hold()
	t, err := r.term(first)
	return t, r.lex.release(), err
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
	fault := text.ErrorAt(r.file, at, cause, args...)
	if at == r.lex.at {
		fault.Cause += text.Note(r.lex.text())
	}
	return fault
}
