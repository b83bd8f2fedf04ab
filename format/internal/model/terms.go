package model

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// finish makes the terms of a model that has been read.
func (b *builder) finish() {
	b.settleNames()
	columns, rows := b.columns.Len()-1, len(b.rows)-1
	term.Reserve(b.Terms, 3*columns+2*rows+1, 2*len(b.entries)+4*(columns+rows)+2, columns)
	b.Columns, b.Rows, b.Assertions = make([]Column, columns), make([]Row, 0, rows), make([]term.Term, 0, 2*(columns+rows))
	names := b.columns.Joined()
	for i := range b.Columns {
		id, sort := uint32(i+1), term.Real
		if b.columns.Value(id).integer && !b.reading.Relax {
			sort = term.Int
		}
		name := names[:len(b.columns.Name(id))]
		b.Columns[i], names = Column{Name: name, Term: b.Terms.Symbol(name, sort), Integer: sort == term.Int}, names[len(name):]
	}
	b.buildSums()
	zero, one := b.Terms.Number(number.Number{}), b.Terms.Number(number.Integer(1))
	for i := range b.Columns {
		c, draft := &b.Columns[i], b.columns.Value(uint32(i+1))
		b.applyDefaults(draft, c.Name, limitAt(zero, draft.at), limitAt(one, draft.at))
		// The bounds of a semi-continuous column must admit 0; its condition states the others.
		own := draft.interval
		if draft.semiLine != 0 && b.value(own.lower).Sign() > 0 {
			own.lower.x = zero
		}
		if draft.semiLine != 0 && b.value(own.upper).Sign() < 0 {
			own.upper.x = zero
		}
		c.Lower, c.Upper = b.assert(c.Term, c.Name, own)
	}
	for i := 1; i < len(b.rows); i++ {
		row := &b.rows[i]
		row.lower, row.upper = b.plus(row.lower, b.reading.Tolerance.Neg()), b.plus(row.upper, b.reading.Tolerance)
		if _, guarded := b.guards[uint32(i)]; !guarded {
			lower, upper := b.assert(row.sum, row.name, row.interval)
			b.Rows = append(b.Rows, Row{row.name, row.line, row.sum, lower, upper})
		}
	}
	if !b.reading.Relax {
		b.buildConditions()
	}
	b.Objective, b.Maximize, b.Warnings = b.rows[objectiveRow].sum, b.Maximize || b.reading.Maximize, b.warnings.List
}

func (b *builder) apply(at text.Position, op term.Op, args ...term.Term) term.Term {
	t, err := b.Terms.Apply(op, args...)
	b.check(at, err)
	return t
}

// buildSums sorts the entries by row, and makes the term of each row.
func (b *builder) buildSums() {
	next := make([]int, len(b.rows)+1)
	for _, e := range b.entries {
		next[e.row+1] += 2
	}
	for row := range b.rows {
		next[row+1] += next[row]
	}
	pairs := make([]term.Term, 2*len(b.entries))
	for _, e := range b.entries {
		pairs[next[e.row]], pairs[next[e.row]+1] = e.coefficient, b.Columns[0].Term+term.Term(e.column-1)
		next[e.row] += 2
	}
	place, start := make([]uint32, len(b.Columns)), 0
	for i := range b.rows {
		args := b.merge(pairs[start:next[i]:next[i]], place, &b.rows[i])
		if i == objectiveRow && !b.constant.IsZero() {
			args = append(args, b.Terms.Number(b.constant), b.Terms.Number(number.Integer(1)))
		}
		b.rows[i].sum, start = b.apply(lineStart(b.rows[i].line), term.OpSum, args...), next[i]
	}
}

// merge adds up the pairs with the same column, and drops those that are zero.
// place is scratch space, one zero for each column.
func (b *builder) merge(pairs []term.Term, place []uint32, row *rowDraft) []term.Term {
	ts, merged, at := b.Terms, pairs[:0], lineStart(row.line)
	sums := map[int]number.Number{} // by column, for the repeated ones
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
		sums[column] = b.addUp(sums[column], term.ValueOf(ts, pairs[i]), at)
	}
	kept := merged[:0]
	for i := 0; i < len(merged); i += 2 {
		coefficient, column := merged[i], b.ColumnOf(merged[i+1])
		if place[column] = 0; len(sums) > 0 {
			coefficient = ts.Number(term.ValueOf(ts, coefficient).Add(sums[column]))
		}
		if !term.ValueOf(ts, coefficient).IsZero() {
			kept = append(kept, coefficient, merged[i+1])
		}
	}
	return kept
}

// assert makes the assertions that t lies in an interval.
func (b *builder) assert(t term.Term, name string, v interval) (lower, upper Bound) {
	if v.lower.x == plusInfinity {
		b.refuse(v.lower.at(), "%s cannot be at least +infinity", text.Mention(name))
	} else if v.upper.x == minusInfinity {
		b.refuse(v.upper.at(), "%s cannot be at most -infinity", text.Mention(name))
	}
	return b.bound(term.OpGe, t, v.lower), b.bound(term.OpLe, t, v.upper)
}

func (b *builder) bound(relation term.Op, t term.Term, l limit) Bound {
	if !l.finite() {
		return Bound{}
	}
	assertion := b.apply(l.at(), relation, t, l.x)
	b.Assertions = append(b.Assertions, assertion)
	return Bound{b.value(l), term.Pos(assertion), int(l.line)}
}

// applyDefaults gives a column the bounds that the file does not state.
func (b *builder) applyDefaults(c *columnDraft, name string, zero, one limit) {
	switch {
	case c.binary:
		if b.isNegative(c.lower) {
			c.lower = zero
		}
		if c.upper.x == 0 || c.upper.x == plusInfinity || b.value(c.upper).Cmp(b.value(one)) > 0 {
			c.upper = one
		}
	case c.marked && c.interval == interval{}:
		b.warn(c.at, "the integer column %s has no bound line, so it lies in [0, 1]", text.Mention(name))
		c.upper = one
	case c.lower.x == 0 && b.value(c.upper).Sign() < 0:
		b.warn(c.upper.at(), "%s has a negative upper bound and no lower bound, so its lower bound is -infinity", text.Mention(name))
		return
	}
	if c.lower.x == 0 {
		c.lower = zero
	}
}

// guard makes a row an indicator row: it holds only where the column has the value, 0 or 1.
type guard struct {
	column uint32
	value  limit
}

// setDraft is a special ordered set.
type setDraft struct {
	name    string
	kind    ConditionKind
	at      text.Position
	members []member
}

type member struct {
	column uint32
	weight limit
}

func setKindOf(word []byte) (kind ConditionKind, ok bool) {
	i := slices.Index([]string{"S1", "S2"}, strings.ToUpperSpecial(ascii, string(word)))
	return ConditionSOS1 + ConditionKind(i), i >= 0
}

func (b *builder) addSet(name string, kind ConditionKind, at text.Position) {
	b.sets = append(b.sets, setDraft{name: cmp.Or(name, fmt.Sprintf("SOS%d", len(b.sets)+1)), kind: kind, at: at})
}

// addMember adds to the last set.
func (b *builder) addMember(column uint32, weight limit) {
	set := &b.sets[len(b.sets)-1]
	set.members = append(set.members, member{column, weight})
}

// buildConditions asserts the indicator rows, then the sets, then the semi-continuous columns.
func (b *builder) buildConditions() {
	for i := 1; i < len(b.rows) && len(b.guards) > 0; i++ {
		if g, ok := b.guards[uint32(i)]; ok {
			b.buildIndicator(&b.rows[i], g)
		}
	}
	for i := range b.sets {
		b.buildSet(&b.sets[i])
	}
	for i, c := range b.Columns {
		if draft := b.columns.Value(uint32(i + 1)); draft.semiLine != 0 {
			at := lineStart(draft.semiLine)
			b.addCondition(c.Name, ConditionSemiContinuous, at, b.apply(at, term.OpOr, b.isZero(c.Term, at), b.within(c.Term, c.Name, draft.interval)))
		}
	}
}

func (b *builder) addCondition(name string, kind ConditionKind, at text.Position, t term.Term) {
	b.extend(at, "the "+kind.String()+" "+text.Mention(name))
	b.Conditions, b.Assertions = append(b.Conditions, Condition{name, kind, at.Line, t}), append(b.Assertions, t)
}

func (b *builder) buildIndicator(row *rowDraft, g guard) {
	c, at, one := &b.Columns[g.column-1], g.value.at(), number.Integer(1)
	op, other := term.OpGe, one
	if b.value(g.value).Equal(one) {
		op, other = term.OpLe, number.Number{}
	} else if !g.value.finite() || !b.value(g.value).IsZero() {
		b.refuse(at, "an indicator's value is 0 or 1")
	}
	if !c.Integer || !c.Lower.Finite() || c.Lower.Value.Sign() < 0 || !c.Upper.Finite() || c.Upper.Value.Cmp(one) > 0 {
		b.refuse(at, "%s guards an indicator row, so it must be binary", text.Mention(c.Name))
	}
	off := b.apply(at, op, c.Term, b.Terms.Number(other))
	b.addCondition(row.name, ConditionIndicator, lineStart(row.line), b.apply(at, term.OpOr, off, b.within(row.sum, row.name, row.interval)))
}

// buildSet says of each member that it is zero, or else all those are that come too far before
// it. Each such prefix is built on the one before, so the whole is linear in size.
func (b *builder) buildSet(set *setDraft) {
	slices.SortStableFunc(set.members, func(x, y member) int { return b.value(x.weight).Cmp(b.value(y.weight)) })
	var prefixes, clauses []term.Term
	seen, reach := map[uint32]bool{}, 1+int(set.kind-ConditionSOS1)
	for i, m := range set.members {
		c := &b.Columns[m.column-1]
		switch {
		case seen[m.column]:
			b.refuse(m.weight.at(), "%s is twice in the set %s", text.Mention(c.Name), text.Mention(set.name))
		case m.weight.infinite(), reach == 2 && i > 0 && m.weight.x == set.members[i-1].weight.x:
			b.refuse(m.weight.at(), "the weights of the set %s leave its order open; make them finite and distinct", text.Mention(set.name))
		}
		zero := b.isZero(c.Term, set.at)
		if seen[m.column] = true; i >= reach {
			clauses = append(clauses, b.apply(set.at, term.OpOr, prefixes[i-reach], zero))
		}
		if i > 0 {
			zero = b.apply(set.at, term.OpAnd, prefixes[i-1], zero)
		}
		prefixes = append(prefixes, zero)
	}
	b.addCondition(set.name, set.kind, set.at, b.all(clauses, set.at))
}

func (b *builder) isZero(t term.Term, at text.Position) term.Term {
	return b.within(t, "", interval{b.integer(0, at), b.integer(0, at)})
}

// within returns the term that says that t lies in an interval.
func (b *builder) within(t term.Term, name string, v interval) term.Term {
	start := len(b.Assertions)
	b.assert(t, name, v)
	parts := b.Assertions[start:]
	b.Assertions = b.Assertions[:start]
	return b.all(parts, v.lower.at())
}

// all returns the conjunction of parts, which is true for none, and the part itself for one.
func (b *builder) all(parts []term.Term, at text.Position) term.Term {
	if len(parts) < 2 {
		return cmp.Or(cmp.Or(parts...), term.True)
	}
	return b.apply(at, term.OpAnd, parts...)
}
