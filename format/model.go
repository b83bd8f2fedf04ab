package format

import (
	"io"

	"github.com/linproof/linproof/format/internal/model"
)

// Model is a linear or mixed-integer program, as read from MPS, LP or OPB.
type Model = model.Model

// Column is a variable of a model.
type Column = model.Column

// Row is a constraint of a model.
type Row = model.Row

// Bound is one side of a column or row. The zero Bound is infinite.
type Bound = model.Bound

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its
// end, and adds it to terms, which must hold no symbol yet. A fault in the text
// is an [*Error] that names file; an error from in is returned as it is.
func ReadModel(terms *Terms, in io.Reader, syntax Syntax, file string) (*Model, error) {
	return model.ReadModel(terms, in, syntax, file)
}
