package model

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// Reading holds the choices that change what a model means. The zero Reading takes it as written.
type Reading struct {
	Maximize  bool          // whatever sense the file states
	Relax     bool          // every column is real, within the bounds that it would have had, and conditions are dropped
	Tolerance number.Number // by which both sides of every row are widened; the bounds of columns are not
}

// IsZero reports whether r takes a model as written.
func (r Reading) IsZero() bool { return !r.Maximize && !r.Relax && r.Tolerance.IsZero() }

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its
// end, and adds it to terms, which must hold no symbol yet. A fault in the text
// is an [*Error] that names file; an error from in is returned as it is.
func (r Reading) ReadModel(terms *term.Terms, in io.Reader, syntax text.Syntax, file string) (*Model, error) {
	b := &builder{Model: &Model{Terms: terms}, reading: r, syntax: syntax, file: file, lines: lineReader{Window: text.NewWindow(in), file: file},
		columns: table.NewNames[columnDraft](), rows: make([]rowDraft, objectiveRow+1), guards: map[uint32]guard{}}
	read := map[text.Syntax]func(*builder) error{text.MPS: readMPS, text.LP: readLP, text.OPB: readOPB}[syntax]
	if read == nil || r.Tolerance.Sign() < 0 || term.HasSymbols(terms) {
		return nil, fmt.Errorf("%s: a model needs the syntax MPS, LP or OPB, terms of its own, and no negative tolerance", file)
	}
	err := read(b)
	if err == nil {
		err = text.Catch(b.finish)
	}
	if err != nil {
		return nil, err
	}
	return b.Model, nil
}

// builder gathers a model in any order. The sorts of the columns are known only at the end, so the
// terms are built then. Its methods, and those of the readers, abort at a fault.
type builder struct {
	*Model
	reading  Reading
	syntax   text.Syntax
	file     string
	lines    lineReader
	warnings text.Warnings

	columns  table.Names[columnDraft]
	rows     []rowDraft // rows[objectiveRow] is the objective
	entries  []matrixEntry
	constant number.Number    // of the objective
	guards   map[uint32]guard // by row
	sets     []setDraft

	spellings    [512]spelling
	doubts       []doubt
	hasLookalike bool // in some name
	replaced     int  // how often a limit has been restated with another value
	certain      bool // the fault that has been met does not depend on how a line of MPS is split
}

const objectiveRow = 0

type matrixEntry struct {
	row, column uint32
	coefficient term.Term
}

type columnDraft struct {
	interval
	at       text.Position // of its first appearance
	semiLine int           // where it is made semi-continuous, or 0
	depth    int8          // the sign of its opening brackets less its closing ones
	integer  bool
	marked   bool // integer by an MPS marker
	binary   bool // confined to [0, 1], whatever else is stated
}

type rowDraft struct {
	interval
	sum  term.Term
	name string
	line int
}

type interval struct{ lower, upper limit }

func (b *builder) refuse(at text.Position, cause string, args ...any) {
	text.Abort(text.ErrorAt(b.file, at, cause, args...))
}

// refuseForGood is refuse for a fault that no other split of the line can mend.
func (b *builder) refuseForGood(at text.Position, cause string, args ...any) {
	b.certain = true
	b.refuse(at, cause, args...)
}

// check refuses with the cause err, unless that is nil.
func (b *builder) check(at text.Position, err error) {
	if err != nil {
		b.refuse(at, "%v", err)
	}
}

// annotate adds to a fault in the text a hint, and a note on any lookalike near it.
func annotate(err error, near []byte, hint string) error {
	if fault, ok := errors.AsType[*text.Error](err); ok && !strings.Contains(fault.Cause, "(U+") {
		fault.Cause += text.Note(near) + hint
	}
	return err
}

// extend notes what only format 2 reads in this way.
func (b *builder) extend(at text.Position, what string) {
	if b.Format2 == nil {
		b.Format2 = text.ErrorAt(b.file, at, "certificate format 1 misreads or refuses %s, so this needs the record 'format 2'", what)
	}
}

func (b *builder) warn(at text.Position, pattern string, args ...any) {
	b.warnings.Add(b.file, at, pattern, args...)
}

func (b *builder) addRow(name string, line int) uint32 {
	if name == "" {
		name = "R" + strconv.Itoa(len(b.rows))
	}
	b.rows = table.Push(b.rows, rowDraft{name: name, line: line})
	return uint32(len(b.rows) - 1)
}

// restate sets a limit. The last statement wins.
func (b *builder) restate(old *limit, l limit) {
	if old.x != 0 && old.x != l.x {
		b.replaced++
		b.warn(l.at(), "this replaces the value given on line %d", old.line)
	}
	*old = l
}

// relate states that what v bounds is OpLe, OpGe or OpEq to l.
func (b *builder) relate(v *interval, relation term.Op, l limit) {
	if relation != term.OpLe {
		b.restate(&v.lower, l)
	}
	if relation != term.OpGe {
		b.restate(&v.upper, l)
	}
}

func lineStart(line int) text.Position { return text.Position{Line: max(line, 1), Column: 1} }

// lineReader splits a stream into lines.
type lineReader struct {
	text.Window
	file    string
	pos     int
	number  int  // of the last line returned
	afterCR bool // that line ended in CR, so an LF at pos belongs to it
}

// next returns a line without its LF, CRLF or CR, valid until the next call, if
// there is one.
func (l *lineReader) next() ([]byte, bool) {
	length := 0
	for {
		if l.afterCR && l.pos < l.End {
			if l.afterCR = false; l.Buf[l.pos] == '\n' {
				l.pos++
			}
		}
		if length += text.LineLength(l.Buf[l.pos+length : l.End]); l.pos+length < l.End {
			break
		}
		dropped, more := l.Refill(l.pos)
		if l.pos -= dropped; more {
			continue
		}
		if text.Abort(l.Failure(l.file, lineStart(l.number+1))); length == 0 {
			return nil, false
		}
		break
	}
	line := l.Buf[l.pos : l.pos+length]
	l.afterCR = l.Buf[l.pos+length] == '\r'
	l.pos = min(l.pos+length+1, l.End)
	if l.number++; l.number == 1 {
		line = bytes.TrimPrefix(line, []byte(text.ByteOrderMark))
	}
	return line, true
}
