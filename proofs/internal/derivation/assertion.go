package derivation

import (
	"github.com/linproof/linproof/format"
)

// Origin tells where an assertion comes from.
type Origin uint8

// The origins.
const (
	Asserted Origin = iota
	Assumed
	Attained // an earlier objective of the question is at its optimum
	ColumnBound
	RowBound
	Condition // of a model
)

// An Assertion is something that the source says: an assert, an assumption, one side of a column or
// row, or a condition.
type Assertion struct {
	Origin Origin
	Kind   format.ConditionKind // of a Condition
	Term   format.Term
	Lit    format.Lit
	Name   string          // the user's name for it, or for its row or column; may be empty
	Pos    format.Position // of its command; a model gives only the line
	Index  int             // of the row, column or condition
	Upper  bool            // it is that row's or column's upper bound
	Scoped bool            // it is under a push, or is an assumption

	previous *Assertion
}

// Noun says what sort of thing the assertion is or bounds, such as "assumption", "row" or "SOS1 set".
func (a *Assertion) Noun() string {
	if a.Origin == Condition {
		return a.Kind.String()
	}
	return [...]string{"assertion", "assumption", "earlier optimum", "column", "row"}[a.Origin]
}

// Side is "lower" or "upper" for a bound of a row or column, and otherwise empty.
func (a *Assertion) Side() string {
	switch {
	case a.Origin != ColumnBound && a.Origin != RowBound:
		return ""
	case a.Upper:
		return "upper"
	}
	return "lower"
}
