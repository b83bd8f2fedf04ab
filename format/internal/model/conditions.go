package model

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// guard makes a row an indicator row: it holds only where the column is 1, or if not on, 0.
type guard struct {
	column uint32
	on     bool
	at     text.Position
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
	if bytes.EqualFold(word, []byte("S1")) {
		return ConditionSOS1, true
	}
	return ConditionSOS2, bytes.EqualFold(word, []byte("S2"))
}

func (b *builder) addSet(name string, kind ConditionKind, at text.Position) {
	if name == "" {
		name = fmt.Sprintf("SOS%d", len(b.sets)+1)
	}
	b.sets = append(b.sets, setDraft{name: name, kind: kind, at: at})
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
			at := text.Position{Line: draft.semiLine, Column: 1}
			inside := b.within(c.Term, c.Name, b.limits.at(draft.lower), b.limits.at(draft.upper), at)
			b.addCondition(c.Name, ConditionSemiContinuous, at, b.apply(at, term.OpOr, b.isZero(c.Term, at), inside))
		}
	}
}

func (b *builder) addCondition(name string, kind ConditionKind, at text.Position, t term.Term) {
	b.extend(at, "the "+kind.String()+" "+text.Mention(name))
	b.Conditions, b.Assertions = append(b.Conditions, Condition{name, kind, at.Line, t}), append(b.Assertions, t)
}

func (b *builder) buildIndicator(row *rowDraft, g guard) {
	c, one := &b.Columns[g.column-1], number.Integer(1)
	if !c.Integer || !c.Lower.Finite() || c.Lower.Value.Sign() < 0 || !c.Upper.Finite() || c.Upper.Value.Cmp(one) > 0 {
		b.stop(g.at, "%s guards an indicator row, so it must be binary", text.Mention(c.Name))
	}
	op, value := term.OpGe, one
	if g.on {
		op, value = term.OpLe, number.Number{}
	}
	lower, upper := b.sides(row)
	holds := b.within(row.sum, row.name, lower, upper, g.at)
	b.addCondition(row.name, ConditionIndicator, text.Position{Line: row.line, Column: 1},
		b.apply(g.at, term.OpOr, b.apply(g.at, op, c.Term, b.Terms.Number(value)), holds))
}

// buildSet says of each member that it is zero, or else all those are that come too far before
// it. Each such prefix is built on the one before, so the whole is linear in size.
func (b *builder) buildSet(set *setDraft) {
	slices.SortStableFunc(set.members, func(x, y member) int { return x.weight.value.Cmp(y.weight.value) })
	reach := 1
	if set.kind == ConditionSOS2 {
		reach = 2
	}
	var prefixes, clauses []term.Term
	seen := map[uint32]bool{}
	for i, m := range set.members {
		c := &b.Columns[m.column-1]
		switch {
		case seen[m.column]:
			b.stop(m.weight.at, "%s is twice in the set %s", text.Mention(c.Name), text.Mention(set.name))
		case m.weight.infinite != 0, reach == 2 && i > 0 && m.weight.value.Equal(set.members[i-1].weight.value):
			b.stop(m.weight.at, "the weights of the set %s leave its order open; make them finite and distinct", text.Mention(set.name))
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
	return b.within(t, "", limit{at: at}, limit{at: at}, at)
}

// within returns the term that says that t lies between two limits.
func (b *builder) within(t term.Term, name string, least, most limit, at text.Position) term.Term {
	start := len(b.Assertions)
	b.assert(t, name, least, most)
	parts := b.Assertions[start:]
	b.Assertions = b.Assertions[:start]
	return b.all(parts, at)
}

// all returns the conjunction of parts, which is true for none, and the part itself for one.
func (b *builder) all(parts []term.Term, at text.Position) term.Term {
	switch len(parts) {
	case 0:
		return term.True
	case 1:
		return parts[0]
	}
	return b.apply(at, term.OpAnd, parts...)
}
