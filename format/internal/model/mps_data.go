package model

import (
	"bytes"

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
			r.keep(r.vet(r.field(0), r.at(0)))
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
		return r.rowValues()
	case mpsBounds:
		return r.columnBound(final)
	case mpsIndicators:
		return r.indicator()
	case mpsSets:
		return r.setLine()
	}
	return r.fail(r.at(0), "expected a section such as ROWS, found %s", r.mention(0))
}

func (r *mpsReader) sense() error {
	if len(r.fields) == 1 {
		switch word := r.upper(0); word {
		case "MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE":
			r.Maximize, r.hasSense = word[1] == 'A', true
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
	r.keep(r.vet(r.field(1), r.at(1)))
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
	value term.Term // from numberTerm
	field int       // of the value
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
		value, err := r.numberTerm(r.field(i+1), false, r.at(i+1))
		if err != nil {
			return nil, err
		}
		into = append(into, mpsPair{r.rowNames.Value(id), value, i + 1})
	}
	return into, nil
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
		if err := r.checkCoefficient(p.value, r.at(p.field)); err != nil {
			return err
		}
	}
	if first == 1 && (r.current == 0 || !bytes.Equal(r.columns.Name(r.current), r.field(0))) {
		r.current, err = r.column(r.field(0), r.at(0))
		r.keep(err)
	}
	if c := r.columns.Value(r.current); r.inMarkers {
		c.integer, c.marked = true, true
	}
	for _, p := range pairs {
		r.entries.add(matrixEntry{p.row.index, r.current, p.value})
	}
	return nil
}

func (r *mpsReader) marker(i int) error {
	switch word := r.upper(i); word {
	case "'INTORG'", "'INTEND'":
		r.inMarkers = word == "'INTORG'"
		return nil
	case "'SOSORG'", "'SOSEND'":
		return r.fail(r.at(i), "SOS markers are not supported (%s); list the set in an SOS section", word)
	}
	return r.fail(r.at(i), "unknown marker %s", text.Printable(string(r.field(i))))
}

// mpsVector describes the vectors of RHS, RANGES or BOUNDS so far.
type mpsVector struct {
	first      string // the first name
	blankFirst bool   // a line with no name came before it
	blank      bool   // some line has no name
	skipping   bool   // the last name was not the first
}

// inFirstVector reports whether a line belongs to the first vector of the section. The others are
// alternatives to it. If the line is named, field i holds the name.
func (r *mpsReader) inFirstVector(named bool, i int) bool {
	v := &r.vectors[r.section]
	if !named {
		v.blank, v.blankFirst = true, v.blankFirst || v.first == ""
	} else if v.first == "" {
		v.first = string(r.field(i))
		r.keep(r.vet(r.field(i), r.at(i)))
	} else if v.skipping = v.first != string(r.field(i)); v.skipping {
		r.keep(r.vet(r.field(i), r.at(i)))
		r.warn(r.at(i), "only the first vector of %s, %s, is read, and not %s", r.title, text.Mention(v.first), r.mention(i))
	}
	if v.skipping && (!named || v.blankFirst) {
		r.refuseBlankVector()
	}
	return !v.skipping
}

// checkRestated refuses a value stated twice, if that may be once in each of two vectors.
func (r *mpsReader) checkRestated(replacedBefore int) {
	if v := &r.vectors[r.section]; r.replaced > replacedBefore && v.blank && v.first != "" {
		r.refuseBlankVector()
	}
}

func (r *mpsReader) refuseBlankVector() {
	r.stop(r.at(0), "a line of %s with no vector's name may belong to %s, or to another vector; name the vector on every line",
		r.title, text.Mention(r.vectors[r.section].first))
}

// rowValues reads a line of RHS or RANGES, where the vector's name may be missing.
func (r *mpsReader) rowValues() error {
	first := len(r.fields) % 2
	pairs, err := r.pairs(first, make([]mpsPair, 0, 2))
	if err != nil || !r.inFirstVector(first == 1, 0) {
		return err
	}
	defer r.checkRestated(r.replaced)
	for _, p := range pairs {
		switch value := r.limitOf(p.value, r.at(p.field)); {
		case r.section == mpsRightSides:
			r.restate(&p.row.side, value)
		case p.row.relation == 0:
			r.warn(value.at, "a range on an N row constrains nothing")
		default:
			r.restate(&p.row.width, value)
		}
	}
	return nil
}
