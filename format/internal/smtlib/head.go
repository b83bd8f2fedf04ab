package smtlib

import (
	"bytes"
	"slices"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// open reads what follows an opening parenthesis, up to the first subterm.
func (r *Reader) open() {
	if r.lex.depth > maxNesting {
		r.fail(r.lex.at, tooDeep, maxNesting)
	}
	r.frames = table.Push(r.frames, frame{at: r.lex.at, base: uint32(len(r.operands))})
	f := &r.frames[len(r.frames)-1]
	token := r.lex.next()
	if !r.lex.isSymbol(token) {
		r.openIndexed(f, token)
		return
	}
	// No definition can change what these mean, and they are most of the heads.
	if word := r.lex.text(); len(word) == 1 {
		if f.op = oneLetterOps[word[0]]; f.op != 0 {
			return
		}
	}
	name := r.intern(r.lex.symbol())
	switch m := r.names.Value(name); {
	case m.binder && token == wordToken:
		r.openBinder(f)
	case m.function != 0 && r.macros.function(m.function).refusal != "":
		r.refuseUse(name)
	case m.function != 0:
		f.kind, f.name = inCall, name
	case m.op != 0:
		f.op = m.op
	case m.term != 0:
		r.fail(r.lex.at, "%s is not a function", r.mention(name))
	case bytes.HasPrefix(r.lex.symbol(), []byte("is-")):
		f.kind, f.name = inTest, r.intern(r.lex.symbol()[len("is-"):])
	default:
		r.fail(r.lex.at, "the function %s is not declared or not supported", r.mention(name))
	}
}

var oneLetterOps = [256]term.Op{'+': term.OpAdd, '-': term.OpSub, '*': term.OpMul, '=': term.OpEq}

// openIndexed reads a function such as (_ divisible n), whose first token has been read.
func (r *Reader) openIndexed(f *frame, token tokenKind) {
	const supported = "(_ divisible n), (_ is c), or at-most, at-least, pble, pbge or pbeq with its indices"
	r.mustOpen(token, "a function")
	if token = r.inside(); string(r.lex.text()) != "_" {
		r.refused = true
		r.unexpected(token, supported)
	}
	switch token = r.inside(); string(r.lex.text()) {
	case "divisible":
		f.op = term.OpDivisible
	case "at-most", "at-least":
		f.kind, f.op = inCount, map[string]term.Op{"at-most": term.OpLe, "at-least": term.OpGe}[string(r.lex.text())]
	case "pble", "pbge", "pbeq":
		f.kind, f.op = inWeightedCount, map[string]term.Op{"pble": term.OpLe, "pbge": term.OpGe, "pbeq": term.OpEq}[string(r.lex.text())]
	case "is":
		f.kind, f.name = inTest, r.intern(r.expectSymbol("a constructor"))
		r.expect(closeToken, "')' after the constructor")
		return
	default:
		r.refused = true
		r.unexpected(token, supported)
	}
	for token = r.lex.next(); token != closeToken || f.name == 0; token = r.lex.next() {
		if f.name++; token != wordToken || f.op == term.OpDivisible && (f.name > 1 || !text.IsDigit(r.lex.text()[0])) {
			r.unexpected(token, "a numeral")
		}
		n := r.number(r.lex.text())
		if f.kind != inOperator && r.terms.Sort(n) != term.Int {
			r.unexpected(token, "a whole number")
		}
		r.extended, r.operands = r.extended || f.kind != inOperator, append(r.operands, n)
	}
}

// test spells ((_ is name) t). The sort of t says which constructor that is, so no other meaning of the name counts.
func (r *Reader) test(name uint32, t term.Term) term.Term {
	constructors := r.domain(r.sortOf(t)).Constructors
	r.charge(len(constructors) / 16)
	k := slices.Index(constructors, string(r.names.Name(name)))
	if k < 0 {
		r.fail(r.site, "this tests for %s, which is no constructor of %s", r.mention(name), r.sortText(r.sortOf(t)))
	}
	return r.apply(term.OpEq, []term.Term{r.unwrap(t), r.integer(int64(k))})
}
