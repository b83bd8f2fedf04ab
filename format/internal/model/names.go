package model

import (
	"bytes"
	"fmt"
	"unicode"

	"github.com/linproof/linproof/format/internal/text"
)

// ascii changes the case of no other letter, since Unicode would make the keyword bin of the name BİN.
var ascii = unicode.SpecialCase{{Lo: unicode.MaxASCII + 1, Hi: unicode.MaxRune}}

// doubt is a reading that stands only if no column has the given name, which the end of the file decides.
type doubt struct {
	name, cause string
	at          text.Position
	fatal       bool // or else a warning
}

func (b *builder) doubt(name []byte, fatal bool, at text.Position, cause string, args ...any) {
	b.doubts = append(b.doubts, doubt{string(name), fmt.Sprintf(cause, args...), at, fatal})
}

// column returns the id of a column, which it adds if it is new.
func (b *builder) column(name []byte, at text.Position) uint32 {
	id, added := b.columns.Intern(name)
	if added {
		b.columns.Value(id).at = at
		b.vet(name, at)
	}
	return id
}

// isUnused reports, with a warning, whether a section that should add no column names a new one.
func (b *builder) isUnused(name []byte, at text.Position) bool {
	unused := b.columns.Find(name) == 0
	if unused {
		b.warn(at, "%s is in no row and not in the objective; it is added as a new column", mention(name))
	}
	return unused
}

// vet refuses a name with a character that may have been meant to end it, and warns of any other
// lookalike. A dash ends no name in MPS, nor between brackets.
func (b *builder) vet(name []byte, at text.Position) {
	for c := range text.Lookalikes(name) {
		at := text.Position{Line: at.Line, Column: at.Column + c.Start}
		last := bytes.LastIndexAny(name[:c.Start], "([{}])")
		mayEnd := b.syntax != text.MPS && (last < 0 || nesting(name[last]) < 0)
		if c.Look == text.Unseen || mayEnd && (c.Look == text.Dash || c.Look == text.Operator) {
			b.refuseForGood(at, "%s", c.Refusal())
		}
		b.hasLookalike = true
		b.warn(at, "%v is read as part of the name %s", c, mention(name))
	}
}

// plain returns a name as it looks, without any quotation marks around it.
func plain(name []byte) string {
	var out []byte
	copied := 0
	for c := range text.Lookalikes(name) {
		looks := [...]string{text.Dash: "-", text.Operator: string(c.Rune), text.Quote: "'"}[c.Look]
		out, copied = append(append(out, name[copied:c.Start]...), looks...), c.End
	}
	out = bytes.ReplaceAll(append(out, name[copied:]...), []byte(`"`), []byte("'"))
	if last := len(out) - 1; last > 0 && out[0] == '\'' && out[last] == '\'' {
		out = out[1:last]
	}
	return string(out)
}

// settleNames judges what had to wait until all the columns were known.
func (b *builder) settleNames() {
	for _, d := range b.doubts {
		if isColumn := b.columns.Find([]byte(d.name)) != 0; isColumn && d.fatal {
			b.refuse(d.at, "%s", d.cause)
		} else if isColumn {
			b.warn(d.at, "%s", d.cause)
		}
	}
	seen := map[string][]byte{}
	for id := uint32(1); b.hasLookalike && int(id) < b.columns.Len(); id++ {
		name := b.columns.Name(id)
		if twin, ok := seen[plain(name)]; ok && text.Note(name)+text.Note(twin) != "" {
			b.refuse(b.columns.Value(id).at, "%s and %s may be one column or two; spell them alike, or plainly apart%s%s",
				mention(twin), mention(name), text.Note(twin), text.Note(name))
		}
		seen[plain(name)] = name
	}
}

func mention(chars []byte) string { return text.Mention(string(chars)) }
