package smtlib

import (
	"slices"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// frame is a term whose closing parenthesis has not come yet.
type frame struct {
	at   text.Position
	base uint32 // where its operands start; for a let's body, where its bindings do
	name uint32 // of the function or constructor, in a call or test; the number of indices, in a count
	kind frameKind
	op   term.Op
}

type frameKind uint8

const (
	inOperator      frameKind = iota
	inCount                   // at-most and at-least
	inWeightedCount           // pble, pbge and pbeq
	inTest                    // of a constructor
	inCall
	inBinding // the operands are names and terms by turns, and end with a name
	inLetBody
	inAnnotation
	inAscription
)

// term reads a term that starts with token.
func (r *Reader) term(token tokenKind) (t term.Term) {
	for ; ; token = r.lex.next() {
		switch token {
		case openToken:
			r.open()
			continue
		case closeToken:
			t = r.close()
		case wordToken, quotedToken:
			t = r.atom(token)
		default:
			r.unexpected(token, "a term")
		}
		// Hand t to the innermost frame; one that it completes hands it on.
		for done := true; done; {
			if len(r.frames) == 0 {
				return t
			}
			top := &r.frames[len(r.frames)-1]
			if top.kind <= inCall {
				r.operands = append(r.operands, t)
				break
			}
			t, done = r.deliver(top, t)
		}
	}
}

func (r *Reader) atom(token tokenKind) term.Term {
	chars := r.lex.text()
	if text.IsDigit(chars[0]) {
		return r.number(chars)
	}
	if !r.lex.isSymbol(token) {
		r.unexpected(token, "a term")
	}
	name := r.lex.symbol()
	m := r.names.Value(r.names.Find(name))
	if chars[0] == '-' && m.term != 0 && len(chars) > 1 && text.IsDigit(chars[1]) {
		r.lex.warn(r.lex.at, "%s is read as the symbol of that name, though z3 reads a number; write it between bars", text.Mention(string(chars)))
	}
	if m.term&wrappedTerm != 0 {
		return r.wrappedAtom(m.term)
	} else if m.term != 0 {
		return m.term
	}
	if chars[0] == '-' && m.function == 0 && len(chars) > 1 && text.IsDigit(chars[1]) {
		return r.number(chars)
	}
	id := r.intern(name)
	switch m = r.names.Value(id); {
	case m.term != 0:
		return m.term
	case m.function != 0 && r.macros.function(m.function).refusal != "":
		r.refuseUse(id)
	case m.op == term.OpAnd || m.op == term.OpOr: // z3's Python API prints an empty list so
		r.extended = true
		return r.applyToAny(m.op, nil)
	case m.function != 0 || m.op != 0:
		r.fail(r.lex.at, "the function %s needs arguments", r.mention(id))
	}
	r.fail(r.lex.at, "%s is not declared", r.mention(id))
	return 0
}

// wrappedAtom returns the operand for a name. One of several constants is left for as to choose.
func (r *Reader) wrappedAtom(t term.Term) term.Term {
	r.extended = true
	if w, ok := r.wrapperOf(t, lingering); ok {
		t, r.revived = w.operand, true
	}
	if _, several := r.wrapperOf(t, overloaded); several && (len(r.frames) == 0 || r.frames[len(r.frames)-1].kind != inAscription) {
		name := text.Mention(string(r.lex.symbol()))
		r.fail(r.lex.at, "%s names constants of several sorts: write (as %s Sort)", name, name)
	}
	return t
}

// refuse is fail for what is valid but not supported, so that a definition which holds it can be set aside.
func (r *Reader) refuse(at text.Position, cause string, args ...any) {
	r.refused = true
	r.fail(at, cause, args...)
}

func (r *Reader) refuseUse(name uint32) {
	r.refuse(r.lex.at, "%s is not supported: %s", r.mention(name), r.macros.function(r.names.Value(name).function).refusal)
}

func (r *Reader) number(chars []byte) term.Term {
	digits, rest := text.CutDigits(chars)
	if len(rest) == 0 && len(digits) <= number.WordDigits {
		return term.NumberOfSort(r.terms, number.Integer(number.AppendDigits(0, digits)), term.Int)
	}
	if chars[0] == '-' {
		_, rest = text.CutDigits(chars[1:])
	}
	if len(rest) > 0 && (rest[0] == '/' || len(rest) == 1) && r.namesakes(r.names.Value(r.names.Find(rest)).term) != nil {
		r.fail(r.lex.at, "%s may be one number, or a numeral and the symbol %s; write (/ a b) or a.0, or put a space between them",
			text.Mention(string(chars)), text.Mention(string(rest)))
	}
	if string(rest) == "." {
		chars = chars[:len(chars)-1]
	}
	x, err := term.AccountOf(r.terms).ParseNumber(chars)
	if err != nil {
		r.fail(r.lex.at, "%v", err)
	} else if len(rest) == 0 {
		return r.terms.Number(x)
	}
	return term.NumberOfSort(r.terms, x, term.Real)
}

const tooDeep = "nesting is deeper than the limit of %d"

func (r *Reader) openBinder(f *frame) {
	switch word := r.lex.text(); string(word) {
	case "let":
		r.expect(openToken, "a list of bindings")
		r.nextBinding(f)
	case "!":
		f.kind = inAnnotation
	case "as":
		f.kind = inAscription
	case "forall", "exists":
		r.refuse(f.at, "quantifiers are not supported: %s", word)
	default:
		r.refuse(f.at, "(%s ...) is not supported as a term", word)
	}
}

// nextBinding reads the name of a let's next binding, or else starts its body.
// The names take effect together, after the last.
func (r *Reader) nextBinding(f *frame) {
	if token := r.lex.next(); token != closeToken {
		r.mustOpen(token, "a binding such as (x 1)")
		f.kind, r.operands = inBinding, append(r.operands, term.Term(r.intern(r.expectSymbol("a name to bind"))))
		return
	}
	operands := int(f.base)
	f.kind, f.base = inLetBody, uint32(len(r.bound))
	r.bindOperands(operands, f.at)
}

// deliver gives a frame that is not an application its term. If that completes it, it returns the frame's own term.
func (r *Reader) deliver(f *frame, t term.Term) (_ term.Term, done bool) {
	switch f.kind {
	case inBinding:
		r.operands = append(r.operands, t)
		r.expect(closeToken, "')' to end the binding")
		r.nextBinding(f)
		return 0, false
	case inLetBody:
		r.unbind(int(f.base))
		r.expect(closeToken, "')' to end the let")
	case inAnnotation:
		r.annotate(t)
	case inAscription:
		t = r.ascribe(f.at, t)
	}
	r.frames = r.frames[:len(r.frames)-1]
	return t, true
}

// ascribe reads the sort of t, which chooses among constants of one name.
func (r *Reader) ascribe(at text.Position, t term.Term) term.Term {
	sort := r.sort()
	namesakes := r.namesakes(t)
	t = namesakes[max(0, slices.IndexFunc(namesakes, func(t term.Term) bool { return r.sortOf(t) == sort }))]
	if got := r.sortOf(t); got != sort && (len(namesakes) > 1 || !fits(got, sort)) {
		r.fail(at, "sort error: the term is %s, not %s", r.sortText(got), r.sortText(sort))
	}
	r.expect(closeToken, "')' after the sort")
	return t
}

// annotate reads the attributes of t. None changes what t means.
func (r *Reader) annotate(t term.Term) {
	depth := r.lex.depth
	for token := r.lex.next(); token != closeToken; {
		if !r.lex.isKeyword(token) {
			r.unexpected(token, "a keyword such as :named")
		}
		if string(r.lex.text()) == ":named" {
			r.label(t)
		} else if token = r.inside(); token == closeToken || r.lex.isKeyword(token) {
			continue
		} else {
			r.skipTo(depth)
		}
		token = r.lex.next()
	}
}

func (r *Reader) label(t term.Term) {
	r.expectSymbol("a name")
	if r.cmd.Kind == CommandGetValue || r.cmd.Kind == CommandEval {
		// A query may fail at a limit that a certificate's own terms have used up. If it could
		// define a name, the certificate would choose what the rest of the script means.
		return
	}
	if r.unwrap(t)&openTerm != 0 {
		r.fail(r.lex.at, "a term that depends on a parameter cannot be named")
	}
	r.labels, r.defines = table.Push(r.labels, Label{string(r.lex.symbol()), r.unwrap(t)}), true
	r.defineTerm(r.intern(r.lex.symbol()), r.lex.at, t)
}

// close completes the innermost application.
func (r *Reader) close() term.Term {
	last := len(r.frames) - 1
	if last < 0 || r.frames[last].kind > inCall {
		r.unexpected(closeToken, "a term")
	}
	f := &r.frames[last]
	args := r.operands[f.base:]
	r.frames, r.operands, r.site = r.frames[:last], r.operands[:f.base], f.at
	switch {
	case f.kind == inOperator:
		return r.applyToAny(f.op, args)
	case f.kind == inCall:
		return r.call(f.name, args)
	case f.kind != inTest:
		return r.pseudoBoolean(f.op, f.kind == inWeightedCount, int(f.name), args)
	case len(args) != 1:
		r.check(term.ArityError("the test of a constructor", 1, 1, len(args)))
	}
	return r.test(f.name, args[0])
}

// applyToAny also reads what generators write for a list of one or none.
func (r *Reader) applyToAny(op term.Op, args []term.Term) term.Term {
	switch {
	case len(args) > 1:
		r.extended = r.extended || op == term.OpDistinct && len(args) > maxPairwise
	case len(args) == 0 && op == term.OpAnd, len(args) == 1 && op == term.OpDistinct:
		return term.True
	case len(args) == 0 && op == term.OpOr:
		return term.False
	case len(args) == 0:
	case r.sortOf(args[0]) == boolSort && (op == term.OpAnd || op == term.OpOr || op == term.OpXor),
		fits(r.sortOf(args[0]), realSort) && (op == term.OpAdd || op == term.OpMul):
		return args[0]
	}
	return r.apply(op, args)
}
