package model

import (
	"bytes"
	"slices"
	"strings"

	"github.com/linproof/linproof/format/internal/text"
)

type lpSection uint8

const (
	lpStart lpSection = iota
	lpMinimize
	lpMaximize
	lpConstraints
	lpCuts
	lpBounds
	lpGenerals // this and the next two are lists of names
	lpBinaries
	lpSemiContinuous
	lpSOS
	lpNonlinear // may only be empty
	lpEnd
)

func (s lpSection) isList() bool { return lpGenerals <= s && s <= lpSemiContinuous }

// lpSectionOf returns lpStart for words that open no section.
func lpSectionOf(words string) lpSection {
	words = strings.ToLowerSpecial(ascii, words)
	return lpSection(max(0, slices.IndexFunc(lpKeywords[:], func(keywords []string) bool { return slices.Contains(keywords, words) })))
}

var lpKeywords = [...][]string{
	lpMinimize: {"min", "minimize", "minimise", "minimum"}, lpMaximize: {"max", "maximize", "maximise", "maximum"},
	lpConstraints: {"subject to", "such that", "st", "s.t.", "st.", "s.t", "lazy constraints"}, lpCuts: {"user cuts"},
	lpBounds: {"bound", "bounds"}, lpGenerals: {"gen", "general", "generals", "int", "integer", "integers"},
	lpBinaries: {"bin", "binary", "binaries"}, lpSemiContinuous: {"semi", "semis", "semi - continuous"}, lpSOS: {"sos", "sos1", "sos2"},
	lpNonlinear: {"general constraints", "general constraint", "pwl", "pwlobj", "gencons"}, lpEnd: {"end"},
}

var lpFirstWords = [...]string{"subject", "such", "lazy", "user", "semi", "general"} // of the keywords that have several

// mayBeKeyword quickly rules out most names.
func mayBeKeyword(name []byte) bool {
	return len(name) >= len("st") && len(name) <= len("binaries") && (!text.IsDigit(name[len(name)-1]) || name[1]|0x20 == 'o') &&
		strings.IndexByte("begilmpsu", name[0]|0x20) >= 0
}

// layout is what tells a keyword from a name that is spelled like it.
type layout struct {
	opens     lpSection     // the section that a sectionToken opens,
	length    int           // and the tokens that spell it
	heading   text.Position // of the current section's keyword
	indented  bool          // the line of this section's last statement is
	runOn     bool          // some keyword has not started its line
	settled   int           // the columns from this id on first appear in the last statement
	hasBounds bool
	label     sectionLabel
}

// keywordAt returns the section that the tokens from n places ahead spell, and their number.
func (r *lpReader) keywordAt(n int) (section lpSection, length int) {
	t := r.token
	if n > 0 {
		t = r.peek(n)
	}
	if t.kind != nameToken && (t.kind != labelToken || r.section != lpStart) || !mayBeKeyword(t.text) {
		return lpStart, 0
	}
	words := string(t.text)
	section, length = lpSectionOf(words), 1
	for i := 1; i < 3 && slices.Contains(lpFirstWords[:], strings.ToLowerSpecial(ascii, string(t.text))) && !r.peek(n+i).first; i++ {
		if words += " " + string(r.peek(n+i).text); lpSectionOf(words) != lpStart {
			section, length = lpSectionOf(words), i+1
		}
	}
	return section, length
}

// classify decides whether the current token opens a section, and refuses it if that is in doubt.
// docs/model-formats.md states the same rules in the same order.
func (r *lpReader) classify() {
	section, length := r.keywordAt(0)
	if section == lpStart {
		return
	}
	after, known, deeper := r.peek(1), r.columns.Find(r.text) != 0, r.at.Column > r.heading.Column
	following, _ := r.keywordAt(length)
	alone, fits := r.at.Column == 1 && r.peek(length).first, r.fitsAsName(after)
	beforeRows := following == lpConstraints && r.peek(length).text[0]|0x20 != 'l' // and not lazy ones
	var isName, doubtful bool
	switch onLine := !after.first; {
	case r.section == lpStart:
	case r.last == signToken || r.last == timesToken && !alone:
		return
	case length > 1:
	case known && r.section.isList() && section < lpConstraints:
		return
	case alone:
	case r.last == relationToken || onLine && after.kind == relationToken:
		return
	case !r.first && (r.last == labelToken || r.last == numberToken && r.relations == 0),
		onLine && (after.kind == signToken && section > lpConstraints || r.section == lpBounds && isFree(after)):
		isName = true
	case fits && r.section < lpConstraints && beforeRows && deeper:
		isName = true
		r.extend(r.at, "the column "+mention(r.text)+" at the end of the objective")
	default:
		if isName = known && fits; isName && !r.section.isList() && int(r.columns.Find(r.text)) >= r.settled {
			r.extend(r.at, "the column "+mention(r.text)+" so soon after its first use")
		}
	}
	switch {
	case r.section == lpStart || !isName && !fits && (section != lpEnd || !known || alone):
	case isName && section == lpEnd && after.kind == endToken:
		doubtful = true
	case isName && section == lpBounds && r.section >= lpConstraints && r.section < lpBounds && after.kind == signToken && (r.relations > 0 || r.last == sectionToken):
		doubtful = r.peek(2).kind == numberToken && r.peek(3).kind == relationToken && !(known && deeper && r.first)
	case isName && r.section.isList():
		doubtful = section > lpConstraints && (r.runOn || r.first && !deeper)
	case isName:
		doubtful = section >= lpConstraints && r.relations > 0 && (r.runOn && !r.first || section == r.section && r.first && r.indented && !deeper)
	case section == lpEnd:
		doubtful = after.kind != endToken && (known || r.modelGoesOn())
	case r.section < lpConstraints && beforeRows, section == lpConstraints && r.section == section && length == 1,
		!r.first && !r.runOn && r.at.Line != r.heading.Line && (r.section.isList() || following != lpStart && r.relations > 0):
		doubtful = true
	case r.section < lpConstraints && section == lpConstraints && following == lpStart:
	case alone && (r.indented || r.last == sectionToken && after.at.Column > 1 && after.kind != endToken) && (r.section >= lpConstraints || following == lpStart):
		r.doubt(r.text, false, r.at, "%s is read as a section; indent it to mean the variable", mention(r.text))
	default:
		r.doubt(r.text, true, r.at, twoRoles, mention(r.text))
	}
	if doubtful {
		r.refuse(r.at, twoRoles, mention(r.text))
	} else if !isName {
		r.kind, r.opens, r.length = sectionToken, section, length
	}
}

const twoRoles = "%s may start a section or name a variable; put a section's keyword alone at the start of a line, " +
	"in a spelling that no variable has, or rename the variable"

// fitsAsName reports whether a variable could stand between the last token and the next.
func (r *lpReader) fitsAsName(after token) bool {
	following, _ := r.keywordAt(1)
	switch r.section {
	case lpMinimize, lpMaximize:
		return r.last != nameToken && (after.kind == signToken || after.kind == endToken || following != lpStart)
	case lpConstraints, lpCuts:
		return (r.last != nameToken || r.first) && (after.kind == signToken || after.kind == relationToken) ||
			r.last == numberToken && !r.first && (after.first || following != lpStart)
	case lpBounds:
		return after.kind == relationToken || isFree(after)
	}
	return r.section.isList()
}

// modelGoesOn reads all that follows an End, and reports whether it looks like more of this model.
func (r *lpReader) modelGoesOn() bool {
	first, count, relations, ended := r.peek(1), 0, false, false
	if s, _ := r.keywordAt(1); s == lpMinimize || s == lpMaximize {
		return false
	}
	for rest := r.scanner; rest.kind != endToken; rest.advance() {
		count, relations, ended = count+1, relations || rest.kind == relationToken, bytes.EqualFold(rest.text, []byte("end"))
	}
	r.ahead = []token{first}
	return ended && count > 2 || relations && !r.section.isList()
}

func isFree(t token) bool { return t.kind == nameToken && bytes.EqualFold(t.text, []byte("free")) }

// enter passes a section's keyword.
func (r *lpReader) enter() {
	section, lazy := r.opens, r.text[0]|0x20 == 'l'
	switch {
	case r.section != lpStart && section < lpConstraints:
		r.refuse(r.at, "a model has only one objective, and it comes first")
	case section == lpCuts:
		r.warn(r.at, "user cuts are read as ordinary rows")
	case section == lpEnd && !r.peek(1).first:
		r.advance()
		r.refuse(r.at, "unexpected %s after End", mention(r.text))
	case section == lpEnd && r.peek(1).kind != endToken:
		r.warn(r.peek(1).at, "the text after End is not read")
	}
	r.heading, r.runOn, r.hasBounds = r.at, r.runOn || !r.first, r.hasBounds || section == lpBounds
	r.section, r.relations, r.indented, r.Maximize = section, 0, false, r.Maximize || section == lpMaximize
	r.settled = r.columns.Len()
	for range r.length - 1 {
		r.advance()
	}
	if lazy || section == lpCuts {
		r.skipLevel()
	}
	if r.kind = sectionToken; section != lpEnd {
		r.next()
	}
}

// skipLevel passes the number with which Gurobi says how lazy the rows of a section are.
func (r *lpReader) skipLevel() {
	length := 1
	if string(r.peek(1).text) == "-" && string(r.peek(2).text) == "1" {
		length = 2
	}
	level, after := r.peek(length), r.peek(length+1)
	switch {
	case level.kind != numberToken || level.at.Line != r.at.Line || after.kind == relationToken || after.kind == timesToken:
	case after.first || after.kind == labelToken:
		r.extend(level.at, "a level of laziness")
		for range length {
			r.advance()
		}
	case after.at.Column > level.at.Column+1 && len(level.text) == 1 && level.text[0] <= '3':
		r.refuse(level.at, "%s may be a level of laziness, or start a row; break the line after a level, and before a row", mention(level.text))
	}
}

// sectionLabel is the last label, if it spells a section.
type sectionLabel struct {
	name              string
	at                text.Position
	bounds, loosening bool // it may be the bounds section; as a bound, some row since would allow a negative value
}

// readLabel passes a label, if one is there. No certificate relies on it, so no character is refused.
func (r *lpReader) readLabel() (name string) {
	if r.kind == labelToken {
		for c := range text.Lookalikes(r.text) {
			r.warn(r.at, "%v is read as part of the label %s", c, mention(r.text))
		}
		name = string(r.text)
		r.noteLabel()
		r.examineBrackets(r.text)
		r.next()
	}
	return name
}

func (r *lpReader) noteLabel() {
	if r.kind != labelToken || r.section > lpCuts {
		return
	}
	if r.label = (sectionLabel{}); mayBeKeyword(r.text) || text.Note(r.text) != "" {
		if name := plain(r.text); lpSectionOf(name) != lpStart {
			r.label = sectionLabel{name: name, at: r.at, bounds: lpSectionOf(name) == lpBounds && r.section >= lpConstraints}
		}
	}
}
