package format

// frame is a term whose closing parenthesis has not come yet.
type frame struct {
	at   Position
	base uint32 // where its operands start; for a let's body, where its bindings do
	name uint32 // of the function, in a call
	kind frameKind
	op   Op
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
func (r *Reader) term(token smtToken) (t Term, err error) {
	for ; ; token = r.lex.next() {
		switch token {
		case smtOpen:
			if err := r.open(); err != nil {
				return 0, err
			}
			continue
		case smtClose:
			t, err = r.close()
		case smtWord, smtQuoted:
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

func (r *Reader) atom(token smtToken) (Term, error) {
	text := r.lex.text()
	if isDigit(text[0]) {
		return r.number(text)
	}
	if !r.lex.isSymbol(token) {
		return 0, r.unexpected(token, "a term")
	}
	name := r.lex.symbol()
	m := r.names.value(r.names.find(name))
	if m.term != 0 {
		return m.term, nil
	}
	if text[0] == '-' && m.function == 0 && len(text) > 1 && isDigit(text[1]) {
		return r.number(text)
	}
	switch m = r.names.value(r.intern(name)); {
	case m.term != 0:
		return m.term, nil
	case m.function != 0 && len(r.macros.function(m.function).parameters) == 0:
		return 0, r.fail(r.lex.at, "%s has a sort other than Bool, Int and Real, which is not supported", mention(string(name)))
	case m.function != 0 || m.op != 0:
		return 0, r.fail(r.lex.at, "the function %s needs arguments", mention(string(name)))
	}
	return 0, r.fail(r.lex.at, "%s is not declared", mention(string(name)))
}

func (r *Reader) number(text []byte) (Term, error) {
	digits, rest := cutDigits(text)
	if len(rest) == 0 && len(digits) <= wordDigits {
		return r.terms.number(Number{n: appendDigits(0, digits)}, Int), nil
	}
	if text[0] == '-' {
		_, rest = cutDigits(text[1:])
	}
	if string(rest) == "." {
		text = text[:len(text)-1]
	}
	x, err := r.terms.parseNumber(text)
	switch {
	case err != nil:
		return 0, r.fail(r.lex.at, "%v", err)
	case len(rest) == 0:
		return r.terms.Number(x), nil
	}
	return r.terms.realNumber(x), nil
}

func (r *Reader) tooDeep() error {
	return r.fail(r.lex.at, "nesting is deeper than the limit of %d", maxNesting)
}

// open reads what follows an opening parenthesis, up to the first subterm.
func (r *Reader) open() error {
	if r.lex.depth > maxNesting {
		return r.tooDeep()
	}
	r.frames = push(r.frames, frame{at: r.lex.at, base: uint32(len(r.operands))})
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
	switch m := r.names.value(name); {
	case m.binder && token == smtWord:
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

func oneLetterOp(c byte) Op {
	switch c {
	case '+':
		return OpAdd
	case '-':
		return OpSub
	case '*':
		return OpMul
	case '=':
		return OpEq
	}
	return 0
}

// openIndexed reads (_ divisible n), whose first token has been read.
func (r *Reader) openIndexed(f *frame, token smtToken) error {
	if token != smtOpen {
		return r.unexpected(token, "a function")
	}
	for _, word := range [...]string{"_", "divisible"} {
		if token := r.lex.next(); string(r.lex.text()) != word {
			return r.unexpected(token, "(_ divisible n), the only indexed function that is supported")
		}
	}
	if token := r.lex.next(); token != smtWord || !isDigit(r.lex.text()[0]) {
		return r.unexpected(token, "a numeral")
	}
	n, err := r.number(r.lex.text())
	if err != nil {
		return err
	}
	f.op, r.operands = OpDivisible, append(r.operands, n)
	return r.expect(smtClose, "')' after the divisor")
}

func (r *Reader) openBinder(f *frame) error {
	switch word := r.lex.text(); string(word) {
	case "let":
		if err := r.expect(smtOpen, "a list of bindings"); err != nil {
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
	case smtOpen:
		if err := r.expectSymbol("a name to bind"); err != nil {
			return err
		}
		f.kind, r.operands = inBinding, append(r.operands, Term(r.intern(r.lex.symbol())))
		return nil
	case smtClose:
		operands := int(f.base)
		f.kind, f.base = inLetBody, uint32(len(r.bound))
		return r.bindOperands(operands, f.at)
	default:
		return r.unexpected(token, "a binding such as (x 1)")
	}
}

// deliver gives a frame that is not an application its term, and reports
// whether that completes it.
func (r *Reader) deliver(f *frame, t Term) (done bool, err error) {
	switch f.kind {
	case inBinding:
		r.operands = append(r.operands, t)
		if err := r.expect(smtClose, "')' to end the binding"); err != nil {
			return false, err
		}
		return false, r.nextBinding(f)
	case inLetBody:
		r.unbind(int(f.base))
		err = r.expect(smtClose, "')' to end the let")
	case inAnnotation:
		err = r.annotate(t)
	case inAscription:
		err = r.ascribe(f.at, t)
	}
	r.frames = r.frames[:len(r.frames)-1]
	return true, err
}

func (r *Reader) ascribe(at Position, t Term) error {
	sort, err := r.sort()
	if err != nil {
		return err
	}
	if got := r.sortOf(t); !fits(got, sort) {
		return r.fail(at, "sort error: the term is %s, not %s", got, sort)
	}
	return r.expect(smtClose, "')' after the sort")
}

// annotate reads the attributes of t. None changes what t means.
func (r *Reader) annotate(t Term) (err error) {
	depth := r.lex.depth
	for token := r.lex.next(); token != smtClose; {
		if !r.lex.isKeyword(token) {
			return r.unexpected(token, "a keyword such as :named")
		}
		if string(r.lex.text()) == ":named" {
			err = r.label(t)
		} else if token = r.lex.next(); token == smtClose || r.lex.isKeyword(token) {
			continue
		} else if token == smtEnd || token == smtStray {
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

func (r *Reader) label(t Term) error {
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
	r.labels = push(r.labels, Label{string(r.lex.symbol()), t})
	err := r.defineTerm(r.intern(r.lex.symbol()), r.lex.at, t)
	if err != nil {
		r.labels = r.labels[:len(r.labels)-1]
	}
	return err
}

// close completes the innermost application.
func (r *Reader) close() (t Term, err error) {
	last := len(r.frames) - 1
	if last < 0 || r.frames[last].kind > inCall {
		return 0, r.unexpected(smtClose, "a term")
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
func (r *Reader) applyToFew(op Op, args []Term) (Term, error) {
	switch {
	case len(args) == 0 && op == OpAnd, len(args) == 1 && op == OpDistinct:
		return True, nil
	case len(args) == 0 && op == OpOr:
		return False, nil
	case len(args) == 0:
	case r.sortOf(args[0]) == Bool && (op == OpAnd || op == OpOr || op == OpXor),
		r.sortOf(args[0]) != Bool && (op == OpAdd || op == OpMul):
		return args[0], nil
	}
	return r.apply(op, args)
}
