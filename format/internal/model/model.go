package model

import (
	"github.com/linproof/linproof/format/internal/number"
	"github.com/linproof/linproof/format/internal/term"
	"github.com/linproof/linproof/format/internal/text"
)

// Model is a linear or mixed-integer program, as read from MPS, LP or OPB.
//
// The sum of a row is an OpSum of columns, each at most once and with a
// coefficient that is not zero; it may be empty. Objective is such a sum too,
// followed, if its constant c is not zero, by the pair c, 1. The terms of the
// columns are consecutive.
type Model struct {
	Name      string
	Terms     *term.Terms
	Columns   []Column
	Rows      []Row
	Objective term.Term
	Maximize  bool

	// Assertions holds (>= x lower) and (<= x upper) for each finite bound of
	// each column, in order, and then the same for the sum of each row.
	Assertions []term.Term

	// Warnings names each place where solvers would read the file differently.
	Warnings []*text.Error
}

// Column is a variable of a model.
type Column struct {
	Name         string
	Term         term.Term // a symbol, of sort Int if Integer is set
	Integer      bool
	Lower, Upper Bound
}

// Row is a constraint of a model.
type Row struct {
	Name         string
	Line         int
	Term         term.Term // the sum
	Lower, Upper Bound
}

// Bound is one side of a column or row. The zero Bound is infinite.
type Bound struct {
	Value number.Number
	Lit   term.Lit // the assertion that states it
	Line  int      // where it is stated; for a default, where the column first appears
}

// Finite reports whether b bounds anything.
func (b Bound) Finite() bool { return b.Lit != 0 }

// ColumnOf returns the index of the column whose symbol is t, or -1.
func (m *Model) ColumnOf(t term.Term) int {
	if len(m.Columns) == 0 || t < m.Columns[0].Term || int(t-m.Columns[0].Term) >= len(m.Columns) {
		return -1
	}
	return int(t - m.Columns[0].Term)
}
