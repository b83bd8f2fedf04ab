package model

import (
	"fmt"
	"io"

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
	b := &builder{Model: &Model{Terms: terms}, reading: r, syntax: syntax, guards: map[uint32]guard{}, file: file, columns: table.NewNames[columnDraft]()}
	b.rows = append(b.rows, rowDraft{})
	b.limits.add(limit{})
	var err error
	switch lines := newLineReader(in, file); {
	case r.Tolerance.Sign() < 0:
		err = fmt.Errorf("%s: the tolerance %s is negative", file, r.Tolerance)
	case term.HasSymbols(terms):
		err = fmt.Errorf("%s: a model needs terms of its own", file)
	case syntax == text.MPS:
		err = readMPS(b, lines)
	case syntax == text.LP:
		err = readLP(b, lines)
	case syntax == text.OPB:
		err = readOPB(b, lines)
	default:
		err = fmt.Errorf("%s: not a syntax for models", file)
	}
	if err == nil {
		err = b.settleNames()
	}
	if err == nil {
		b.finish()
		err = b.err
	}
	if err != nil {
		return nil, err
	}
	b.Warnings = b.warnings.List
	return b.Model, nil
}

// builder gathers a model in any order. The sorts of the columns are known
// only at the end, so the terms are built then.
type builder struct {
	*Model
	reading  Reading
	syntax   text.Syntax
	file     string
	err      error // the first fault, where reading does not return one
	columns  table.Names[columnDraft]
	rows     []rowDraft // rows[objectiveRow] is the objective
	entries  blocks[matrixEntry]
	limits   blocks[limit]
	constant number.Number // of the objective
	warnings text.Warnings
	replaced int // how often a limit has been restated with another value

	spellings [512]spelling

	guards map[uint32]guard // by row
	sets   []setDraft

	doubts       []doubt
	hasLookalike bool // in the name of a column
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
	name string
	line int
	sum  term.Term
}

// interval holds two indices in builder.limits, where 0 is the limit that is
// not stated.
type interval struct{ lower, upper uint32 }

// limit is a bound or a right-hand side. The zero limit is one not stated.
type limit struct {
	value    number.Number
	infinite int8 // its sign, if it is infinite
	at       text.Position
}

func (l limit) stated() bool { return l.at.Line != 0 }

func (l limit) finite() bool { return l.stated() && l.infinite == 0 }

func (l limit) plus(x number.Number) limit {
	l.value = l.value.Add(x)
	return l
}

func (l limit) negated() limit { return limit{l.value.Neg(), -l.infinite, l.at} }

func (b *builder) fail(at text.Position, cause string, args ...any) error {
	return text.ErrorAt(b.file, at, cause, args...)
}

// keep remembers the first fault.
func (b *builder) keep(err error) {
	if b.err == nil {
		b.err = err
	}
}

func (b *builder) stop(at text.Position, cause string, args ...any) {
	b.keep(b.fail(at, cause, args...))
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
		name = fmt.Sprintf("R%d", len(b.rows))
	}
	b.rows = table.Push(b.rows, rowDraft{name: name, line: line})
	return uint32(len(b.rows) - 1)
}

// addUp returns x + y, unless a long sum of fractions grows past the limit.
func (b *builder) addUp(x, y number.Number, at text.Position) (number.Number, error) {
	if err := term.AccountOf(b.Terms).Pay(number.Sum, x, y); err != nil {
		return number.Number{}, b.fail(at, "%v", err)
	}
	return x.Add(y), nil
}

// reaches reports whether x is at least ten to a large exponent in magnitude.
func reaches(x number.Number, exponent int) bool {
	return number.IsLarge(x) && x.Abs().Cmp(number.PowerOfTen(exponent)) >= 0
}

// asLimit makes a bound of 1e30 or more infinite.
func (b *builder) asLimit(l limit) limit {
	if l.infinite == 0 && reaches(l.value, 30) {
		b.warn(l.at, "a bound or right-hand side of magnitude 1e30 or more is read as infinite")
		return limit{infinite: int8(l.value.Sign()), at: l.at}
	}
	if l.infinite == 0 && reaches(l.value, 20) {
		b.warn(l.at, "a bound or right-hand side of magnitude 1e20 or more is read as finite, though CPLEX, SCIP and HiGHS take it as infinite; write inf to mean that")
	}
	return l
}

// asCoefficient returns a number that must be finite.
func (b *builder) asCoefficient(l limit) (number.Number, error) {
	if l.infinite != 0 {
		return number.Number{}, b.fail(l.at, "only a bound or a right-hand side can be infinite")
	}
	if reaches(l.value, 30) {
		b.warn(l.at, "a coefficient of magnitude 1e30 or more is read exactly, not as infinite")
	}
	return l.value, nil
}

// restate sets a limit. The last statement wins.
func (b *builder) restate(index *uint32, l limit) {
	if old := b.limits.at(*index); old.stated() && (old.infinite != l.infinite || !old.value.Equal(l.value)) {
		b.replaced++
		b.warn(l.at, "this replaces the value given on line %d", old.at.Line)
	}
	*index = b.limits.add(l)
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

// blocks is a list that never moves what it holds, so a long one is not copied
// as it grows.
type blocks[E any] struct {
	list  [][]E
	count uint32
}

const blockLength = 4096

func (b *blocks[E]) at(i uint32) E { return b.list[i/blockLength][i%blockLength] }

func (b *blocks[E]) add(e E) uint32 {
	if int(b.count/blockLength) == len(b.list) {
		b.list = append(b.list, make([]E, 0, min(b.count, blockLength)))
	}
	last := &b.list[len(b.list)-1]
	*last = table.Push(*last, e)
	b.count++
	return b.count - 1
}

// pop removes the element that was added last.
func (b *blocks[E]) pop() E {
	b.count--
	e, last := b.at(b.count), &b.list[len(b.list)-1]
	*last = (*last)[:len(*last)-1]
	return e
}
