package format

import (
	"fmt"
	"io"
)

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its
// end, and adds it to terms, which must hold no symbol yet. A fault in the text
// is an [*Error] that names file; an error from in is returned as it is.
func ReadModel(terms *Terms, in io.Reader, syntax Syntax, file string) (*Model, error) {
	b := &modelBuilder{Model: &Model{Terms: terms}, file: file, columns: newNameTable[columnDraft]()}
	b.rows = append(b.rows, rowDraft{})
	var err error
	switch lines := newLineReader(in, file); {
	case len(terms.names) > 0:
		err = fmt.Errorf("%s: a model needs terms of its own", file)
	case syntax == MPS:
		err = readMPS(b, lines)
	case syntax == LP:
		err = readLP(b, lines)
	case syntax == OPB:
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

// modelBuilder gathers a model in any order. The sorts of the columns are known
// only at the end, so the terms are built then.
type modelBuilder struct {
	*Model
	file     string
	columns  nameTable[columnDraft]
	rows     []rowDraft // rows[objectiveRow] is the objective
	entries  []matrixEntry
	constant Number // of the objective
	warned   map[string]int
	// warnRepeats is set where the syntax does not say that repeats add up.
	warnRepeats bool
}

const objectiveRow = 0

type matrixEntry struct {
	row, column uint32
	coefficient Term
}

type columnDraft struct {
	interval
	at      Position // of its first appearance
	integer bool
	marked  bool // integer by an MPS marker
	binary  bool // confined to [0, 1], whatever else is stated
}

type rowDraft struct {
	interval
	name string
	line int
}

type interval struct{ lower, upper limit }

// limit is a bound or a right-hand side. The zero limit is one not stated.
type limit struct {
	value    Number
	infinite int8 // its sign, if it is infinite
	at       Position
}

func (l limit) stated() bool { return l.at.Line != 0 }

func (l limit) finite() bool { return l.stated() && l.infinite == 0 }

func (l limit) plus(x Number) limit {
	l.value = l.value.Add(x)
	return l
}

func (l limit) negated() limit { return limit{l.value.Neg(), -l.infinite, l.at} }

func (b *modelBuilder) fail(at Position, cause string, args ...any) error {
	return errorAt(b.file, at, cause, args...)
}

// warn reports only the first few warnings with the same pattern.
func (b *modelBuilder) warn(at Position, pattern string, args ...any) {
	const most = 3
	if b.warned == nil {
		b.warned = map[string]int{}
	}
	switch b.warned[pattern]++; {
	case b.warned[pattern] <= most:
		b.Warnings = append(b.Warnings, errorAt(b.file, at, pattern, args...))
	case b.warned[pattern] == most+1:
		b.Warnings = append(b.Warnings, errorAt(b.file, at, pattern+" (more like this are not reported)", args...))
	}
}

// column returns the id of a column, which it adds if it is new.
func (b *modelBuilder) column(name []byte, at Position) uint32 {
	id, added := b.columns.intern(name)
	if added {
		b.columns.value(id).at = at
	}
	return id
}

// listedColumn is column for a section that should add none.
func (b *modelBuilder) listedColumn(name []byte, at Position) uint32 {
	if b.columns.find(name) == 0 {
		b.warn(at, "%s is in no row and not in the objective; it is added as a new column", mention(string(name)))
	}
	return b.column(name, at)
}

func (b *modelBuilder) addRow(name string, line int) uint32 {
	if name == "" {
		name = fmt.Sprintf("R%d", len(b.rows))
	}
	b.rows = push(b.rows, rowDraft{name: name, line: line})
	return uint32(len(b.rows) - 1)
}

func (b *modelBuilder) addEntry(row, column uint32, coefficient Number) {
	b.entries = push(b.entries, matrixEntry{row, column, b.Terms.Number(coefficient)})
}

func isHuge(x Number) bool { return x.large != nil && x.Abs().Cmp(powerOfTen(30)) >= 0 }

// asLimit makes a bound of 1e30 or more infinite.
func (b *modelBuilder) asLimit(l limit) limit {
	if l.infinite == 0 && isHuge(l.value) {
		b.warn(l.at, "a bound or right-hand side of magnitude 1e30 or more is read as infinite")
		return limit{infinite: int8(l.value.Sign()), at: l.at}
	}
	return l
}

// asCoefficient returns a number that must be finite.
func (b *modelBuilder) asCoefficient(l limit) (Number, error) {
	if l.infinite != 0 {
		return Number{}, b.fail(l.at, "only a bound or a right-hand side can be infinite")
	}
	if isHuge(l.value) {
		b.warn(l.at, "a coefficient of magnitude 1e30 or more is read exactly, not as infinite")
	}
	return l.value, nil
}

// restate sets a limit. The last statement wins.
func (b *modelBuilder) restate(old *limit, l limit) {
	if old.stated() && (old.infinite != l.infinite || !old.value.Equal(l.value)) {
		b.warn(l.at, "this replaces the value given on line %d", old.at.Line)
	}
	*old = l
}

// relate states that what v bounds is OpLe, OpGe or OpEq to l.
func (b *modelBuilder) relate(v *interval, relation Op, l limit) {
	if relation != OpLe {
		b.restate(&v.lower, l)
	}
	if relation != OpGe {
		b.restate(&v.upper, l)
	}
}

// applyDefaults fills in the bounds of a column that are not stated.
func (b *modelBuilder) applyDefaults(c *columnDraft, name string) {
	zero, one := limit{at: c.at}, limit{value: Integer(1), at: c.at}
	switch {
	case c.binary:
		if c.lower.infinite < 0 || c.lower.value.Sign() < 0 {
			c.lower = zero
		}
		if !c.upper.stated() || c.upper.infinite > 0 || c.upper.value.Cmp(one.value) > 0 {
			c.upper = one
		}
	case c.marked && !c.lower.stated() && !c.upper.stated():
		b.warn(c.at, "the integer column %s has no bound line, so it lies in [0, 1]", mention(name))
		c.upper = one
	case !c.lower.stated() && c.upper.value.Sign() < 0:
		b.warn(c.upper.at, "%s has a negative upper bound and no lower bound, so its lower bound is -infinity", mention(name))
		return
	}
	if !c.lower.stated() {
		c.lower = zero
	}
}

func (b *modelBuilder) finish() (err error) {
	columns, rows := len(b.columns.entries)-1, len(b.rows)-1
	b.Terms.Reserve(3*columns+2*rows+1, 2*len(b.entries)+4*(columns+rows)+2)
	b.Columns, b.Rows = make([]Column, columns), make([]Row, rows)
	b.Assertions = make([]Term, 0, 2*(columns+rows))
	names := string(b.columns.text)
	for i := range b.Columns {
		e, sort := &b.columns.entries[i+1], Real
		if e.value.integer {
			sort = Int
		}
		name := names[e.start:][:e.length]
		b.Columns[i] = Column{Name: name, Term: b.Terms.Symbol(name, sort), Integer: sort == Int}
	}
	if err := b.buildSums(); err != nil {
		return err
	}
	for i := range b.Columns {
		c, draft := &b.Columns[i], b.columns.value(uint32(i+1))
		b.applyDefaults(draft, c.Name)
		if c.Lower, c.Upper, err = b.assert(c.Term, c.Name, &draft.interval); err != nil {
			return err
		}
	}
	for i := range b.Rows {
		r, draft := &b.Rows[i], &b.rows[i+1]
		r.Name, r.Line = draft.name, draft.line
		if r.Lower, r.Upper, err = b.assert(r.Term, r.Name, &draft.interval); err != nil {
			return err
		}
	}
	return nil
}

// buildSums sorts the entries by row, and makes the term of each row.
func (b *modelBuilder) buildSums() error {
	next := make([]int, len(b.rows)+1)
	for _, e := range b.entries {
		next[e.row+1] += 2
	}
	for row := range b.rows {
		next[row+1] += next[row]
	}
	pairs := make([]Term, 2*len(b.entries))
	for _, e := range b.entries {
		pairs[next[e.row]], pairs[next[e.row]+1] = e.coefficient, b.Columns[0].Term+Term(e.column-1)
		next[e.row] += 2
	}
	place, start := make([]uint32, len(b.Columns)), 0
	for row := range b.rows {
		args := b.merge(pairs[start:next[row]:next[row]], place, &b.rows[row])
		start = next[row]
		if row == objectiveRow && !b.constant.IsZero() {
			args = append(args, b.Terms.Number(b.constant), b.Terms.Number(Integer(1)))
		}
		sum, err := b.Terms.Apply(OpSum, args...)
		switch {
		case err != nil:
			return b.fail(Position{max(b.rows[row].line, 1), 1}, "%v", err)
		case row == objectiveRow:
			b.Objective = sum
		default:
			b.Rows[row-1].Term = sum
		}
	}
	return nil
}

// merge adds up the pairs with the same column, and drops those that are zero.
// place is scratch space, one zero for each column.
func (b *modelBuilder) merge(pairs []Term, place []uint32, row *rowDraft) []Term {
	ts, merged := b.Terms, pairs[:0]
	for i := 0; i < len(pairs); i += 2 {
		column := b.ColumnOf(pairs[i+1])
		if place[column] == 0 {
			merged = append(merged, pairs[i], pairs[i+1])
			place[column] = uint32(len(merged))
			continue
		}
		if b.warnRepeats {
			b.warn(Position{row.line, 1}, "%s has several coefficients in row %s; they are added", mention(b.Columns[column].Name), mention(row.name))
		}
		earlier := &merged[place[column]-2]
		*earlier = ts.Number(ts.value(*earlier).Add(ts.value(pairs[i])))
	}
	kept := merged[:0]
	for i := 0; i < len(merged); i += 2 {
		place[b.ColumnOf(merged[i+1])] = 0
		if !ts.value(merged[i]).IsZero() {
			kept = append(kept, merged[i], merged[i+1])
		}
	}
	return kept
}

// assert makes the assertions that t lies in v.
func (b *modelBuilder) assert(t Term, name string, v *interval) (lower, upper Bound, err error) {
	switch {
	case v.lower.infinite > 0:
		return lower, upper, b.fail(v.lower.at, "%s cannot be at least +infinity", mention(name))
	case v.upper.infinite < 0:
		return lower, upper, b.fail(v.upper.at, "%s cannot be at most -infinity", mention(name))
	}
	if lower, err = b.bound(OpGe, t, v.lower); err == nil {
		upper, err = b.bound(OpLe, t, v.upper)
	}
	return lower, upper, err
}

func (b *modelBuilder) bound(relation Op, t Term, l limit) (Bound, error) {
	if !l.finite() {
		return Bound{}, nil
	}
	assertion, err := b.Terms.Apply(relation, t, b.Terms.Number(l.value))
	if err != nil {
		return Bound{}, b.fail(l.at, "%v", err)
	}
	b.Assertions = append(b.Assertions, assertion)
	return Bound{l.value, Pos(assertion), l.at.Line}, nil
}
