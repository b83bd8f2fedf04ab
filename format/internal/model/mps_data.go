package model

import (
	"bytes"
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// data reads the fields of a data line. fixed says how they were split, and final that no other split is left to try.
func (r *mpsReader) data(fixed, final bool) {
	switch one := len(r.fields) == 1; {
	case r.section == mpsColumns:
		r.coefficients(fixed)
	case r.section == mpsRows:
		r.row()
	case r.section == mpsRightSides || r.section == mpsRanges:
		r.rowValues()
	case r.section == mpsBounds:
		r.columnBound(final)
	case r.section == mpsIndicators:
		r.indicator()
	case r.section == mpsSets:
		r.setLine()
	case r.section == mpsSense && one && slices.Contains([]string{"MAX", "MAXIMIZE", "MAXIMISE", "MIN", "MINIMIZE", "MINIMISE"}, r.upper(0)):
		r.Maximize, r.hasSense = r.upper(0)[1] == 'A', true
	case r.section == mpsObjectiveName && one && !r.hasRows:
		r.objectiveName = string(r.field(0))
	case r.section == mpsName && one && r.Name == "":
		r.Name = string(r.field(0))
		r.vet(r.field(0), r.at(0))
	default:
		r.refuse(r.at(0), "%s, found %s", [...]string{mpsName: "expected a section such as ROWS", mpsSense: "OBJSENSE takes MIN or MAX",
			mpsObjectiveName: "OBJNAME takes one name, and comes before ROWS"}[r.section], r.mention(0))
	}
}

func (r *mpsReader) row() {
	kind := strings.IndexByte("nlge", r.field(0)[0]|0x20)
	if len(r.fields) != 2 || len(r.field(0)) != 1 || kind < 0 {
		r.refuse(r.at(0), "expected a row's type, which is N, L, G or E, and its name")
	}
	id, added := r.rowNames.Intern(r.field(1))
	if !added {
		r.refuse(r.at(1), "the row %s is declared twice", r.mention(1))
	}
	r.vet(r.field(1), r.at(1))
	row, name := r.rowNames.Value(id), string(r.field(1))
	row.relation = [...]term.Op{0, term.OpLe, term.OpGe, term.OpEq}[kind]
	if row.relation == 0 && !r.hasObjective && (r.objectiveName == "" || r.objectiveName == name) {
		r.hasObjective, r.rows[objectiveRow] = true, rowDraft{name: name, line: r.lines.number}
	} else if row.index = r.addRow(name, r.lines.number); row.relation == 0 {
		r.warn(r.at(1), "the N row %s is not the objective, and constrains nothing", r.mention(1))
	}
}

type mpsPair struct {
	row   *mpsRow
	value limit
}

// pairs reads the one or two rows and values that start at field first.
func (r *mpsReader) pairs(first int, into []mpsPair) []mpsPair {
	if n := len(r.fields) - first; n != 2 && n != 4 {
		r.refuse(r.at(0), "expected a name, then one or two pairs of a row and a number")
	}
	for i := first; i < len(r.fields); i += 2 {
		id := r.rowNames.Find(r.field(i))
		if id == 0 {
			r.refuse(r.at(i), "the row %s is not declared", r.mention(i))
		}
		into = append(into, mpsPair{r.rowNames.Value(id), r.number(i + 1)})
	}
	return into
}

func (r *mpsReader) coefficients(fixed bool) {
	if n := len(r.fields); n >= 2 && n < mpsFields && r.line[r.fields[n-2].start] == '\'' && r.upper(n-2) == "'MARKER'" {
		if word := r.upper(n - 1); word != "'INTORG'" && word != "'INTEND'" {
			r.refuse(r.at(n-1), "the marker %s is not supported; a set belongs in an SOS section", text.Printable(word))
		}
		r.inMarkers = r.upper(n-1) == "'INTORG'"
		return
	}
	first := 1
	if fixed && r.fields[0].start >= 14 && r.current != 0 {
		first = 0 // a blank name continues the column
	}
	pairs := r.pairs(first, make([]mpsPair, 0, 2))
	for _, p := range pairs {
		r.asCoefficient(p.value)
	}
	if first == 1 && (r.current == 0 || !bytes.Equal(r.columns.Name(r.current), r.field(0))) {
		r.current = r.column(r.field(0), r.at(0))
	}
	if c := r.columns.Value(r.current); r.inMarkers {
		c.integer, c.marked = true, true
	}
	for _, p := range pairs {
		r.entries = table.Push(r.entries, matrixEntry{p.row.index, r.current, p.value.x})
	}
}

// mpsVector describes the vectors of RHS, RANGES or BOUNDS so far.
type mpsVector struct {
	first      string // the first name
	blankFirst bool   // a line with no name came before it
	blank      bool   // some line has no name
	skipping   bool   // the last name was not the first
}

// inFirstVector runs read if a line belongs to the first vector of the section. The others are
// alternatives to it. If the line is named, field i holds the name.
func (r *mpsReader) inFirstVector(named bool, i int, read func()) {
	v, replaced := &r.vectors[r.section], r.replaced
	if !named {
		v.blank, v.blankFirst = true, v.blankFirst || v.first == ""
	} else if v.skipping = v.first != string(r.field(i)); v.skipping {
		if r.vet(r.field(i), r.at(i)); v.first == "" {
			v.first, v.skipping = string(r.field(i)), false
		}
	}
	if !v.skipping {
		read()
	} else if named && !v.blankFirst {
		r.warn(r.at(i), "only the first vector of %s, %s, is read, and not %s", r.title, text.Mention(v.first), r.mention(i))
		return
	}
	if v.skipping || r.replaced > replaced && v.blank && v.first != "" {
		r.refuseForGood(r.at(0), "a line of %s with no vector's name may belong to %s, or to another vector; name the vector on every line",
			r.title, text.Mention(v.first))
	}
}

// rowValues reads a line of RHS or RANGES, where the vector's name may be missing.
func (r *mpsReader) rowValues() {
	first := len(r.fields) % 2
	pairs := r.pairs(first, make([]mpsPair, 0, 2))
	r.inFirstVector(first == 1, 0, func() {
		for _, p := range pairs {
			if r.section == mpsRightSides {
				r.restate(&p.row.side, p.value)
			} else if p.row.relation != 0 {
				r.restate(&p.row.width, p.value)
			} else {
				r.warn(p.value.at(), "a range on an N row constrains nothing")
			}
		}
	})
}

func (r *mpsReader) columnBound(final bool) {
	kind, last := r.upper(0), len(r.fields)-1
	name, value := last-1, limit{}
	switch kind {
	case "UP", "LO", "FX", "LI", "UI", "SC", "SI":
	case "FR", "MI", "PL", "BV":
		// These need no value, but some writers give one.
		if last == 1 || last == 2 && (r.isColumn(2) || !r.isColumn(1)) {
			name = last
		}
	default:
		r.refuse(r.at(0), "unknown bound type %s", r.mention(0))
	}
	if name != 1 && name != 2 {
		r.refuse(r.at(0), "expected a bound's type, a vector's name, a column and a number")
	} else if name < last {
		value = r.number(last)
	}
	// A column that is named like a number may give three fields a second reading.
	if last == 2 && r.isColumn(2) && r.isNumber(2) && (name == 2) == r.isColumn(1) &&
		(name == 1 || r.vectors[mpsBounds].first != string(r.field(1)) && (r.fields[1].start != 4 || r.fields[2].start != 14)) {
		r.refuseForGood(r.at(2), "%s may be a column or a value; give the vector's name, the column and the value", r.mention(2))
	}
	id := r.columns.Find(r.field(name))
	if id == 0 && !final {
		r.refuse(r.at(name), "the column %s is not declared", r.mention(name))
	}
	r.inFirstVector(name == 2, 1, func() {
		if id == 0 && r.isUnused(r.field(name), r.at(name)) {
			id = r.column(r.field(name), r.at(name))
		}
		r.applyBound(r.columns.Value(id), kind, value)
	})
}

func (r *mpsReader) applyBound(c *columnDraft, kind string, value limit) {
	c.integer = c.integer || kind == "LI" || kind == "UI" || kind == "BV" || kind == "SI"
	switch kind {
	case "SC", "SI":
		if c.semiLine = r.lines.number; value.finite() && r.value(value).IsZero() {
			r.refuseForGood(value.at(), "a semi-continuous bound of 0 may mean 0 or infinity; write 1e30, or use FX")
		}
		fallthrough
	case "UP", "UI":
		r.restate(&c.upper, r.asBound(value))
	case "LO", "LI":
		r.restate(&c.lower, r.asBound(value))
	case "FX":
		r.relate(&c.interval, term.OpEq, r.asBound(value))
	case "BV":
		r.restate(&c.lower, r.integer(0, r.at(0)))
		r.restate(&c.upper, r.integer(1, r.at(0)))
	case "FR", "MI":
		r.restate(&c.lower, limitAt(minusInfinity, r.at(0)))
	}
	if kind == "FR" || kind == "PL" {
		r.restate(&c.upper, limitAt(plusInfinity, r.at(0)))
	}
}

// indicator reads a line such as "IF row column 1".
func (r *mpsReader) indicator() {
	if len(r.fields) != 4 || r.upper(0) != "IF" || !r.isColumn(2) {
		r.refuse(r.at(0), "expected IF, a row, a declared column, and 0 or 1")
	}
	row := r.rowNames.Value(r.rowNames.Find(r.field(1)))
	if _, guarded := r.guards[row.index]; guarded || row.relation == 0 {
		r.refuse(r.at(1), "%s is not an L, G or E row that has no indicator yet", r.mention(1))
	}
	r.guards[row.index] = guard{r.columns.Find(r.field(2)), r.number(3)}
}

// setLine reads a line that opens a set, such as "S1 name", or that adds to it, such as "x 2" or "x:2".
func (r *mpsReader) setLine() {
	last := len(r.fields) - 1
	if name, weight, _ := bytes.Cut(r.field(last), []byte(":")); len(weight) > 0 && r.columns.Find(name) != 0 && !r.isKnown(r.field(last)) {
		f := r.fields[last]
		r.fields = append(r.fields[:last], mpsField{f.start, f.start + len(name)}, mpsField{f.end - len(weight), f.end})
	}
	n, named := len(r.fields), 1 // the place of a new set's name
	if n > 2 && r.upper(1) == "SOS" && (n > 3 || !r.isNumber(2)) {
		named = 2
	}
	kind, opens := setKindOf(r.field(0))
	adds := len(r.sets) > 0 && (n == 2 || n == 3 && r.sets[len(r.sets)-1].name == string(r.field(0))) && r.isColumn(n-2) && r.isNumber(n-1)
	switch {
	case adds && opens && r.fields[0].start <= r.setColumn:
		r.refuseForGood(r.at(0), "this line may open a set or add to the last one; indent the members further than their set")
	case adds:
		r.addMember(r.columns.Find(r.field(n-2)), r.number(n-1))
	case opens && (n <= named+1 || n == named+2 && r.isNumber(n-1)) && (len(r.sets) == 0 || r.fields[0].start <= r.setColumn):
		name := ""
		if n > named {
			name = string(r.field(named))
		}
		r.addSet(name, kind, r.at(0))
		r.setColumn = r.fields[0].start
	default:
		r.refuse(r.at(0), "expected S1 or S2 and the name of a set, or then a declared column and its weight")
	}
}
