package model

import (
	"bytes"

	"github.com/linproof/linproof/format/internal/text"
)

// doubt is a reading that stands only if no column has the given name, which the end of the file
// decides.
type doubt struct {
	name  string
	fault *text.Error
	fatal bool // or else a warning
}

func (b *builder) doubt(name []byte, fatal bool, at text.Position, cause string, args ...any) {
	b.doubts = append(b.doubts, doubt{string(name), text.ErrorAt(b.file, at, cause, args...), fatal})
}

// column returns the id of a column, which it adds if it is new.
func (b *builder) column(name []byte, at text.Position) (uint32, error) {
	id, added := b.columns.Intern(name)
	if !added {
		return id, nil
	}
	b.columns.Value(id).at = at
	return id, b.vet(name, at)
}

const unusedColumn = "%s is in no row and not in the objective; it is added as a new column"

// listedColumn is column for a section that should add none.
func (b *builder) listedColumn(name []byte, at text.Position) (uint32, error) {
	if b.columns.Find(name) == 0 {
		b.warn(at, unusedColumn, mention(name))
	}
	return b.column(name, at)
}

// vet refuses a name with a character that may have been meant to end it, and warns of any other
// lookalike. A dash ends no name in MPS, nor between brackets.
func (b *builder) vet(name []byte, at text.Position) error {
	for c := range text.Lookalikes(name) {
		at := text.Position{Line: at.Line, Column: at.Column + c.Start}
		if c.Look == text.Unseen || (c.Look == text.Dash || c.Look == text.Operator) && b.syntax != text.MPS && !inBrackets(name, c.Start) {
			return b.fail(at, "%s", c.Refusal())
		}
		b.hasLookalike = true
		b.warn(at, "%v is read as part of the name %s", c, mention(name))
	}
	return nil
}

// inBrackets reports whether the last bracket before name[i] is an opening one.
func inBrackets(name []byte, i int) bool {
	last := bytes.LastIndexAny(name[:i], "([{}])")
	return last >= 0 && classes[name[last]]&opening != 0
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
func (b *builder) settleNames() error {
	for _, d := range b.doubts {
		if b.columns.Find([]byte(d.name)) == 0 {
			continue
		} else if d.fatal {
			return d.fault
		}
		b.warn(text.Position{Line: d.fault.Line, Column: d.fault.Column}, "%s", d.fault.Cause)
	}
	seen := map[string][]byte{}
	for id := uint32(1); b.hasLookalike && int(id) < b.columns.Len(); id++ {
		name := b.columns.Name(id)
		if twin, ok := seen[plain(name)]; ok && text.Note(name)+text.Note(twin) != "" {
			return b.fail(b.columns.Value(id).at, "%s and %s may be one column or two; spell them alike, or plainly apart%s%s",
				mention(twin), mention(name), text.Note(twin), text.Note(name))
		}
		seen[plain(name)] = name
	}
	return nil
}

func mention(chars []byte) string { return text.Mention(string(chars)) }
