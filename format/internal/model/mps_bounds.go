package model

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
)

func (r *mpsReader) columnBound(final bool) (err error) {
	kind, last := r.upper(0), len(r.fields)-1
	name := last - 1
	switch kind {
	case "UP", "LO", "FX", "LI", "UI", "SC", "SI":
	case "FR", "MI", "PL", "BV":
		// These need no value, but some writers give one.
		if last == 1 || last == 2 && (r.columns.Find(r.field(2)) != 0 || r.columns.Find(r.field(1)) == 0) {
			name = last
		}
	default:
		return r.fail(r.at(0), "unknown bound type %s", r.mention(0))
	}
	if name != 1 && name != 2 {
		return r.fail(r.at(0), "expected a bound's type, a vector's name, a column and a number")
	}
	var value limit
	if name < last {
		if value, err = r.number(last); err != nil {
			return err
		}
	}
	id := r.columns.Find(r.field(name))
	if last == 2 && r.boundInDoubt(name) {
		r.stop(r.at(2), "%s may be a column or a value; give the vector's name, the column and the value", r.mention(2))
	}
	if id == 0 && !final {
		return r.fail(r.at(name), "the column %s is not declared", r.mention(name))
	}
	if !r.inFirstVector(name == 2, 1) {
		return nil
	}
	if id == 0 {
		id, err = r.listedColumn(r.field(name), r.at(name))
		r.keep(err)
	}
	defer r.checkRestated(r.replaced)
	r.applyBound(r.columns.Value(id), kind, value)
	return nil
}

// boundInDoubt reports whether a bound of three fields, whose column is taken to be the given one,
// has a second reading because a column is named like a number.
func (r *mpsReader) boundInDoubt(name int) bool {
	if r.columns.Find(r.field(2)) == 0 || !r.isNumber(2) {
		return false
	}
	if isColumn := r.columns.Find(r.field(1)) != 0; name == 1 || !isColumn {
		return name == 1 && !isColumn
	}
	return r.vectors[mpsBounds].first != string(r.field(1)) && (r.fields[1].start != 4 || r.fields[2].start != 14)
}

func (r *mpsReader) applyBound(c *columnDraft, kind string, value limit) {
	c.integer = c.integer || kind == "LI" || kind == "UI" || kind == "BV" || kind == "SI"
	infinity := limit{infinite: 1, at: r.at(0)}
	switch kind {
	case "UP", "UI":
		r.relate(&c.interval, term.OpLe, r.asLimit(value))
	case "SC", "SI":
		if value.infinite == 0 && value.value.IsZero() {
			r.stop(value.at, "a semi-continuous bound of 0 may mean 0 or infinity; write 1e30, or use FX")
		}
		c.semiLine = r.lines.number
		r.relate(&c.interval, term.OpLe, r.asLimit(value))
	case "LO", "LI":
		r.relate(&c.interval, term.OpGe, r.asLimit(value))
	case "FX":
		r.relate(&c.interval, term.OpEq, r.asLimit(value))
	case "BV":
		r.restate(&c.lower, limit{at: r.at(0)})
		r.restate(&c.upper, limit{value: number.Integer(1), at: r.at(0)})
	}
	if kind == "FR" || kind == "MI" {
		r.restate(&c.lower, infinity.negated())
	}
	if kind == "FR" || kind == "PL" {
		r.restate(&c.upper, infinity)
	}
}

// indicator reads a line such as "IF row column 1".
func (r *mpsReader) indicator() error {
	if len(r.fields) != 4 || r.upper(0) != "IF" {
		return r.fail(r.at(0), "expected IF, a row, a column, and 0 or 1")
	}
	row, column := r.rowNames.Value(r.rowNames.Find(r.field(1))), r.columns.Find(r.field(2))
	value, err := r.number(3)
	switch _, guarded := r.guards[row.index]; {
	case err != nil || value.infinite != 0 || !value.value.IsZero() && !value.value.Equal(number.Integer(1)):
		return r.fail(r.at(3), "an indicator's value is 0 or 1")
	case row.relation == 0 || guarded:
		return r.fail(r.at(1), "%s is not an L, G or E row that has no indicator yet", r.mention(1))
	case column == 0:
		return r.fail(r.at(2), "the column %s is not declared", r.mention(2))
	}
	r.guards[row.index] = guard{column, !value.value.IsZero(), r.at(2)}
	return nil
}

// setLine reads a line that opens a set, such as "S1 name", or that adds to it, such as "x 2".
func (r *mpsReader) setLine() error {
	if f := r.fields[len(r.fields)-1]; len(r.fields) <= 2 && !r.isNumber(len(r.fields)-1) {
		if colon := f.start + bytes.LastIndexByte(r.line[f.start:f.end], ':'); colon > f.start && colon+1 < f.end {
			r.fields = append(r.fields[:len(r.fields)-1], mpsField{f.start, colon}, mpsField{colon + 1, f.end})
		}
	}
	n := len(r.fields)
	kind, opens := setKindOf(r.field(0))
	adds := len(r.sets) > 0 && (n == 2 || n == 3 && r.sets[len(r.sets)-1].name == string(r.field(0))) &&
		r.columns.Find(r.field(n-2)) != 0 && r.isNumber(n-1)
	switch {
	case adds && opens && r.fields[0].start <= r.setColumn:
		r.stop(r.at(0), "this line may open a set or add to the last one; indent the members further than their set")
	case adds:
		weight, _ := r.number(n - 1)
		r.addMember(r.columns.Find(r.field(n-2)), weight)
	case opens && n <= 4:
		name := ""
		if n > 2 && r.upper(1) == "SOS" && (n > 3 || !r.isNumber(2)) {
			name = string(r.field(2))
		} else if n > 1 {
			name = string(r.field(1))
		}
		r.addSet(name, kind, r.at(0))
		r.setColumn = r.fields[0].start
	default:
		return r.fail(r.at(0), "expected S1 or S2 and the name of a set, or then a declared column and its weight")
	}
	return nil
}
