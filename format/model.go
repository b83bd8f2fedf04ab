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

// Condition is a constraint of a model that is a disjunction.
type Condition = model.Condition

// ConditionKind tells the conditions of a model apart.
type ConditionKind = model.ConditionKind

// The kinds of condition.
const (
	ConditionIndicator      = model.ConditionIndicator      // a row holds if a binary column has a certain value
	ConditionSOS1           = model.ConditionSOS1           // at most one column of a set is not zero
	ConditionSOS2           = model.ConditionSOS2           // at most two are, and they are neighbours
	ConditionSemiContinuous = model.ConditionSemiContinuous // a column, which may be integer, is zero or within its bounds
)

// Reading holds the choices that change what a model means. The zero Reading takes it as written.
type Reading = model.Reading

// Bound is one side of a column or row. The zero Bound is infinite.
type Bound = model.Bound

// ReadModel reads a whole model in MPS, LP or OPB from the UTF-8 text in, to its
// end, and adds it to terms, which must hold no symbol yet. A fault in the text
// is an [*Error] that names file; an error from in is returned as it is.
func ReadModel(terms *Terms, in io.Reader, syntax Syntax, file string) (*Model, error) {
	return Reading{}.ReadModel(terms, in, syntax, file)
}
