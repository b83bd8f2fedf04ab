package format

// finish makes the terms of a model that has been read.
func (b *modelBuilder) finish() (err error) {
	columns, rows := len(b.columns.entries)-1, len(b.rows)-1
	b.Terms.reserve(3*columns+2*rows+1, 2*int(b.entries.count)+4*(columns+rows)+2)
	b.Terms.index.reserve(b.Terms.index.used + columns)
	b.Terms.names = room(b.Terms.names, columns)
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
		lower, upper := b.withDefaults(draft, c.Name)
		if c.Lower, c.Upper, err = b.assert(c.Term, c.Name, lower, upper); err != nil {
			return err
		}
	}
	for i := range b.Rows {
		r, draft := &b.Rows[i], &b.rows[i+1]
		r.Name, r.Line = draft.name, draft.line
		if r.Lower, r.Upper, err = b.assert(r.Term, r.Name, b.limits.at(draft.lower), b.limits.at(draft.upper)); err != nil {
			return err
		}
	}
	return nil
}

// buildSums sorts the entries by row, and makes the term of each row.
func (b *modelBuilder) buildSums() error {
	next := make([]int, len(b.rows)+1)
	for i := range b.entries.count {
		e := b.entries.at(i)
		next[e.row+1] += 2
	}
	for row := range b.rows {
		next[row+1] += next[row]
	}
	pairs := make([]Term, 2*int(b.entries.count))
	for i := range b.entries.count {
		e := b.entries.at(i)
		pairs[next[e.row]], pairs[next[e.row]+1] = e.coefficient, b.Columns[0].Term+Term(e.column-1)
		next[e.row] += 2
	}
	place, start := make([]uint32, len(b.Columns)), 0
	for row := range b.rows {
		args, err := b.merge(pairs[start:next[row]:next[row]], place, &b.rows[row])
		if err != nil {
			return err
		}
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
func (b *modelBuilder) merge(pairs []Term, place []uint32, row *rowDraft) (_ []Term, err error) {
	ts, merged, at := b.Terms, pairs[:0], Position{max(row.line, 1), 1}
	var sums map[int]Number // by column, for the repeated ones
	for i := 0; i < len(pairs); i += 2 {
		column := b.ColumnOf(pairs[i+1])
		if place[column] == 0 {
			merged = append(merged, pairs[i], pairs[i+1])
			place[column] = uint32(len(merged))
			continue
		}
		if b.warnRepeats {
			b.warn(at, "%s has several coefficients in row %s; they are added", mention(b.Columns[column].Name), mention(row.name))
		}
		if sums == nil {
			sums = map[int]Number{}
		}
		if sums[column], err = b.addUp(sums[column], ts.value(pairs[i]), at); err != nil {
			return nil, err
		}
	}
	kept := merged[:0]
	for i := 0; i < len(merged); i += 2 {
		coefficient, column := merged[i], b.ColumnOf(merged[i+1])
		if place[column] = 0; sums != nil {
			coefficient = ts.Number(ts.value(coefficient).Add(sums[column]))
		}
		if !ts.value(coefficient).IsZero() {
			kept = append(kept, coefficient, merged[i+1])
		}
	}
	return kept, nil
}

// assert makes the assertions that t lies between two limits.
func (b *modelBuilder) assert(t Term, name string, least, most limit) (lower, upper Bound, err error) {
	switch {
	case least.infinite > 0:
		return lower, upper, b.fail(least.at, "%s cannot be at least +infinity", mention(name))
	case most.infinite < 0:
		return lower, upper, b.fail(most.at, "%s cannot be at most -infinity", mention(name))
	}
	if lower, err = b.bound(OpGe, t, least); err == nil {
		upper, err = b.bound(OpLe, t, most)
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

// withDefaults returns the bounds of a column, stated or not.
func (b *modelBuilder) withDefaults(c *columnDraft, name string) (lower, upper limit) {
	lower, upper = b.limits.at(c.lower), b.limits.at(c.upper)
	zero, one := limit{at: c.at}, limit{value: Integer(1), at: c.at}
	switch {
	case c.binary:
		if lower.infinite < 0 || lower.value.Sign() < 0 {
			lower = zero
		}
		if !upper.stated() || upper.infinite > 0 || upper.value.Cmp(one.value) > 0 {
			upper = one
		}
	case c.marked && !lower.stated() && !upper.stated():
		b.warn(c.at, "the integer column %s has no bound line, so it lies in [0, 1]", mention(name))
		upper = one
	case !lower.stated() && upper.value.Sign() < 0:
		b.warn(upper.at, "%s has a negative upper bound and no lower bound, so its lower bound is -infinity", mention(name))
		return lower, upper
	}
	if !lower.stated() {
		lower = zero
	}
	return lower, upper
}
