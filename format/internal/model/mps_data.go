package model

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// data reads the fields of a data line. fixed says how they were split, and
// final that no other split is left to try.
func (r *mpsReader) data(fixed, final bool) error {
	switch r.section {
	case mpsName:
		if r.Name == "" && len(r.fields) == 1 {
			r.Name = string(r.field(0))
			return nil
		}
	case mpsSense:
		return r.sense()
	case mpsObjectiveName:
		if len(r.fields) > 1 || r.hasRows {
			return r.fail(r.at(0), "OBJNAME takes one name, and comes before ROWS")
		}
		r.objectiveName = string(r.field(0))
		return nil
	case mpsRows:
		return r.row()
	case mpsColumns:
		return r.coefficients(fixed)
	case mpsRightSides, mpsRanges:
		return r.sides()
	case mpsBounds:
		return r.columnBound(final)
	}
	return r.fail(r.at(0), "expected a section such as ROWS, found %s", r.mention(0))
}

func (r *mpsReader) sense() error {
	if len(r.fields) == 1 {
		switch word := r.upper(0); word {
		case "MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE":
			r.Maximize = word[1] == 'A'
			return nil
		}
	}
	return r.fail(r.at(0), "OBJSENSE takes MIN or MAX")
}

func (r *mpsReader) row() error {
	if len(r.fields) != 2 {
		return r.fail(r.at(0), "expected a row's type and its name")
	}
	var row mpsRow
	switch r.upper(0) {
	case "N":
	case "L":
		row.relation = term.OpLe
	case "G":
		row.relation = term.OpGe
	case "E":
		row.relation = term.OpEq
	default:
		return r.fail(r.at(0), "the type of a row is N, L, G or E, not %s", r.mention(0))
	}
	id, added := r.rowNames.Intern(r.field(1))
	if !added {
		return r.fail(r.at(1), "the row %s is declared twice", r.mention(1))
	}
	name := string(r.field(1))
	if row.relation == 0 && !r.hasObjective && (r.objectiveName == "" || r.objectiveName == name) {
		r.hasObjective, r.rows[objectiveRow] = true, rowDraft{name: name, line: r.lines.number}
	} else if row.index = r.addRow(name, r.lines.number); row.relation == 0 {
		r.warn(r.at(1), "the N row %s is not the objective, and constrains nothing", r.mention(1))
	}
	*r.rowNames.Value(id) = row
	return nil
}

type mpsPair struct {
	row   *mpsRow
	value limit
}

// pairs reads the one or two rows and values that start at field first.
func (r *mpsReader) pairs(first int, into []mpsPair) ([]mpsPair, error) {
	if n := len(r.fields) - first; n != 2 && n != 4 {
		return nil, r.fail(r.at(0), "expected a name, then one or two pairs of a row and a number")
	}
	for i := first; i < len(r.fields); i += 2 {
		id := r.rowNames.Find(r.field(i))
		if id == 0 {
			return nil, r.fail(r.at(i), "the row %s is not declared", r.mention(i))
		}
		value, err := r.number(i + 1)
		if err != nil {
			return nil, err
		}
		into = append(into, mpsPair{r.rowNames.Value(id), value})
	}
	return into, nil
}

func (r *mpsReader) number(i int) (limit, error) {
	l, err := parseLimit(term.AccountOf(r.Terms), r.field(i))
	if l.at = r.at(i); err != nil {
		return l, r.fail(l.at, "%v", err)
	}
	return l, nil
}

func (r *mpsReader) coefficients(fixed bool) error {
	if n := len(r.fields); n >= 2 && r.line[r.fields[n-2].start] == '\'' && bytes.EqualFold(r.field(n-2), []byte("'MARKER'")) {
		return r.marker(n - 1)
	}
	first := 1
	if fixed && r.fields[0].start >= 14 && r.current != 0 {
		first = 0 // a blank name continues the column
	}
	pairs, err := r.pairs(first, make([]mpsPair, 0, 2))
	if err != nil {
		return err
	}
	for _, p := range pairs {
		if _, err := r.asCoefficient(p.value); err != nil {
			return err
		}
	}
	if first == 1 && (r.current == 0 || !bytes.Equal(r.columns.Name(r.current), r.field(0))) {
		r.current = r.column(r.field(0), r.at(0))
	}
	if c := r.columns.Value(r.current); r.inMarkers {
		c.integer, c.marked = true, true
	}
	for _, p := range pairs {
		r.addEntry(p.row.index, r.current, p.value.value)
	}
	return nil
}

func (r *mpsReader) marker(i int) error {
	switch word := r.upper(i); word {
	case "'INTORG'", "'INTEND'":
		r.inMarkers = word == "'INTORG'"
		return nil
	case "'SOSORG'", "'SOSEND'":
		return r.fail(r.at(i), "SOS constraints are not supported (marker %s)", word)
	}
	return r.fail(r.at(i), "unknown marker %s", text.Printable(string(r.field(i))))
}

// inFirstVector reports whether field i names the first vector of the section.
// The others are alternatives to it.
func (r *mpsReader) inFirstVector(i int) bool {
	first := &r.vectors[r.section]
	if *first == "" {
		*first = string(r.field(i))
	}
	if *first != string(r.field(i)) {
		r.warn(r.at(i), "only the first vector of %s, %s, is read, and not %s", r.title, text.Mention(*first), r.mention(i))
		return false
	}
	return true
}

// sides reads a line of RHS or RANGES, where the vector's name may be missing.
func (r *mpsReader) sides() error {
	first := len(r.fields) % 2
	pairs, err := r.pairs(first, make([]mpsPair, 0, 2))
	if err != nil || first == 1 && !r.inFirstVector(0) {
		return err
	}
	for _, p := range pairs {
		switch {
		case r.section == mpsRightSides:
			r.restate(&p.row.side, p.value)
		case p.row.relation == 0:
			r.warn(p.value.at, "a range on an N row constrains nothing")
		default:
			r.restate(&p.row.width, p.value)
		}
	}
	return nil
}

func (r *mpsReader) columnBound(final bool) (err error) {
	kind, last := r.upper(0), len(r.fields)-1
	name := last - 1
	switch kind {
	case "UP", "LO", "FX", "LI", "UI":
	case "FR", "MI", "PL", "BV":
		// These need no value, but some writers give one.
		if last == 1 || last == 2 && (r.columns.Find(r.field(2)) != 0 || r.columns.Find(r.field(1)) == 0) {
			name = last
		}
	case "SC", "SI":
		return r.fail(r.at(0), "semi-continuous columns are not supported (bound type %s)", kind)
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
	if id == 0 && !final {
		return r.fail(r.at(name), "the column %s is not declared", r.mention(name))
	}
	if name == 2 && !r.inFirstVector(1) {
		return nil
	}
	if id == 0 {
		id = r.listedColumn(r.field(name), r.at(name))
	}
	r.applyBound(r.columns.Value(id), kind, value)
	return nil
}

func (r *mpsReader) applyBound(c *columnDraft, kind string, value limit) {
	c.integer = c.integer || kind == "LI" || kind == "UI" || kind == "BV"
	infinity := limit{infinite: 1, at: r.at(0)}
	switch kind {
	case "UP", "UI":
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
