package smtlib

import (
	"cmp"
	"io"
	"iter"
	"strconv"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// Reader reads SMT-LIB 2.6 commands from a stream. It keeps the declarations, definitions and scopes, and builds the
// terms; the caller keeps the assertions. Its unexported methods abort at a fault.
type Reader struct {
	terms *term.Terms
	lex   lexer
	cmd   Command
	err   error   // what ended reading
	start extent  // of the environment, before the last command
	prior revival // likewise

	environment
	keepAssertions bool   // :produce-assertions
	priority       string // :opt.priority
	extended       bool   // see Extended
	refused        bool   // the last fault is about what is valid but not supported

	site      text.Position // of the term being built
	expanding uint32        // the name of the function whose body that is in, or 0

	frames   []frame
	operands []term.Term
	macros   macros
}

// NewReader returns a reader of the UTF-8 text in, which adds to terms. Errors name file.
func NewReader(terms *term.Terms, in io.Reader, file string) *Reader {
	bottom := extent{terms: terms.Len(), names: 1}
	return &Reader{terms: terms, lex: lexer{Window: text.NewWindow(in), line: 1, held: -1, doubts: doubts{file: file}},
		environment: environment{names: table.NewNames[meaning](), bottom: bottom, lastDefined: bottom}}
}

// Expect says about how many bytes the input has, so that the tables of a large one need not grow in small steps.
func (r *Reader) Expect(size int64) {
	const small, large, bytesPerTerm = 16 << 10, 64 << 20, 16
	if size > small {
		terms := int(min(size, large) / bytesPerTerm)
		term.Reserve(r.terms, terms, 3*terms, 0)
	}
}

// Offset returns the number of bytes read: up to the closing parenthesis of the
// last command, or all of them after io.EOF.
func (r *Reader) Offset() int64 { return r.lex.Base + int64(r.lex.pos) }

// Next returns the next command, which the call after it overwrites. It waits
// for no input past the command's closing parenthesis.
//
// At the end of the input it returns io.EOF, and may be called again if more has come. A fault in a command that
// changes no assertion or declaration is returned as a [CommandFailed]. Any other fault is an [*Error]; it is final, as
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
	r.start, r.prior = r.extent(), r.revival
	r.err = text.Catch(func() { r.command(token) })
	if fatal := cmp.Or(r.lex.fatal, r.lex.openQuote); fatal != nil {
		r.err = fatal
	}
	if r.lex.harmless = false; r.err != nil {
		return nil, r.err
	}
	if len(r.defined) == r.start.defined && r.cmd.Kind != CommandResetAssertions {
		r.wrappers = r.wrappers[:min(r.start.wrappers, len(r.wrappers))] // no name holds them
	}
	return &r.cmd, nil
}

// Resume takes back the command that had a final fault, skips its rest, and reports whether the input can still be
// read. It is for a dialogue that must go on: the checker never calls it, so no later question can be certified.
func (r *Reader) Resume() bool {
	r.abandon()
	r.lastDefined, r.revival = r.start, r.prior
	r.retreat(r.start)
	r.err, r.lex.fatal, r.lex.openQuote, r.lex.depth = nil, nil, nil, 0
	return r.lex.Err == nil
}

func (r *Reader) command(first tokenKind) {
	r.mustOpen(first, "a command in parentheses")
	switch r.expect(wordToken, "the name of a command"); string(r.lex.text()) {
	case "assert":
		r.assert()
	case "declare-fun", "declare-const":
		r.declare(string(r.lex.text()) == "declare-fun")
	case "define-fun", "define-const":
		r.define(string(r.lex.text()) == "define-fun")
	case "declare-sort":
		r.declareSort()
	case "define-sort":
		r.defineSort()
	case "declare-datatype":
		name, at := r.newName()
		r.expect(openToken, "a list of constructors")
		r.datatype(datatypeName{name, at, 0})
	case "declare-datatypes":
		r.declareDatatypes()
	case "define-fun-rec":
		r.defineRecursive(0)
	case "define-funs-rec":
		r.cmd.Kind, r.extended = CommandDefine, true
		for token := range r.list("a list of functions") {
			r.mustOpen(token, "a function such as (f ((x Int)) Int)")
			r.defineRecursive(2)
		}
		r.skipTo(0)
	case "assert-soft":
		r.assertSoft()
	case "check-sat-assuming":
		r.expect(openToken, "a list of assumptions")
		fallthrough
	case "check-sat":
		for token := r.lex.next(); token != closeToken; token = r.lex.next() {
			r.lex.hold()
			r.cmd.Terms, r.cmd.Texts = append(r.cmd.Terms, r.formula(token, "an assumption")), append(r.cmd.Texts, r.lex.release())
		}
		r.ask()
	case "check-sat-using":
		r.lex.hold()
		r.skipTo(0)
		r.cmd.Value = r.lex.release()
		r.ask()
	case "push":
		r.pushScopes()
	case "pop":
		r.popScopes()
	case "reset":
		r.endCommand()
		r.reset()
	case "reset-assertions":
		r.endCommand()
		r.resetAssertions()
	case "minimize":
		r.objective(CommandMinimize)
	case "maximize":
		r.objective(CommandMaximize)
	case "exit":
		r.cmd.Kind = CommandExit
	default:
		r.query()
	}
	if r.endCommand(); r.revived && r.supplanted != "" { // the old symbol and the new one could pass for one
		r.fail(r.cmd.Pos, "reset-assertions cannot both drop %s, which has a new meaning, and keep other names; declare again each name that is used after it", r.supplanted)
	}
}

func (r *Reader) endCommand() {
	if r.lex.depth > 0 {
		r.expect(closeToken, "')' to end the command")
	}
}

// abandon drops what a faulty query has begun, and reports whether the rest of it can be skipped.
func (r *Reader) abandon() bool {
	r.unbind(0)
	r.frames, r.operands, r.lex.held, r.expanding = r.frames[:0], r.operands[:0], -1, 0
	return text.Catch(func() { r.skipTo(0) }) == nil
}

// skipTo skips tokens until only depth parentheses are open.
func (r *Reader) skipTo(depth int) {
	for r.lex.depth > depth {
		r.inside()
	}
}

func (r *Reader) assert() {
	r.cmd.Kind = CommandAssert
	labels, token := len(r.labels), r.lex.next()
	if r.keepAssertions {
		r.lex.hold()
	}
	r.cmd.Term = r.formula(token, "an assertion")
	if r.keepAssertions {
		r.cmd.Text = r.lex.release()
	}
	if last := len(r.labels) - 1; last >= labels && r.labels[last].Term == r.cmd.Term {
		r.cmd.Name = r.labels[last].Name
	}
}

// formula reads a term that must be Bool.
func (r *Reader) formula(first tokenKind, what string) term.Term {
	at := r.lex.at
	t := r.term(first)
	if r.sortOf(t) != boolSort {
		r.fail(at, "sort error: %s must be Bool, not %s", what, r.sortText(r.sortOf(t)))
	}
	return t
}

// list reads a list in parentheses, and yields the first token of each entry.
func (r *Reader) list(what string) iter.Seq[tokenKind] {
	return func(yield func(tokenKind) bool) {
		r.expect(openToken, what)
		for token := r.inside(); token != closeToken && yield(token); token = r.inside() {
		}
	}
}

// inside reads a token of a command that must go on.
func (r *Reader) inside() tokenKind {
	token := r.lex.next()
	if token == endToken || token == strayToken {
		r.unexpected(token, "')'")
	}
	return token
}

func (r *Reader) termAndText(first tokenKind) (term.Term, string) {
	r.lex.hold()
	return r.term(first), r.lex.release()
}

// count reads an optional numeral, the last argument of a command.
func (r *Reader) count(absent int) int {
	token := r.lex.next()
	if token == closeToken {
		return absent
	}
	if _, rest := text.CutDigits(r.lex.text()); token != wordToken || len(rest) > 0 {
		r.unexpected(token, "a numeral")
	}
	n, _ := strconv.Atoi(string(r.lex.text())) // too large a one gives the largest int
	return n
}

func (r *Reader) expect(want tokenKind, what string) {
	if token := r.lex.next(); token != want {
		r.unexpected(token, what)
	}
}

// mustOpen refuses the last token, unless it is an opening parenthesis.
func (r *Reader) mustOpen(token tokenKind, what string) {
	if token != openToken {
		r.unexpected(token, what)
	}
}

// expectSymbol reads a symbol, and returns its name, which is valid until the next token.
func (r *Reader) expectSymbol(what string) []byte {
	if token := r.lex.next(); !r.lex.isSymbol(token) {
		r.unexpected(token, what)
	}
	return r.lex.symbol()
}

// unexpected refuses the last token, where another was wanted.
func (r *Reader) unexpected(token tokenKind, want string) {
	switch {
	case token != endToken:
		r.fail(r.lex.at, "expected %s, found %s", want, text.Mention(string(r.lex.text())))
	case r.lex.Err != nil:
		text.Abort(r.lex.Failure(r.lex.file, r.lex.at))
	case r.lex.start < r.lex.pos:
		r.fail(r.lex.at, "this %c is never closed", r.lex.Buf[r.lex.start])
	}
	r.fail(r.cmd.Pos, "unclosed parenthesis: the input ends inside this command")
}

func (r *Reader) fail(at text.Position, cause string, args ...any) {
	fault := text.ErrorAt(r.lex.file, at, cause, args...)
	if at == r.lex.at {
		fault.Cause += text.Note(r.lex.text())
	}
	text.Abort(fault)
}

// check refuses the term being built with the cause err, unless that is nil.
func (r *Reader) check(err error) {
	if err != nil && r.expanding != 0 {
		r.fail(r.site, "in the expansion of %s: %v", r.mention(r.expanding), err)
	} else if err != nil {
		r.fail(r.site, "%v", err)
	}
}

func (r *Reader) build(op term.Op, args ...term.Term) term.Term {
	t, err := r.terms.Apply(op, args...)
	r.check(err)
	return t
}
