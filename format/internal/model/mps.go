package model

import (
	"cmp"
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
	mpsIndicators
	mpsSets
	mpsRefused // may only be empty
	mpsEnd
)

// isLate reports whether some writers put the section after ENDATA, where it must not be skipped.
func (s mpsSection) isLate() bool { return mpsIndicators <= s && s <= mpsRefused }

// mpsReader reads MPS a line at a time.
//
// A data line is first split at blanks. If those fields make no sense and the
// line fits the fixed columns, it is split at the columns, and from then on
// that split is tried first. A handler changes nothing unless it succeeds. A
// fault that no other split can mend goes to builder.stop.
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
	skipping      bool // text after ENDATA has been reported
	vectors       [mpsBounds + 1]mpsVector
	maximum       text.Position // of a comment that says to maximise
	hasSense      bool
	setColumn     int // where the last line that opened a set starts
}

type mpsRow struct {
	index       uint32
	relation    term.Op // or 0 for an N row
	side, width uint32  // in builder.limits
}

func readMPS(b *builder, lines *lineReader) error {
	r := &mpsReader{builder: b, lines: lines, rowNames: table.NewNames[mpsRow]()}
	for {
		var err error
		if r.line, err = lines.next(); err == io.EOF {
			return r.complete()
		}
		if err == nil {
			err = r.readLine()
			if fault, ok := err.(*text.Error); ok && !strings.Contains(fault.Cause, "(U+") {
				fault.Cause += text.Note(r.line)
			}
		}
		if err = cmp.Or(r.err, err); err != nil {
			return err
		}
	}
}

func (r *mpsReader) readLine() error {
	if r.splitAtBlanks(); len(r.fields) == 0 {
		return nil
	} else if r.line[0] == '*' {
		if r.section < mpsRows && strings.HasPrefix(strings.ToUpper(strings.ReplaceAll(string(r.line), " ", "")), "*SENSE:MAX") {
			r.maximum = r.at(0)
		}
		return nil
	}
	unindented := r.fields[0].start == 0
	if unindented || len(r.fields) == 1 || r.section == mpsStart {
		// Data may start in the first column too, but then has more fields.
		section := mpsSectionOf(r.upper(0))
		if section != mpsStart && (len(r.fields) <= 2 || r.section == mpsStart || section.isLate() && unindented) && !r.isData() {
			return r.header(section)
		}
	}
	switch {
	case r.section == mpsRefused:
		return r.refuseSection()
	case r.ended && r.section != mpsEnd:
		return r.fail(r.at(0), "the section %s comes after ENDATA", r.title)
	case r.ended:
		return r.skipTrailer()
	case r.section == mpsStart:
		return r.fail(r.at(0), "not an MPS file: expected NAME or ROWS, found %s", r.mention(0))
	case unindented && len(r.fields) == 1 && r.section != mpsSense && r.section != mpsObjectiveName && r.section != mpsSets:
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
	case "INDICATORS":
		return mpsIndicators
	case "SOS":
		return mpsSets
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
	case "SETS":
		return "sets outside an SOS section"
	case "CSECTION":
		return "cones"
	case "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON":
		return "general and piecewise-linear constraints"
	}
	return ""
}

// isData reports whether a line that starts like a header is a name and a number instead.
func (r *mpsReader) isData() bool {
	if len(r.fields) != 2 || r.section < mpsColumns || r.section >= mpsRefused || !r.isKnown(r.field(0)) || !r.isNumber(1) {
		return false
	}
	r.extend(r.at(0), "data that starts with "+r.mention(0))
	return true
}

func (r *mpsReader) header(section mpsSection) error {
	switch {
	case r.ended && !section.isLate():
		return r.skipTrailer()
	case r.section == mpsObjectiveName && r.objectiveName == "" && (r.fields[0].start > 0 || section > mpsRows):
		return r.fail(r.at(0), "%s may start a section or name the objective; put the name on the line of OBJNAME", r.mention(0))
	}
	r.section, r.title = section, r.upper(0)
	r.hasRows = r.hasRows || section == mpsRows
	r.ended = r.ended || section == mpsEnd
	switch {
	case r.title == "USERCUTS" || r.title == "MODELCUTS":
		r.warn(r.at(0), "the cuts of %s are read as ordinary rows", r.title)
	case len(r.fields) == 1, section.isLate() && len(r.fields) == 2 && r.isKnown(r.field(1)):
	case section == mpsRefused: // or data whose first name is that of the section, which must not be dropped
		return r.refuseSection()
	case section == mpsIndicators || section == mpsSets:
		return r.fail(r.at(0), "%s may start a section or name a column; indent a line of data", r.mention(0))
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
	if r.maximum.Line != 0 && !r.hasSense && !r.reading.Maximize {
		r.warn(r.maximum, "the objective is minimised, though this comment, as PuLP writes it, says to maximise; add OBJSENSE MAX, or give --maximize")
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
