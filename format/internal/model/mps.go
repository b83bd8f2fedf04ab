package model

import (
	"cmp"
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/number"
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
// A data line is first split at blanks. If those fields make no sense and the line fits the fixed columns, it is split
// at the columns, and from then on that split is tried first. A handler changes nothing unless it succeeds.
type mpsReader struct {
	*builder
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
	side, width limit
}

func readMPS(b *builder) error {
	r := &mpsReader{builder: b, rowNames: table.NewNames[mpsRow]()}
	err := text.Catch(func() {
		for line, more := r.lines.next(); more; line, more = r.lines.next() {
			r.line = line
			r.readLine()
			r.line = nil
		}
		r.complete()
	})
	return annotate(err, r.line, "")
}

func (r *mpsReader) readLine() {
	if r.splitAtBlanks(); len(r.fields) == 0 || r.line[0] == '*' {
		if r.section < mpsRows && strings.HasPrefix(strings.ToUpperSpecial(ascii, strings.ReplaceAll(string(r.line), " ", "")), "*SENSE:MAX") {
			r.maximum = r.at(0)
		}
		return
	}
	unindented := r.fields[0].start == 0
	if unindented || len(r.fields) == 1 || r.section == mpsStart {
		// Data may start in the first column too, but then has more fields.
		section := mpsSectionOf(r.upper(0))
		if r.ended && section != mpsStart && !section.isLate() && len(r.fields) <= 2 {
			r.section = mpsEnd
		} else if section != mpsStart && (len(r.fields) <= 2 || r.section == mpsStart || section.isLate() && unindented) && !r.isData() {
			r.header(section)
			return
		}
	}
	switch {
	case r.section == mpsRefused:
		r.refuse(r.at(0), "quadratic terms, cones, SETS and general constraints are not supported (section %s)", r.title)
	case r.ended && r.section != mpsEnd:
		r.refuse(r.at(0), "the section %s comes after ENDATA", r.title)
	case r.ended:
		// Reading goes on, because some files keep their quadratic part after ENDATA.
		if !r.skipping {
			r.warn(r.at(0), "the text after ENDATA is not read")
		}
		r.skipping = true
		return
	case r.section == mpsStart:
		r.refuse(r.at(0), "not an MPS file: expected NAME or ROWS, found %s", r.mention(0))
	case unindented && len(r.fields) == 1 && r.section != mpsSense && r.section != mpsObjectiveName && r.section != mpsSets:
		r.refuse(r.at(0), "unknown section %s", r.mention(0))
	}
	if r.fixed && r.tryData(true) || r.tryData(false) {
		return
	} else if r.tryData(true) {
		r.fixed = true
	} else {
		r.data(false, true)
	}
}

// tryData reads a data line, if its fields make sense. Otherwise it leaves the line split at blanks.
func (r *mpsReader) tryData(fixed bool) bool {
	if fixed && !r.splitAtColumns() {
		return false
	}
	err := text.Catch(func() { r.data(fixed, false) })
	if r.certain {
		text.Abort(err)
	} else if err != nil {
		r.splitAtBlanks()
	}
	return err == nil
}

// mpsSectionOf returns mpsStart for a word that starts no section.
func mpsSectionOf(word string) mpsSection {
	return mpsSection(max(0, slices.IndexFunc(mpsTitles[:], func(titles []string) bool { return slices.Contains(titles, word) })))
}

var mpsTitles = [...][]string{
	mpsName: {"NAME"}, mpsSense: {"OBJSENSE", "OBJSENS", "OBJSENCE"}, mpsObjectiveName: {"OBJNAME"},
	mpsRows: {"ROWS", "LAZYCONS", "DELAYEDROWS", "USERCUTS", "MODELCUTS"}, mpsColumns: {"COLUMNS"}, mpsRightSides: {"RHS"},
	mpsRanges: {"RANGES"}, mpsBounds: {"BOUNDS"}, mpsIndicators: {"INDICATORS"}, mpsSets: {"SOS"}, mpsEnd: {"ENDATA"},
	mpsRefused: {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SETS", "GENCONS", "PWLOBJ", "PWLNAM", "PWLCON"},
}

// isData reports whether a line that starts like a header is a name and a number instead.
func (r *mpsReader) isData() bool {
	if len(r.fields) != 2 || r.section < mpsColumns || r.section >= mpsRefused || !r.isKnown(r.field(0)) || !r.isNumber(1) {
		return false
	}
	r.extend(r.at(0), "data that starts with "+r.mention(0))
	return true
}

func (r *mpsReader) header(section mpsSection) {
	if r.section == mpsObjectiveName && r.objectiveName == "" && (r.fields[0].start > 0 || section > mpsRows) {
		r.refuse(r.at(0), "%s may start a section or name the objective; put the name on the line of OBJNAME", r.mention(0))
	}
	r.section, r.title, r.hasRows, r.ended = section, r.upper(0), r.hasRows || section == mpsRows, r.ended || section == mpsEnd
	switch {
	case r.title == "USERCUTS" || r.title == "MODELCUTS":
		r.warn(r.at(0), "the cuts of %s are read as ordinary rows", r.title)
	case len(r.fields) == 1, section.isLate() && len(r.fields) == 2 && r.isKnown(r.field(1)):
	case section.isLate():
		r.refuse(r.at(0), "%s may start a section or name a column; indent a line of data", r.mention(0))
	case section == mpsName:
		r.Name = string(r.field(1))
	case section == mpsSense || section == mpsObjectiveName:
		r.fields = r.fields[:copy(r.fields, r.fields[1:])]
		r.data(false, true)
	default:
		r.warn(r.at(1), "%s after %s is not read", r.mention(1), r.title)
	}
}

// complete turns right-hand sides and ranges into the bounds of the rows.
func (r *mpsReader) complete() {
	switch last := lineStart(r.lines.number); {
	case r.section == mpsStart:
		r.refuse(last, "not an MPS file: it has no sections")
	case !r.ended:
		r.refuse(last, "the file is cut off: it has no ENDATA")
	case !r.hasRows:
		r.refuse(last, "not an MPS model: it has no ROWS section")
	case r.objectiveName != "" && !r.hasObjective:
		r.refuse(last, "OBJNAME names %s, which is not an N row", text.Mention(r.objectiveName))
	case r.maximum.Line != 0 && !r.hasSense && !r.reading.Maximize:
		r.warn(r.maximum, "the objective is minimised, though this comment, as PuLP writes it, says to maximise; add OBJSENSE MAX, or give --maximize")
	}
	zero := r.Terms.Number(number.Number{})
	for i := 1; i < r.rowNames.Len(); i++ {
		if row := r.rowNames.Value(uint32(i)); row.index == objectiveRow {
			r.constant = r.asCoefficient(row.side).Neg()
		} else if draft := &r.rows[row.index]; row.relation != 0 {
			r.boundRow(draft, row.relation, cmp.Or(r.asBound(row.side), limitAt(zero, lineStart(draft.line))), r.asBound(row.width))
		}
	}
}

func (r *mpsReader) boundRow(draft *rowDraft, relation term.Op, side, width limit) {
	negative := r.isNegative(width)
	down := relation == term.OpLe || relation == term.OpEq && negative
	if negative != down {
		width = r.negated(width)
	}
	switch {
	case width.x == 0:
		r.relate(&draft.interval, relation, side)
	case side.infinite():
		r.refuse(width.at(), "%s has a range, but an infinite right-hand side", text.Mention(draft.name))
	case down:
		draft.lower, draft.upper = r.plus(width, r.value(side)), side
	default:
		draft.lower, draft.upper = side, r.plus(width, r.value(side))
	}
}
