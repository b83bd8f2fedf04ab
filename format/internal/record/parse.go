package record

import (
	"bytes"
	"fmt"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// maxRecordFields limits the references, numbers and premises in one record.
const maxRecordFields = 1 << 22

// parser parses one line at a time. The first fault sticks: it empties the line, so that
// every loop ends.
type parser struct {
	line   []byte
	at     int // never rests on a space
	fields int
	fault  string
	column int
	number.Account
}

func (p *parser) start(line []byte) {
	p.line, p.at, p.fields = line, 0, 0
}

func (p *parser) fail(cause string) {
	if p.fault == "" {
		p.fault, p.column = cause, p.at+1
	}
	p.at = len(p.line)
}

func (p *parser) expected(what string) {
	if word := p.word(); len(word) > 0 {
		p.fail("expected " + what + ", found " + text.Mention(string(word)))
	} else {
		p.fail("expected " + what + " before the end of the line")
	}
}

// peek returns the next byte, or a space at the end of the line.
func (p *parser) peek() byte {
	if p.at < len(p.line) {
		return p.line[p.at]
	}
	return ' '
}

// word returns the next word without passing it.
func (p *parser) word() []byte {
	end := p.at
	for end < len(p.line) && p.line[end] != ' ' {
		end++
	}
	return p.line[p.at:end]
}

// pass moves on to the next word if the current one stops at end.
func (p *parser) pass(end int) bool {
	line := p.line
	if end < len(line) && line[end] != ' ' {
		return false
	}
	for end < len(line) && line[end] == ' ' {
		end++
	}
	p.at = end
	return true
}

func (p *parser) accept(word string) bool {
	end := p.at + len(word)
	return end <= len(p.line) && string(p.line[p.at:end]) == word && p.pass(end)
}

func (p *parser) expect(word string) {
	if !p.accept(word) {
		p.expected(word)
	}
}

// choice returns the index of the next word among names.
func (p *parser) choice(what string, names []string) int {
	word := p.word()
	for i, name := range names {
		if len(name) == len(word) && name[0] == word[0] && p.accept(name) {
			return i
		}
	}
	p.expected(what)
	return 0
}

func (p *parser) finish() {
	if p.at < len(p.line) {
		p.expected("the end of the line")
	}
}

func (p *parser) countField() {
	if p.fields++; p.fields > maxRecordFields {
		p.fail(fmt.Sprintf("the record is over the limit of %d fields", maxRecordFields))
	}
}

// digits reads the run of digits at start. The value is right for up to 19 of them.
func (p *parser) digits(start int) (value uint64, end int) {
	line := p.line
	for end = start; end < len(line) && text.IsDigit(line[end]); end++ {
		value = value*10 + uint64(line[end]-'0')
	}
	return value, end
}

// index reads a number from 1 to limit at start, or returns 0.
func (p *parser) index(start int, limit uint64) (n uint32, end int) {
	value, end := p.digits(start)
	if value == 0 || value > limit || end-start > 10 || p.line[start] == '0' {
		return 0, end
	}
	return uint32(value), end
}

const aStepNumber = "a step number from 1 to 4294967295"

func (p *parser) stepID() uint32 {
	id, end := p.index(p.at, 1<<32-1)
	if id == 0 || !p.pass(end) {
		p.expected(aStepNumber)
	}
	p.countField()
	return id
}

// ref reads a literal, or returns 0 if the next word is none.
func (p *parser) ref() Ref {
	start, negated := p.at, Ref(0)
	if p.peek() == '~' {
		start, negated = start+1, 1
	}
	if start+1 >= len(p.line) {
		return 0
	}
	kind, index, end := RefSource, uint32(0), 0
	switch rest := p.line[start:]; {
	case rest[0] == 's':
		index, end = p.index(start+1, maxRef)
	case rest[0] == 't' && rest[1] != 'r':
		kind = RefDerived
		index, end = p.index(start+1, maxRef)
	case bytes.HasPrefix(rest, []byte("true")):
		kind, index, end = RefTruth, uint32(term.True), start+len("true")
	case bytes.HasPrefix(rest, []byte("false")):
		kind, index, end = RefTruth, uint32(term.False), start+len("false")
	}
	if index == 0 || !p.pass(end) {
		return 0
	}
	p.countField()
	return NewRef(kind, index) | negated
}

func (p *parser) refs(into []Ref) []Ref {
	into = into[:0]
	for ref := p.ref(); ref != 0; ref = p.ref() {
		into = append(into, ref)
	}
	return into
}

func (p *parser) atNumber() bool { return text.IsDigit(p.peek()) || p.peek() == '-' }

// number reads -?digits, then /digits or .0 or nothing. The sort is Int in the last case.
func (p *parser) number() (number.Number, term.Sort) {
	p.countField()
	start, negative := p.at, p.peek() == '-'
	if negative {
		start++
	}
	n, end := p.natural(start)
	sort, ok := term.Int, end > start
	switch rest := p.line[end:]; {
	case len(rest) > 0 && rest[0] == '/':
		var d number.Number
		if d, end = p.natural(end + 1); d.Sign() == 0 {
			ok = false
		} else {
			var err error
			if n, err = p.Reduce(n, d); err != nil {
				p.fail(err.Error())
			}
			sort = term.Real
		}
	case bytes.HasPrefix(rest, []byte(".0")):
		end, sort = end+2, term.Real
	}
	if !ok || p.fault != "" || !p.pass(end) {
		p.expected("a number")
	}
	if negative {
		n = n.Neg()
	}
	return n, sort
}

func (p *parser) natural(start int) (number.Number, int) {
	value, end := p.digits(start)
	if end-start <= number.WordDigits {
		return number.Integer(int64(value)), end
	}
	n, err := p.Decimal(p.line[start:end], nil, 0)
	if err != nil {
		p.fail(err.Error())
	}
	return n, end
}

func (p *parser) name(into []byte) []byte {
	if word := p.word(); isBareName(word) {
		p.pass(p.at + len(word))
		return append(into[:0], word...)
	}
	if p.peek() == '"' {
		text, _, closed := bytes.Cut(p.line[p.at+1:], []byte{'"'})
		if name, ok := unescape(into[:0], text); closed && ok && p.pass(p.at+len(text)+2) {
			return name
		}
	}
	p.expected("a name")
	return into[:0]
}

// header parses the second line of a certificate.
func (p *parser) header(r *Record) {
	formats, encodings := []string{"smt2", "mps", "lp", "opb"}, []string{"utf-8", "utf-16le", "utf-16be"}
	p.expect("source")
	r.Kind = RecordHeader
	r.Format = formats[p.choice("smt2, mps, lp or opb", formats)]
	r.Encoding = encodings[p.choice("utf-8, utf-16le or utf-16be", encodings)]
	r.Text = p.name(r.Text)
	p.finish()
}

// text adds what a > or + line holds to the record.
func (p *parser) text(r *Record) {
	if p.at = 1; p.peek() != ' ' {
		p.expected("a space")
		return
	}
	var ok bool
	if r.Text, ok = unescape(r.Text, p.line[min(2, len(p.line)):]); !ok {
		p.fail(`a backslash must start \\, \r or \x and two hexadecimal digits`)
	}
	if p.line[0] == '>' {
		r.Text = append(r.Text, '\n')
	}
}

// record parses any line after the header but source text.
func (p *parser) record(r *Record) {
	switch {
	case text.IsDigit(p.peek()):
		p.step(r)
	case p.accept("term"):
		p.term(r)
	case p.accept("delete"):
		r.Kind, r.From = RecordDelete, append(r.From[:0], p.stepID())
		for p.at < len(p.line) {
			r.From = append(r.From, p.stepID())
		}
	case p.accept("value"):
		r.Kind, r.Text, r.Sort = RecordValue, p.name(r.Text), term.Bool
		if p.atNumber() {
			r.Value, r.Sort = p.number()
		} else {
			r.Value = number.Integer(int64(p.choice("a number, true or false", []string{"false", "true"})))
		}
	case p.accept("ray"):
		r.Kind, r.Text = RecordRay, p.name(r.Text)
		r.Value, r.Sort = p.number()
	case p.accept("denominator"):
		r.Kind = RecordDenominator
		r.Value, _ = p.number()
	case p.accept("question"):
		r.Kind = RecordQuestion
	case p.accept("claim"):
		r.Kind, r.ID, r.Value = RecordClaim, 0, number.Number{}
		if r.Answer = Answer(p.choice("an answer", answerNames[:])); r.Answer == Optimal {
			r.Value, _ = p.number()
		}
		if r.Answer.hasStep() {
			r.ID = p.stepID()
		}
	case p.accept("end"):
		r.Kind = RecordEnd
	default:
		p.expected("a record")
	}
	p.finish()
}

func (p *parser) term(r *Record) {
	r.Kind, r.Args, r.Numbers = RecordTerm, r.Args[:0], r.Numbers[:0]
	start := p.at
	name := p.ref()
	if r.ID = name.Index(); name != NewRef(RefDerived, r.ID) {
		p.at = start
		p.expected("the name of a new term, such as t1")
	}
	if p.accept("symbol") {
		sorts := []string{term.Bool: "Bool", term.Int: "Int", term.Real: "Real"}
		r.Op, r.Text = term.OpSymbol, p.name(r.Text)
		r.Sort = term.Sort(p.choice("Bool, Int or Real", sorts))
		return
	}
	r.Op = term.OpNot + term.Op(p.choice("an operator", term.OpNames[term.OpNot:]))
	for p.at < len(p.line) {
		if p.atNumber() {
			n, sort := p.number()
			kind := RefInt
			if sort == term.Real {
				kind = RefReal
			}
			r.Args, r.Numbers = append(r.Args, NewRef(kind, uint32(len(r.Numbers)))), append(r.Numbers, n)
		} else if p.peek() == '~' {
			p.expected("a term without ~")
		} else if ref := p.ref(); ref != 0 {
			r.Args = append(r.Args, ref)
		} else {
			p.expected("a term or a number")
		}
	}
}

func (p *parser) step(r *Record) {
	r.Kind, r.ID = RecordStep, p.stepID()
	if r.Hypotheses = p.refs(r.Hypotheses); !p.accept("|-") {
		p.expected("a literal or |-")
	}
	if r.Conclusions = p.refs(r.Conclusions); !p.accept("by") {
		p.expected("a literal or by")
	}
	r.Rule = Rule(p.choice("the name of a rule", ruleNames[:]))
	r.Args, r.Numbers, r.From, r.Weights, r.Within = p.refs(r.Args), r.Numbers[:0], r.From[:0], r.Weights[:0], 0
	for p.atNumber() {
		n, _ := p.number()
		r.Numbers = table.Push(r.Numbers, n)
	}
	for more := p.accept("from"); more; more = text.IsDigit(p.peek()) {
		p.premise(r)
	}
	for len(r.Weights) > 0 && len(r.Weights) < len(r.From) {
		r.Weights = append(r.Weights, number.Number{})
	}
	if p.accept("within") {
		if r.Within = p.ref(); r.Within == 0 {
			p.expected("a literal")
		}
	}
}

func (p *parser) premise(r *Record) {
	id, end := p.index(p.at, 1<<32-1)
	if id != 0 && end < len(p.line) && p.line[end] == '*' {
		for len(r.Weights) < len(r.From) {
			r.Weights = append(r.Weights, number.Number{})
		}
		p.at = end + 1
		weight, _ := p.number()
		r.Weights = append(r.Weights, weight)
	} else if id == 0 || !p.pass(end) {
		p.expected(aStepNumber)
	}
	p.countField()
	r.From = append(r.From, id)
}
