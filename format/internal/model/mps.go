package model

import (
	"bytes"
	"io"
	"strings"

	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

type mpsSection uint8

const (
	mpsStart mpsSection = iota
	mpsName
	mpsSense
	mpsObjectiveName
	mpsRows
	mpsColumns
	mpsRightSides
	mpsRanges
	mpsBounds
	mpsRefused // may only be empty
	mpsEnd
)

// mpsReader reads MPS a line at a time.
//
// A data line is first split at blanks. If those fields make no sense and the
// line fits the fixed columns, it is split at the columns, and from then on
// that split is tried first. A handler changes nothing unless it succeeds.
type mpsReader struct {
	*builder
	lines   *lineReader
	line    []byte
	fields  []mpsField
	section mpsSection
	title   string // of the section
	fixed   bool

	rowNames      table.Names[mpsRow]
	objectiveName string // from OBJNAME
	hasRows       bool
	hasObjective  bool
	current       uint32 // the column of the last line of COLUMNS
	inMarkers     bool
	ended         bool
	skipping      bool                  // text after ENDATA has been reported
	vectors       [mpsBounds + 1]string // the first name of a vector in each section
}

// mpsField is line[start:end].
type mpsField struct{ start, end int }

type mpsRow struct {
	index       uint32
	relation    term.Op // or 0 for an N row
	side, width uint32  // in modelBuilder.limits
}

// mpsFields is one more than a data line can have.
const mpsFields = 7

func readMPS(b *builder, lines *lineReader) error {
	b.warnRepeats = true
	r := &mpsReader{builder: b, lines: lines, rowNames: table.NewNames[mpsRow]()}
	for {
		var err error
		if r.line, err = lines.next(); err == io.EOF {
			return r.complete()
		}
		if err == nil {
			err = r.readLine()
		}
		if err != nil {
			return err
		}
	}
}

func (r *mpsReader) field(i int) []byte { return r.line[r.fields[i].start:r.fields[i].end] }

func (r *mpsReader) at(i int) text.Position {
	return text.Position{Line: r.lines.number, Column: r.fields[i].start + 1}
}

func (r *mpsReader) upper(i int) string { return strings.ToUpper(string(r.field(i))) }

func (r *mpsReader) mention(i int) string { return text.Mention(string(r.field(i))) }

func (r *mpsReader) readLine() error {
	if r.splitAtBlanks(); len(r.fields) == 0 || r.line[0] == '*' {
		return nil
	}
	unindented := r.fields[0].start == 0
	if unindented || len(r.fields) == 1 || r.section == mpsStart {
		// Data may start in the first column too, but then has more fields.
		section := mpsSectionOf(r.upper(0))
		if section != mpsStart && (len(r.fields) <= 2 || r.section == mpsStart || section == mpsRefused && unindented) {
			return r.header(section)
		}
	}
	switch {
	case r.section == mpsRefused:
		return r.refuseSection()
	case r.ended:
		return r.skipTrailer()
	case r.section == mpsStart:
		return r.fail(r.at(0), "not an MPS file: expected NAME or ROWS, found %s", r.mention(0))
	case unindented && len(r.fields) == 1 && r.section != mpsSense && r.section != mpsObjectiveName:
		return r.fail(r.at(0), "unknown section %s", r.mention(0))
	}
	if r.fixed && r.splitAtColumns() {
		if r.data(true, false) == nil {
			return nil
		}
		r.splitAtBlanks()
	}
	if r.data(false, false) == nil {
		return nil
	}
	if r.splitAtColumns() && r.data(true, false) == nil {
		r.fixed = true
		return nil
	}
	r.splitAtBlanks()
	return r.data(false, true)
}

func (r *mpsReader) splitAtBlanks() {
	line, fields := r.line, r.fields[:0]
	for i := 0; len(fields) < mpsFields; {
		for i < len(line) && line[i] <= ' ' && text.IsBlank(line[i]) {
			i++
		}
		if i == len(line) {
			break
		}
		start := i
		for i < len(line) && (line[i] > ' ' || !text.IsBlank(line[i])) {
			i++
		}
		fields = append(fields, mpsField{start, i})
	}
	r.fields = fields
	r.dropComment()
}

// splitAtColumns takes the fixed fields that are not blank, if nothing lies
// between them. Columns 73 to 80 may hold a card's number.
func (r *mpsReader) splitAtColumns() bool {
	var fields []mpsField
	end := 0
	for _, f := range [...]mpsField{{1, 3}, {4, 12}, {14, 22}, {24, 36}, {39, 47}, {49, 61}, {72, 80}, {len(r.line), len(r.line)}} {
		f = mpsField{max(end, min(f.start, len(r.line))), min(f.end, len(r.line))}
		gap := bytes.TrimLeft(r.line[end:f.start], " ")
		if len(gap) > 0 {
			return false
		}
		end = f.end
		text := bytes.TrimLeft(r.line[f.start:f.end], " ")
		if start := f.end - len(text); len(text) > 0 && start < 72 {
			fields = append(fields, mpsField{start, start + len(bytes.TrimRight(text, " "))})
		}
		if len(fields) > 2 && r.isComment(r.line[fields[len(fields)-1].start:fields[len(fields)-1].end]) {
			fields = fields[:len(fields)-1]
			break
		}
	}
	if len(fields) == 0 || bytes.IndexByte(r.line, '\t') >= 0 {
		return false
	}
	r.fields = fields
	return true
}

// dropComment cuts off the fields from a comment on. Only the third or a later
// field starts one, or the second of a header.
func (r *mpsReader) dropComment() {
	for i := 1; i < len(r.fields); i++ {
		if r.isComment(r.field(i)) && (i > 1 || r.fields[0].start == 0 && mpsSectionOf(r.upper(0)) > mpsObjectiveName) {
			r.fields = r.fields[:i]
		}
	}
}

func (r *mpsReader) isComment(field []byte) bool {
	return (field[0] == '$' || field[0] == '*') && !r.isKnown(field)
}

func (r *mpsReader) isKnown(name []byte) bool {
	return r.section > mpsRows && (r.rowNames.Find(name) != 0 || r.columns.Find(name) != 0)
}

// mpsSectionOf returns mpsStart for a word that starts no section.
func mpsSectionOf(word string) mpsSection {
	switch word {
	case "NAME":
		return mpsName
	case "OBJSENSE", "OBJSENS", "OBJSENCE":
		return mpsSense
	case "OBJNAME":
		return mpsObjectiveName
	case "ROWS", "LAZYCONS", "DELAYEDROWS", "USERCUTS", "MODELCUTS":
		return mpsRows
	case "COLUMNS":
		return mpsColumns
	case "RHS":
		return mpsRightSides
	case "RANGES":
		return mpsRanges
	case "BOUNDS":
		return mpsBounds
	case "ENDATA":
		return mpsEnd
	}
	if mpsRefusal(word) != "" {
		return mpsRefused
	}
	return mpsStart
}

func mpsRefusal(section string) string {
	switch section {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return "quadratic terms"
	case "SOS", "SETS":
		return "SOS constraints"
	case "INDICATORS":
		return "indicator constraints"
	case "CSECTION":
		return "cones"
	case "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON":
		return "general and piecewise-linear constraints"
	}
	return ""
}

func (r *mpsReader) header(section mpsSection) error {
	if r.ended && section != mpsRefused {
		return r.skipTrailer()
	}
	r.section, r.title = section, r.upper(0)
	r.hasRows = r.hasRows || section == mpsRows
	r.ended = r.ended || section == mpsEnd
	switch {
	case r.title == "USERCUTS" || r.title == "MODELCUTS":
		r.warn(r.at(0), "the cuts of %s are read as ordinary rows", r.title)
	case len(r.fields) == 1, section == mpsRefused && len(r.fields) == 2 && r.isKnown(r.field(1)):
	case section == mpsRefused: // or data whose first name is that of the section, which must not be dropped
		return r.refuseSection()
	case section == mpsName:
		r.Name = string(r.field(1))
	case section == mpsSense || section == mpsObjectiveName:
		r.fields = r.fields[:copy(r.fields, r.fields[1:])]
		return r.data(false, true)
	default:
		r.warn(r.at(1), "%s after %s is not read", r.mention(1), r.title)
	}
	return nil
}

func (r *mpsReader) refuseSection() error {
	return r.fail(r.at(0), "%s are not supported (section %s)", mpsRefusal(r.title), r.title)
}

// skipTrailer passes a line after ENDATA. Reading goes on, because some files
// keep their quadratic part there.
func (r *mpsReader) skipTrailer() error {
	if !r.skipping {
		r.warn(r.at(0), "the text after ENDATA is not read")
	}
	r.section, r.skipping = mpsEnd, true
	return nil
}

// complete turns right-hand sides and ranges into the bounds of the rows.
func (r *mpsReader) complete() (err error) {
	switch {
	case r.section == mpsStart:
		return r.fail(r.lines.last(), "not an MPS file: it has no sections")
	case !r.ended:
		return r.fail(r.lines.last(), "the file is cut off: it has no ENDATA")
	case !r.hasRows:
		return r.fail(r.lines.last(), "not an MPS model: it has no ROWS section")
	case r.objectiveName != "" && !r.hasObjective:
		return r.fail(r.lines.last(), "OBJNAME names %s, which is not an N row", text.Mention(r.objectiveName))
	}
	for i := 1; i < r.rowNames.Len() && err == nil; i++ {
		row := r.rowNames.Value(uint32(i))
		if row.index == objectiveRow {
			r.constant, err = r.asCoefficient(r.limits.at(row.side).negated())
		} else if row.relation != 0 {
			err = r.boundRow(&r.rows[row.index], row)
		}
	}
	return err
}

func (r *mpsReader) boundRow(draft *rowDraft, row *mpsRow) error {
	side, width, relation := r.asLimit(r.limits.at(row.side)), r.asLimit(r.limits.at(row.width)), row.relation
	if !side.stated() {
		side.at = text.Position{Line: draft.line, Column: 1}
	}
	if !width.stated() {
		r.relate(&draft.interval, relation, side)
		return nil
	}
	if side.infinite != 0 {
		return r.fail(width.at, "%s has a range, but an infinite right-hand side", text.Mention(draft.name))
	}
	negative := width.infinite < 0 || width.value.Sign() < 0
	if negative {
		width = width.negated()
	}
	if relation == term.OpLe || relation == term.OpEq && negative {
		draft.lower, draft.upper = r.limits.add(width.negated().plus(side.value)), r.limits.add(side)
	} else {
		draft.lower, draft.upper = r.limits.add(side), r.limits.add(width.plus(side.value))
	}
	return nil
}
