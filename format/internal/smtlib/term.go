package smtlib

import (
	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// frame is a term whose closing parenthesis has not come yet.
type frame struct {
	at   text.Position
	base uint32 // where its operands start; for a let's body, where its bindings do
	name uint32 // of the function, in a call
	kind frameKind
	op   term.Op
}

type frameKind uint8

const (
	inOperator frameKind = iota
	inCall
	inBinding // the operands are names and terms by turns, and end with a name
	inLetBody
	inAnnotation
	inAscription
)

// term reads a term that starts with token.
func (r *Reader) term(token tokenKind) (t term.Term, err error) {
	for ; ; token = r.lex.next() {
		switch token {
		case openToken:
			if err := r.open(); err != nil {
				return 0, err
			}
			continue
		case closeToken:
			t, err = r.close()
		case wordToken, quotedToken:
			t, err = r.atom(token)
		default:
			err = r.unexpected(token, "a term")
		}
		// Hand t to the innermost frame; one that it completes hands it on.
		for done := true; done && err == nil; {
			if len(r.frames) == 0 {
				return t, nil
			}
			top := &r.frames[len(r.frames)-1]
			if top.kind <= inCall {
				r.operands = append(r.operands, t)
				break
			}
			done, err = r.deliver(top, t)
		}
		if err != nil {
			return 0, err
		}
	}
}

func (r *Reader) atom(token tokenKind) (term.Term, error) {
	chars := r.lex.text()
	if text.IsDigit(chars[0]) {
		return r.number(chars)
	}
	if !r.lex.isSymbol(token) {
		return 0, r.unexpected(token, "a term")
	}
	name := r.lex.symbol()
	m := r.names.Value(r.names.Find(name))
	if m.term != 0 {
		return m.term, nil
	}
	if chars[0] == '-' && m.function == 0 && len(chars) > 1 && text.IsDigit(chars[1]) {
		return r.number(chars)
	}
	switch m = r.names.Value(r.intern(name)); {
	case m.term != 0:
		return m.term, nil
	case m.function != 0 && len(r.macros.function(m.function).parameters) == 0:
		return 0, r.fail(r.lex.at, "%s has a sort other than Bool, Int and Real, which is not supported", text.Mention(string(name)))
	case m.function != 0 || m.op != 0:
		return 0, r.fail(r.lex.at, "the function %s needs arguments", text.Mention(string(name)))
	}
	return 0, r.fail(r.lex.at, "%s is not declared", text.Mention(string(name)))
}

func (r *Reader) number(chars []byte) (term.Term, error) {
	digits, rest := text.CutDigits(chars)
	if len(rest) == 0 && len(digits) <= number.WordDigits {
		return term.NumberOfSort(r.terms, number.Integer(number.AppendDigits(0, digits)), term.Int), nil
	}
	if chars[0] == '-' {
		_, rest = text.CutDigits(chars[1:])
	}
	if string(rest) == "." {
		chars = chars[:len(chars)-1]
	}
	x, err := term.AccountOf(r.terms).ParseNumber(chars)
	switch {
	case err != nil:
		return 0, r.fail(r.lex.at, "%v", err)
	case len(rest) == 0:
		return r.terms.Number(x), nil
	}
	return term.NumberOfSort(r.terms, x, term.Real), nil
}

func (r *Reader) tooDeep() error {
	return r.fail(r.lex.at, "nesting is deeper than the limit of %d", maxNesting)
}

// open reads what follows an opening parenthesis, up to the first subterm.
func (r *Reader) open() error {
	if r.lex.depth > maxNesting {
		return r.tooDeep()
	}
	r.frames = table.Push(r.frames, frame{at: r.lex.at, base: uint32(len(r.operands))})
	f := &r.frames[len(r.frames)-1]
	token := r.lex.next()
	if !r.lex.isSymbol(token) {
		return r.openIndexed(f, token)
	}
	// No definition can change what these mean, and they are most of the heads.
	if text := r.lex.text(); len(text) == 1 {
		if f.op = oneLetterOp(text[0]); f.op != 0 {
			return nil
		}
	}
	name := r.intern(r.lex.symbol())
	switch m := r.names.Value(name); {
	case m.binder && token == wordToken:
		return r.openBinder(f)
	case m.function != 0 && r.macros.function(m.function).body != 0:
		f.kind, f.name = inCall, name
	case m.function != 0:
		return r.fail(r.lex.at, "uninterpreted functions and other theories are not supported: %s", r.mention(name))
	case m.op != 0:
		f.op = m.op
	case m.term != 0:
		return r.fail(r.lex.at, "%s is not a function", r.mention(name))
	default:
		return r.fail(r.lex.at, "the function %s is not declared or not supported", r.mention(name))
	}
	return nil
}

func oneLetterOp(c byte) term.Op {
	switch c {
	case '+':
		return term.OpAdd
	case '-':
		return term.OpSub
	case '*':
		return term.OpMul
	case '=':
		return term.OpEq
	}
	return 0
}

// openIndexed reads (_ divisible n), whose first token has been read.
func (r *Reader) openIndexed(f *frame, token tokenKind) error {
	if token != openToken {
		return r.unexpected(token, "a function")
	}
	for _, word := range [...]string{"_", "divisible"} {
		if token := r.lex.next(); string(r.lex.text()) != word {
			return r.unexpected(token, "(_ divisible n), the only indexed function that is supported")
		}
	}
	if token := r.lex.next(); token != wordToken || !text.IsDigit(r.lex.text()[0]) {
		return r.unexpected(token, "a numeral")
	}
	n, err := r.number(r.lex.text())
	if err != nil {
		return err
	}
	f.op, r.operands = term.OpDivisible, append(r.operands, n)
	return r.expect(closeToken, "')' after the divisor")
}

func (r *Reader) openBinder(f *frame) error {
	switch word := r.lex.text(); string(word) {
	case "let":
		if err := r.expect(openToken, "a list of bindings"); err != nil {
			return err
		}
		return r.nextBinding(f)
	case "!":
		f.kind = inAnnotation
	case "as":
		f.kind = inAscription
	case "forall", "exists":
		return r.fail(f.at, "quantifiers are not supported: %s", word)
	default:
		return r.fail(f.at, "(%s ...) is not supported as a term", word)
	}
	return nil
}

// nextBinding reads the name of a let's next binding, or else starts its body.
// The names take effect together, after the last.
func (r *Reader) nextBinding(f *frame) error {
	switch token := r.lex.next(); token {
	case openToken:
		if err := r.expectSymbol("a name to bind"); err != nil {
			return err
		}
		f.kind, r.operands = inBinding, append(r.operands, term.Term(r.intern(r.lex.symbol())))
		return nil
	case closeToken:
		operands := int(f.base)
		f.kind, f.base = inLetBody, uint32(len(r.bound))
		return r.bindOperands(operands, f.at)
	default:
		return r.unexpected(token, "a binding such as (x 1)")
	}
}

// deliver gives a frame that is not an application its term, and reports
// whether that completes it.
func (r *Reader) deliver(f *frame, t term.Term) (done bool, err error) {
	switch f.kind {
	case inBinding:
		r.operands = append(r.operands, t)
		if err := r.expect(closeToken, "')' to end the binding"); err != nil {
			return false, err
		}
		return false, r.nextBinding(f)
	case inLetBody:
		r.unbind(int(f.base))
		err = r.expect(closeToken, "')' to end the let")
	case inAnnotation:
		err = r.annotate(t)
	case inAscription:
		err = r.ascribe(f.at, t)
	}
	r.frames = r.frames[:len(r.frames)-1]
	return true, err
}

func (r *Reader) ascribe(at text.Position, t term.Term) error {
	sort, err := r.sort()
	if err != nil {
		return err
	}
	if got := r.sortOf(t); !fits(got, sort) {
		return r.fail(at, "sort error: the term is %s, not %s", got, sort)
	}
	return r.expect(closeToken, "')' after the sort")
}

// annotate reads the attributes of t. None changes what t means.
func (r *Reader) annotate(t term.Term) (err error) {
	depth := r.lex.depth
	for token := r.lex.next(); token != closeToken; {
		if !r.lex.isKeyword(token) {
			return r.unexpected(token, "a keyword such as :named")
		}
		if string(r.lex.text()) == ":named" {
			err = r.label(t)
		} else if token = r.lex.next(); token == closeToken || r.lex.isKeyword(token) {
			continue
		} else if token == endToken || token == strayToken {
			err = r.unexpected(token, "a value")
		} else {
			err = r.skipTo(depth)
		}
		if err != nil {
			return err
		}
		token = r.lex.next()
	}
	return nil
}

func (r *Reader) label(t term.Term) error {
	if err := r.expectSymbol("a name"); err != nil {
		return err
	}
	if r.cmd.Kind == CommandGetValue || r.cmd.Kind == CommandEval {
		// A query may fail at a limit that a certificate's own terms have used up. If it could
		// define a name, the certificate would choose what the rest of the script means.
		return nil
	}
	if t&openTerm != 0 {
		return r.fail(r.lex.at, "a term that depends on a parameter cannot be named")
	}
	r.labels = table.Push(r.labels, Label{string(r.lex.symbol()), t})
	err := r.defineTerm(r.intern(r.lex.symbol()), r.lex.at, t)
	if err != nil {
		r.labels = r.labels[:len(r.labels)-1]
	}
	return err
}

// close completes the innermost application.
func (r *Reader) close() (t term.Term, err error) {
	last := len(r.frames) - 1
	if last < 0 || r.frames[last].kind > inCall {
		return 0, r.unexpected(closeToken, "a term")
	}
	f := &r.frames[last]
	args := r.operands[f.base:]
	r.frames, r.operands = r.frames[:last], r.operands[:f.base]
	switch {
	case f.kind == inCall:
		t, err = r.call(f.name, args)
	case len(args) < 2:
		t, err = r.applyToFew(f.op, args)
	default:
		t, err = r.apply(f.op, args)
	}
	if err != nil {
		return 0, r.fail(f.at, "%v", err)
	}
	return t, nil
}

// applyToFew also reads what generators write for a list of one or none.
func (r *Reader) applyToFew(op term.Op, args []term.Term) (term.Term, error) {
	switch {
	case len(args) == 0 && op == term.OpAnd, len(args) == 1 && op == term.OpDistinct:
		return term.True, nil
	case len(args) == 0 && op == term.OpOr:
		return term.False, nil
	case len(args) == 0:
	case r.sortOf(args[0]) == term.Bool && (op == term.OpAnd || op == term.OpOr || op == term.OpXor),
		r.sortOf(args[0]) != term.Bool && (op == term.OpAdd || op == term.OpMul):
		return args[0], nil
	}
	return r.apply(op, args)
}
