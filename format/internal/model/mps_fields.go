package model

import (
	"bytes"
	"strings"

	"github.com/linproof/linproof/format/internal/text"
)

type mpsField struct{ start, end int } // in the line

const mpsFields = 7 // one more than a data line can have

func (r *mpsReader) field(i int) []byte { return r.line[r.fields[i].start:r.fields[i].end] }

func (r *mpsReader) at(i int) text.Position {
	return text.Position{Line: r.lines.number, Column: r.fields[i].start + 1}
}

func (r *mpsReader) upper(i int) string { return strings.ToUpperSpecial(ascii, string(r.field(i))) }

func (r *mpsReader) mention(i int) string { return mention(r.field(i)) }

func (r *mpsReader) splitAtBlanks() {
	line, fields := r.line, r.fields[:0]
	for i := skipBlanks(line, 0); i < len(line) && len(fields) < mpsFields; i = skipBlanks(line, i) {
		start := i
		for i < len(line) && (line[i] > ' ' || !text.IsBlank(line[i])) {
			i++
		}
		fields = append(fields, mpsField{start, i})
	}
	r.fields = fields
	r.dropComment()
}

// splitAtColumns takes the fixed fields that are not blank, if nothing lies
// between them. Columns 73 to 80 may hold a card's number.
func (r *mpsReader) splitAtColumns() bool {
	var fields []mpsField
	end := 0
	for _, f := range [...]mpsField{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 80}, {len(r.line), len(r.line)}} {
		f = mpsField{max(end, min(f.start, len(r.line))), min(f.end, len(r.line))}
		if gap := bytes.TrimLeft(r.line[end:f.start], " "); len(gap) > 0 {
			return false
		}
		end = f.end
		text := bytes.TrimLeft(r.line[f.start:f.end], " ")
		if start := f.end - len(text); len(text) > 0 && start < 72 {
			fields = append(fields, mpsField{start, start + len(bytes.TrimRight(text, " "))})
		}
		if len(fields) > 2 && r.isComment(r.line[fields[len(fields)-1].start:fields[len(fields)-1].end]) {
			fields = fields[:len(fields)-1]
			break
		}
	}
	if len(fields) == 0 || bytes.IndexByte(r.line, '\t') >= 0 {
		return false
	}
	r.fields = fields
	return true
}

// dropComment cuts off the fields from a comment on. Only the third or a later
// field starts one, or the second of a header.
func (r *mpsReader) dropComment() {
	for i := 1; i < len(r.fields); i++ {
		if r.isComment(r.field(i)) && (i > 1 || r.fields[0].start == 0 && mpsSectionOf(r.upper(0)) > mpsObjectiveName) {
			r.fields = r.fields[:i]
		}
	}
}

func (r *mpsReader) isComment(field []byte) bool {
	return (field[0] == '$' || field[0] == '*') && !r.isKnown(field)
}

func (r *mpsReader) isKnown(name []byte) bool {
	return r.section > mpsRows && (r.rowNames.Find(name) != 0 || r.columns.Find(name) != 0)
}

func (r *mpsReader) number(i int) limit { return r.readNumber(r.field(i), false, r.at(i)) }

func (r *mpsReader) isNumber(i int) bool { return text.Catch(func() { r.number(i) }) == nil }

func (r *mpsReader) isColumn(i int) bool { return r.columns.Find(r.field(i)) != 0 }
