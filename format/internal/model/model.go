// Package model reads MPS, LP and OPB. A proof about an SMT-LIB script does not rest on it.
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

// Model is a linear or mixed-integer program, as read from MPS, LP or OPB.
//
// The sum of a row is an OpSum of columns, each at most once and with a coefficient that is not zero; it may be empty.
// Objective is such a sum too, followed, if its constant c is not zero, by the pair c, 1. The terms of the columns are
// consecutive.
type Model struct {
	Name      string
	Terms     *term.Terms
	Columns   []Column
	Rows      []Row
	Objective term.Term
	Maximize  bool

	// Assertions holds (>= x lower) and (<= x upper) for each finite bound of each column, in order, and then the same
	// for the sum of each row, and then the term of each of the Conditions.
	Assertions []term.Term

	// Conditions holds what is no bound. A model with any is no mere MIP.
	Conditions []Condition

	// Warnings names each place where solvers would read the file differently.
	Warnings []*text.Error

	// Format2 names the first thing in the text that a checker of format 1 refuses or reads differently, or is nil.
	Format2 *text.Error
}

// Column is a variable of a model.
type Column struct {
	Name         string
	Term         term.Term // a symbol, of sort Int if Integer is set
	Integer      bool
	Lower, Upper Bound
}

// Row is a constraint of a model.
type Row struct {
	Name         string
	Line         int
	Term         term.Term // the sum
	Lower, Upper Bound
}

// Condition is a constraint of a model that is a disjunction.
type Condition struct {
	Name string // of the row, the set or the column
	Kind ConditionKind
	Line int
	Term term.Term // the assertion that states it
}

// ConditionKind tells the conditions of a model apart.
type ConditionKind uint8

// The kinds of condition.
const (
	ConditionIndicator      ConditionKind = iota // a row holds if a binary column has a certain value
	ConditionSOS1                                // at most one column of a set is not zero
	ConditionSOS2                                // at most two are, and they are neighbours
	ConditionSemiContinuous                      // a column, which may be integer, is zero or within its bounds
)

// String returns "indicator row", "SOS1 set", "SOS2 set" or "semi-continuous column".
func (k ConditionKind) String() string {
	return [...]string{"indicator row", "SOS1 set", "SOS2 set", "semi-continuous column"}[k]
}

// Bound is one side of a column or row. The zero Bound is infinite.
type Bound struct {
	Value number.Number
	Lit   term.Lit // the assertion that states it
	Line  int      // where it is stated; for a default, where the column first appears
}

// Finite reports whether b bounds anything.
func (b Bound) Finite() bool { return b.Lit != 0 }

// ColumnOf returns the index of the column whose symbol is t, or -1.
func (m *Model) ColumnOf(t term.Term) int {
	if len(m.Columns) == 0 || t < m.Columns[0].Term || int(t-m.Columns[0].Term) >= len(m.Columns) {
		return -1
	}
	return int(t - m.Columns[0].Term)
}

// Reading holds the choices that change what a model means. The zero Reading takes it as written.
type Reading struct {
	Maximize  bool          // whatever sense the file states
	Relax     bool          // every column is real, within the bounds that it would have had, and conditions are dropped
	Tolerance number.Number // by which both sides of every row are widened; the bounds of columns are not
}

// IsZero reports whether r takes a model as written.
func (r Reading) IsZero() bool { return !r.Maximize && !r.Relax && r.Tolerance.IsZero() }

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its end, and adds it to terms, which must
// hold no symbol yet. A fault in the text is an [*Error] that names file; an error from in is returned as it is.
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

// next returns a line without its LF, CRLF or CR, valid until the next call, if there is one.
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
