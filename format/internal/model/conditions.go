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
	i := slices.Index([]string{"S1", "S2"}, strings.ToUpper(string(word)))
	return ConditionSOS1 + ConditionKind(i), i >= 0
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
