// Package record reads and writes the records of a certificate, and resolves the names in them.
package record

import (
	"bytes"
	"slices"
	"strconv"
	"unicode/utf8"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
)

// RecordKind tells the records of a certificate apart.
type RecordKind uint8

// The kinds of record, with the fields of Record that each one uses.
const (
	RecordHeader      RecordKind = iota // the two opening lines: Format, Encoding, Text (the source's name)
	RecordText                          // any number of > and + lines: Text, as the source has it
	RecordQuestion                      // no fields
	RecordTerm                          // ID, Op, Args, Numbers; for OpSymbol instead Text (the name) and Sort
	RecordStep                          // ID, Hypotheses, Conclusions, Rule, Args, Numbers, From, Weights, Within
	RecordDelete                        // From
	RecordDenominator                   // Value
	RecordValue                         // Text (the name), Value; Sort is Bool for true (1) and false (0), else Int or Real
	RecordRay                           // Text (the name), Value
	RecordClaim                         // Answer, ID (the step, if the answer has one), Value (the best value), Lower, Upper
	RecordEnd                           // no fields
	RecordFormat                        // no fields: the records of format 2 may follow
	RecordReading                       // Text (maximize, relax or tolerance), Value (the tolerance)
	RecordDefault                       // Text (the function's name), Value
	RecordEntry                         // Text, Numbers (the arguments, then the result), Weights (their slopes, or none)
)

// Record is one record of a certificate. Fields that its Kind does not use mean nothing.
type Record struct {
	Kind   RecordKind
	Rule   Rule
	Op     term.Op
	Sort   term.Sort
	Answer Answer
	ID     uint32
	Within Ref // 0 if there is none

	Hypotheses, Conclusions, Args []Ref

	Numbers      []number.Number // a step's numbers, or those that a term's Args point to
	From         []uint32
	Weights      []number.Number // empty, or one for each of From; 0 is not written
	Value        number.Number
	Text         []byte
	Lower, Upper *number.Number // of the answer Bounds; nil is infinite

	Format, Encoding string

	// Set by the Scanner: the line on which the record starts, and the bytes read up to its end.
	Line int
	End  int64
}

// Extended reports whether the record needs format 2.
func (r *Record) Extended() bool {
	switch r.Kind {
	case RecordStep:
		return r.Rule >= RuleCongruence
	case RecordTerm:
		return r.Op == term.OpApply || r.Op == term.OpSymbol && r.Sort == term.Element
	case RecordClaim:
		return r.Answer >= Infimum
	}
	return r.Kind > RecordFormat
}

// Ref is a term or literal as a certificate spells it. 0 is none.
type Ref uint32

// RefKind tells what the index of a Ref counts.
type RefKind uint8

// The kinds of Ref.
const (
	RefSource  RefKind = iota + 1 // sN
	RefDerived                    // tN
	RefTruth                      // the index is the Term True or False
	RefInt                        // a number of sort Int, at this index of the record's Numbers
	RefReal                       // likewise, of sort Real
)

// maxRef is the largest index that a Ref holds.
const maxRef = 1<<28 - 1

// NewRef returns the reference of the given kind and index, which is at most maxRef.
func NewRef(kind RefKind, index uint32) Ref { return Ref(index<<4 | uint32(kind)<<1) }

// Kind tells what Index counts.
func (r Ref) Kind() RefKind { return RefKind(r >> 1 & 7) }

// Index returns the N of sN or tN, or what the Kind says.
func (r Ref) Index() uint32 { return uint32(r >> 4) }

// Negated reports whether the reference is spelled with ~.
func (r Ref) Negated() bool { return r&1 != 0 }

// Not returns the reference with its ~ added or removed.
func (r Ref) Not() Ref { return r ^ 1 }

// Append appends the record's lines, each with its line end, to dst.
func (r *Record) Append(dst []byte) []byte {
	switch dst = append(dst, keywords[r.Kind]...); r.Kind {
	case RecordHeader:
		dst = appendQuoted(append(dst, r.Format+" "+r.Encoding+" "...), r.Text)
	case RecordText:
		return appendText(dst, r.Text)
	case RecordTerm:
		if dst = append(append(appendID(dst, r.ID), ' '), r.Op.String()...); r.Op == term.OpSymbol {
			dst = append(append(appendName(append(dst, ' '), r.Text), ' '), r.Sort.String()...)
		} else {
			dst = r.appendRefs(dst, r.Args)
		}
	case RecordStep:
		dst = r.appendStep(dst)
	case RecordDelete:
		for _, id := range r.From {
			dst = appendID(append(dst, ' '), id)
		}
	case RecordDenominator:
		dst = r.Value.Append(dst)
	case RecordValue, RecordRay, RecordDefault:
		if dst = append(appendName(dst, r.Text), ' '); r.Kind == RecordValue && r.Sort == term.Bool {
			dst = strconv.AppendBool(dst, r.Value.Sign() != 0)
		} else {
			dst = r.Value.Append(dst)
		}
	case RecordClaim:
		if dst = append(dst, r.Answer.String()...); r.Answer.hasValue() {
			dst = r.Value.Append(append(dst, ' '))
		} else if r.Answer == Bounds {
			dst = appendBound(appendBound(dst, r.Lower, " -inf"), r.Upper, " inf")
		}
		if r.Answer.hasStep() || r.Answer == Bounds && r.ID != 0 {
			dst = appendID(append(dst, ' '), r.ID)
		}
	case RecordReading:
		if dst = append(dst, r.Text...); string(r.Text) == "tolerance" {
			dst = r.Value.Append(append(dst, ' '))
		}
	case RecordEntry:
		if dst = appendNumbers(appendName(dst, r.Text), r.Numbers); len(r.Weights) > 0 {
			dst = appendNumbers(append(dst, " ray"...), r.Weights)
		}
	}
	return append(dst, '\n')
}

var keywords = [...]string{
	RecordHeader: firstLine + "\nsource ", RecordQuestion: "question", RecordTerm: "term t", RecordDelete: "delete",
	RecordDenominator: "denominator ", RecordValue: "value ", RecordRay: "ray ", RecordClaim: "claim ", RecordEnd: "end",
	RecordFormat: "format 2", RecordReading: "reading ", RecordDefault: "default ", RecordEntry: "entry ",
}

func (r *Record) appendStep(dst []byte) []byte {
	dst = r.appendRefs(appendID(dst, r.ID), r.Hypotheses)
	dst = r.appendRefs(append(dst, " |-"...), r.Conclusions)
	dst = r.appendRefs(append(append(dst, " by "...), r.Rule.String()...), r.Args)
	if dst = appendNumbers(dst, r.Numbers); len(r.From) > 0 {
		dst = append(dst, " from"...)
	}
	for i, id := range r.From {
		dst = appendID(append(dst, ' '), id)
		if len(r.Weights) > 0 && r.Weights[i].Sign() != 0 {
			dst = r.Weights[i].Append(append(dst, '*'))
		}
	}
	if r.Within != 0 {
		dst = r.appendRefs(append(dst, " within"...), []Ref{r.Within})
	}
	return dst
}

func (r *Record) appendRefs(dst []byte, refs []Ref) []byte {
	for _, ref := range refs {
		dst = append(dst, ' ')
		if ref.Negated() {
			dst = append(dst, '~')
		}
		switch ref.Kind() {
		case RefSource:
			dst = appendID(append(dst, 's'), ref.Index())
		case RefDerived:
			dst = appendID(append(dst, 't'), ref.Index())
		case RefTruth:
			dst = strconv.AppendBool(dst, term.Term(ref.Index()) == term.True)
		default:
			n := r.Numbers[ref.Index()]
			if dst = n.Append(dst); ref.Kind() == RefReal && n.IsInt() {
				dst = append(dst, ".0"...)
			}
		}
	}
	return dst
}

func appendNumbers(dst []byte, numbers []number.Number) []byte {
	for _, n := range numbers {
		dst = n.Append(append(dst, ' '))
	}
	return dst
}

func appendBound(dst []byte, bound *number.Number, infinite string) []byte {
	if bound == nil {
		return append(dst, infinite...)
	}
	return bound.Append(append(dst, ' '))
}

func appendID(dst []byte, id uint32) []byte { return strconv.AppendUint(dst, uint64(id), 10) }

// textWidth is the most source bytes on one line of a certificate.
const textWidth = 16 << 10

func appendText(dst, text []byte) []byte {
	for len(text) > 0 {
		width := min(len(text), textWidth)
		for width < len(text) && width > textWidth-utf8.UTFMax && !utf8.RuneStart(text[width]) {
			width--
		}
		mark, used := byte('+'), width
		if at := bytes.IndexByte(text[:width], '\n'); at >= 0 {
			mark, width, used = '>', at, at+1
		}
		if dst = append(dst, mark); width > 0 {
			dst = appendEscaped(append(dst, ' '), text[:width], false)
		}
		dst, text = append(dst, '\n'), text[used:]
	}
	return dst
}

// appendName writes a name bare if that is unambiguous, else quoted.
func appendName(dst, name []byte) []byte {
	if isBareName(name) {
		return append(dst, name...)
	}
	return appendQuoted(dst, name)
}

func isBareName(name []byte) bool {
	return len(name) > 0 && !slices.ContainsFunc(name, func(c byte) bool { return c <= ' ' || c > '~' || c == '"' })
}

func appendQuoted(dst, text []byte) []byte {
	return append(appendEscaped(append(dst, '"'), text, true), '"')
}

// appendEscaped escapes backslashes, control characters other than tab, invalid UTF-8, and if
// quoted is set, quotation marks.
func appendEscaped(dst, text []byte, quoted bool) []byte {
	const hex = "0123456789abcdef"
	start := 0
	for i := 0; i < len(text); i++ {
		c := text[i]
		if c-' ' < 0x7f-' ' && c != '\\' && (c != '"' || !quoted) || c == '\t' {
			continue
		}
		// Above U+009F there is no control character; a size of 1 is an invalid byte.
		if r, size := utf8.DecodeRune(text[i:]); r > 0x9f && size > 1 {
			i += size - 1
			continue
		}
		dst, start = append(dst, text[start:i]...), i+1
		switch c {
		case '\\':
			dst = append(dst, `\\`...)
		case '\r':
			dst = append(dst, `\r`...)
		default:
			dst = append(dst, '\\', 'x', hex[c>>4], hex[c&15])
		}
	}
	return append(dst, text[start:]...)
}

// unescape appends the bytes that text stands for to dst.
func unescape(dst, text []byte) ([]byte, bool) {
	dst = table.Room(dst, len(text)+1)
	for {
		at := bytes.IndexByte(text, '\\')
		if at < 0 {
			return append(dst, text...), true
		}
		escape := string(text[at:min(at+len(`\xff`), len(text))])
		c, _, rest, err := strconv.UnquoteChar(escape, 0)
		if err != nil || escape[1] != '\\' && escape[1] != 'r' && escape[1] != 'x' {
			return dst, false
		}
		dst, text = append(append(dst, text[:at]...), byte(c)), text[at+len(escape)-len(rest):]
	}
}
