package record

import (
	"bytes"
	"fmt"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// maxRecordFields limits the references, numbers and premises in one record.
const maxRecordFields = 1 << 22

// parser parses one line at a time. The first fault sticks: it empties the line, so that every loop ends.
type parser struct {
	line   []byte
	at     int // never rests on a space
	fields int
	fault  string
	column int
	number.Account
}

func (p *parser) start(line []byte) { p.line, p.at, p.fields = line, 0, 0 }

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
		d, stop := p.natural(end + 1)
		if end, sort, ok = stop, term.Real, ok && !d.IsZero(); ok {
			n = p.checked(p.Reduce(n, d))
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
	return p.checked(p.Decimal(p.line[start:end], nil, 0)), end
}

func (p *parser) checked(n number.Number, err error) number.Number {
	if err != nil {
		p.fail(err.Error())
	}
	return n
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
