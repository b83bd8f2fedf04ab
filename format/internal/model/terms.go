package model

import (
	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// finish makes the terms of a model that has been read.
func (b *builder) finish() {
	columns, rows := b.columns.Len()-1, len(b.rows)-1
	term.Reserve(b.Terms, 3*columns+2*rows+1, 2*int(b.entries.count)+4*(columns+rows)+2)
	term.ReserveSymbols(b.Terms, columns)
	b.Columns, b.Rows = make([]Column, columns), make([]Row, 0, rows)
	b.Maximize = b.Maximize || b.reading.Maximize
	b.Assertions = make([]term.Term, 0, 2*(columns+rows))
	names := b.columns.Joined()
	for i := range b.Columns {
		id, sort := uint32(i+1), term.Real
		if b.columns.Value(id).integer && !b.reading.Relax {
			sort = term.Int
		}
		name := names[:len(b.columns.Name(id))]
		names = names[len(name):]
		b.Columns[i] = Column{Name: name, Term: b.Terms.Symbol(name, sort), Integer: sort == term.Int}
	}
	if b.buildSums(); b.err != nil {
		return
	}
	for i := range b.Columns {
		c, draft := &b.Columns[i], b.columns.Value(uint32(i+1))
		lower, upper := b.withDefaults(draft, c.Name)
		if draft.semiLine != 0 {
			// The column's own bounds must admit 0; its condition states the others.
			draft.lower, draft.upper = b.limits.add(lower), b.limits.add(upper)
			if lower.value.Sign() > 0 {
				lower.value = number.Number{}
			}
			if upper.value.Sign() < 0 {
				upper.value = number.Number{}
			}
		}
		c.Lower, c.Upper = b.assert(c.Term, c.Name, lower, upper)
	}
	for i := 1; i < len(b.rows); i++ {
		if _, guarded := b.guards[uint32(i)]; !guarded {
			r := Row{Name: b.rows[i].name, Line: b.rows[i].line, Term: b.rows[i].sum}
			lower, upper := b.sides(&b.rows[i])
			r.Lower, r.Upper = b.assert(r.Term, r.Name, lower, upper)
			b.Rows = append(b.Rows, r)
		}
	}
	b.Objective = b.rows[objectiveRow].sum
	if !b.reading.Relax {
		b.buildConditions()
	}
}

// sides returns the limits of a row, widened by the tolerance.
func (b *builder) sides(row *rowDraft) (lower, upper limit) {
	return b.limits.at(row.lower).plus(b.reading.Tolerance.Neg()), b.limits.at(row.upper).plus(b.reading.Tolerance)
}

// apply returns an application, or after a fault some other term.
func (b *builder) apply(at text.Position, op term.Op, args ...term.Term) term.Term {
	t, err := b.Terms.Apply(op, args...)
	if err != nil {
		b.stop(at, "%v", err)
		return term.True
	}
	return t
}

// buildSums sorts the entries by row, and makes the term of each row.
func (b *builder) buildSums() {
	next := make([]int, len(b.rows)+1)
	for i := range b.entries.count {
		e := b.entries.at(i)
		next[e.row+1] += 2
	}
	for row := range b.rows {
		next[row+1] += next[row]
	}
	pairs := make([]term.Term, 2*int(b.entries.count))
	for i := range b.entries.count {
		e := b.entries.at(i)
		pairs[next[e.row]], pairs[next[e.row]+1] = e.coefficient, b.Columns[0].Term+term.Term(e.column-1)
		next[e.row] += 2
	}
	place, start := make([]uint32, len(b.Columns)), 0
	for row := range b.rows {
		args, err := b.merge(pairs[start:next[row]:next[row]], place, &b.rows[row])
		if err != nil {
			b.err = err
			return
		}
		start = next[row]
		if row == objectiveRow && !b.constant.IsZero() {
			args = append(args, b.Terms.Number(b.constant), b.Terms.Number(number.Integer(1)))
		}
		b.rows[row].sum = b.apply(text.Position{Line: max(b.rows[row].line, 1), Column: 1}, term.OpSum, args...)
	}
}

// merge adds up the pairs with the same column, and drops those that are zero.
// place is scratch space, one zero for each column.
func (b *builder) merge(pairs []term.Term, place []uint32, row *rowDraft) (_ []term.Term, err error) {
	ts, merged, at := b.Terms, pairs[:0], text.Position{Line: max(row.line, 1), Column: 1}
	var sums map[int]number.Number // by column, for the repeated ones
	for i := 0; i < len(pairs); i += 2 {
		column := b.ColumnOf(pairs[i+1])
		if place[column] == 0 {
			merged = append(merged, pairs[i], pairs[i+1])
			place[column] = uint32(len(merged))
			continue
		}
		if b.syntax == text.MPS {
			b.warn(at, "%s has several coefficients in row %s; they are added", text.Mention(b.Columns[column].Name), text.Mention(row.name))
		}
		if sums == nil {
			sums = map[int]number.Number{}
		}
		if sums[column], err = b.addUp(sums[column], term.ValueOf(ts, pairs[i]), at); err != nil {
			return nil, err
		}
	}
	kept := merged[:0]
	for i := 0; i < len(merged); i += 2 {
		coefficient, column := merged[i], b.ColumnOf(merged[i+1])
		if place[column] = 0; sums != nil {
			coefficient = ts.Number(term.ValueOf(ts, coefficient).Add(sums[column]))
		}
		if !term.ValueOf(ts, coefficient).IsZero() {
			kept = append(kept, coefficient, merged[i+1])
		}
	}
	return kept, nil
}

// assert makes the assertions that t lies between two limits.
func (b *builder) assert(t term.Term, name string, least, most limit) (lower, upper Bound) {
	if least.infinite > 0 {
		b.stop(least.at, "%s cannot be at least +infinity", text.Mention(name))
	} else if most.infinite < 0 {
		b.stop(most.at, "%s cannot be at most -infinity", text.Mention(name))
	}
	return b.bound(term.OpGe, t, least), b.bound(term.OpLe, t, most)
}

func (b *builder) bound(relation term.Op, t term.Term, l limit) Bound {
	if !l.finite() {
		return Bound{}
	}
	assertion := b.apply(l.at, relation, t, b.Terms.Number(l.value))
	b.Assertions = append(b.Assertions, assertion)
	return Bound{l.value, term.Pos(assertion), l.at.Line}
}

// withDefaults returns the bounds of a column, stated or not.
func (b *builder) withDefaults(c *columnDraft, name string) (lower, upper limit) {
	lower, upper = b.limits.at(c.lower), b.limits.at(c.upper)
	zero, one := limit{at: c.at}, limit{value: number.Integer(1), at: c.at}
	switch {
	case c.binary:
		if lower.infinite < 0 || lower.value.Sign() < 0 {
			lower = zero
		}
		if !upper.stated() || upper.infinite > 0 || upper.value.Cmp(one.value) > 0 {
			upper = one
		}
	case c.marked && !lower.stated() && !upper.stated():
		b.warn(c.at, "the integer column %s has no bound line, so it lies in [0, 1]", text.Mention(name))
		upper = one
	case !lower.stated() && upper.value.Sign() < 0:
		b.warn(upper.at, "%s has a negative upper bound and no lower bound, so its lower bound is -infinity", text.Mention(name))
		return lower, upper
	}
	if !lower.stated() {
		lower = zero
	}
	return lower, upper
}
