// Package model reads MPS, LP and OPB. A proof about an SMT-LIB script does not rest on it.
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
	// each column, in order, and then the same for the sum of each row, and then
	// the term of each of the Conditions.
	Assertions []term.Term

	// Conditions holds what is no bound. A model with any is no mere MIP.
	Conditions []Condition

	// Warnings names each place where solvers would read the file differently.
	Warnings []*text.Error

	// Format2 names the first thing in the text that a checker of format 1
	// refuses or reads differently, or is nil.
	Format2 *text.Error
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

// Condition is a constraint of a model that is a disjunction.
type Condition struct {
	Name string // of the row, the set or the column
	Kind ConditionKind
	Line int
	Term term.Term // the assertion that states it
}

// ConditionKind tells the conditions of a model apart.
type ConditionKind uint8

// The kinds of condition.
const (
	ConditionIndicator      ConditionKind = iota // a row holds if a binary column has a certain value
	ConditionSOS1                                // at most one column of a set is not zero
	ConditionSOS2                                // at most two are, and they are neighbours
	ConditionSemiContinuous                      // a column, which may be integer, is zero or within its bounds
)

// String returns "indicator row", "SOS1 set", "SOS2 set" or "semi-continuous column".
func (k ConditionKind) String() string {
	return [...]string{"indicator row", "SOS1 set", "SOS2 set", "semi-continuous column"}[k]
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
