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
	Tolerance number.Number // by which both sides of every row are widened; the bounds of columns are not
}

// IsZero reports whether r takes a model as written.
func (r Reading) IsZero() bool { return !r.Maximize && r.Tolerance.IsZero() }

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its
// end, and adds it to terms, which must hold no symbol yet. A fault in the text
// is an [*Error] that names file; an error from in is returned as it is.
func (r Reading) ReadModel(terms *term.Terms, in io.Reader, syntax text.Syntax, file string) (*Model, error) {
	b := &builder{Model: &Model{Terms: terms}, reading: r, file: file, columns: table.NewNames[columnDraft]()}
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
		err = b.finish()
	}
	if err != nil {
		return nil, err
	}
	return b.Model, nil
}

// builder gathers a model in any order. The sorts of the columns are known
// only at the end, so the terms are built then.
type builder struct {
	*Model
	reading  Reading
	file     string
	columns  table.Names[columnDraft]
	rows     []rowDraft // rows[objectiveRow] is the objective
	entries  blocks[matrixEntry]
	limits   blocks[limit]
	constant number.Number // of the objective
	warned   map[string]int
	// warnRepeats is set where the syntax does not say that repeats add up.
	warnRepeats bool
}

const objectiveRow = 0

type matrixEntry struct {
	row, column uint32
	coefficient term.Term
}

type columnDraft struct {
	interval
	at      text.Position // of its first appearance
	integer bool
	marked  bool // integer by an MPS marker
	binary  bool // confined to [0, 1], whatever else is stated
}

type rowDraft struct {
	interval
	name string
	line int
}

// interval holds two indices in modelBuilder.limits, where 0 is the limit that is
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

// warn reports only the first few warnings with the same pattern.
func (b *builder) warn(at text.Position, pattern string, args ...any) {
	const most = 3
	if b.warned == nil {
		b.warned = map[string]int{}
	}
	switch b.warned[pattern]++; {
	case b.warned[pattern] <= most:
		b.Warnings = append(b.Warnings, text.ErrorAt(b.file, at, pattern, args...))
	case b.warned[pattern] == most+1:
		b.Warnings = append(b.Warnings, text.ErrorAt(b.file, at, pattern+" (more like this are not reported)", args...))
	}
}

// column returns the id of a column, which it adds if it is new.
func (b *builder) column(name []byte, at text.Position) uint32 {
	id, added := b.columns.Intern(name)
	if added {
		b.columns.Value(id).at = at
	}
	return id
}

// listedColumn is column for a section that should add none.
func (b *builder) listedColumn(name []byte, at text.Position) uint32 {
	if b.columns.Find(name) == 0 {
		b.warn(at, "%s is in no row and not in the objective; it is added as a new column", text.Mention(string(name)))
	}
	return b.column(name, at)
}

func (b *builder) addRow(name string, line int) uint32 {
	if name == "" {
		name = fmt.Sprintf("R%d", len(b.rows))
	}
	b.rows = table.Push(b.rows, rowDraft{name: name, line: line})
	return uint32(len(b.rows) - 1)
}

func (b *builder) addEntry(row, column uint32, coefficient number.Number) {
	b.entries.add(matrixEntry{row, column, b.Terms.Number(coefficient)})
}

// addUp returns x + y, unless a long sum of fractions grows past the limit.
func (b *builder) addUp(x, y number.Number, at text.Position) (number.Number, error) {
	if err := term.AccountOf(b.Terms).Pay(number.Sum, x, y); err != nil {
		return number.Number{}, b.fail(at, "%v", err)
	}
	return x.Add(y), nil
}

func isHuge(x number.Number) bool {
	return number.IsLarge(x) && x.Abs().Cmp(number.PowerOfTen(30)) >= 0
}

// asLimit makes a bound of 1e30 or more infinite.
func (b *builder) asLimit(l limit) limit {
	if l.infinite == 0 && isHuge(l.value) {
		b.warn(l.at, "a bound or right-hand side of magnitude 1e30 or more is read as infinite")
		return limit{infinite: int8(l.value.Sign()), at: l.at}
	}
	return l
}

// asCoefficient returns a number that must be finite.
func (b *builder) asCoefficient(l limit) (number.Number, error) {
	if l.infinite != 0 {
		return number.Number{}, b.fail(l.at, "only a bound or a right-hand side can be infinite")
	}
	if isHuge(l.value) {
		b.warn(l.at, "a coefficient of magnitude 1e30 or more is read exactly, not as infinite")
	}
	return l.value, nil
}

// restate sets a limit. The last statement wins.
func (b *builder) restate(index *uint32, l limit) {
	if old := b.limits.at(*index); old.stated() && (old.infinite != l.infinite || !old.value.Equal(l.value)) {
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
	if b.count%blockLength == 0 {
		b.list = append(b.list, make([]E, 0, min(b.count, blockLength)))
	}
	last := &b.list[len(b.list)-1]
	*last = table.Push(*last, e)
	b.count++
	return b.count - 1
}
