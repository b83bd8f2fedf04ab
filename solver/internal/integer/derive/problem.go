// Package derive lets the integer engines reason without touching the term
// graph or the log. They note splits, cuts and conflicts in a Ledger, and only
// what a finished refutation needs is turned into terms and steps.
package derive

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Problem is a system whose literals are the Facts of a ledger. Its columns
// are forms over those of the problem it was made from, chosen so that a
// primitive form here is a primitive form there: multipliers carry over.
type Problem struct {
	linear.System
	Env    *engine.Env
	Ledger *Ledger

	// Start has a value for each column. It is a hint, and need not be a solution.
	Start []num.Rat

	parent *Problem
	column func(linear.Var) linear.Form
}

// NewProblem returns sys as the first problem of a new ledger. A nil start is the origin.
func NewProblem(env *engine.Env, sys *linear.System, start []num.Rat) *Problem {
	if start == nil {
		start = make([]num.Rat, len(sys.Columns))
	}
	return &Problem{System: *sys, Env: env, Ledger: &Ledger{env: env}, Start: start}
}

// Child returns an empty problem whose column v will be the form column(v) over p's.
func (p *Problem) Child(column func(linear.Var) linear.Form) *Problem {
	return &Problem{Env: p.Env, Ledger: p.Ledger, parent: p, column: column}
}

// Relaxes reports whether point is within every bound, be it whole or not.
func (p *Problem) Relaxes(point []num.Rat) bool {
	for v := range p.Columns {
		if !p.Columns[v].Contains(point[v]) {
			return false
		}
	}
	for r := range p.Rows {
		row := &p.Rows[r]
		if p.Env.Work += int64(4 * len(row.Form)); !row.Contains(row.Form.Eval(point)) {
			return false
		}
	}
	return true
}

// Sorts reports for each column whether it is an integer.
func (p *Problem) Sorts() []bool {
	integer := make([]bool, len(p.Columns))
	for v := range integer {
		integer[v] = p.Columns[v].Integer
	}
	return integer
}

// CoefficientBits returns the length of the largest coefficient.
func (p *Problem) CoefficientBits() int {
	bits := 1
	for i := range p.Rows {
		bits = max(bits, Bits(p.Rows[i].Form))
	}
	return bits
}

// Bits returns the length of the largest coefficient of f.
func Bits(f linear.Form) int {
	bits := 0
	for _, e := range f {
		bits = max(bits, e.Coef.BitLen())
	}
	return bits
}

// expand returns f over the columns of the first problem.
func (p *Problem) expand(f linear.Form) ([]linear.Column, linear.Form) {
	for ; p.parent != nil; p = p.parent {
		var entries []linear.Entry
		for _, outer := range f {
			for _, inner := range p.column(outer.Var) {
				entries = append(entries, linear.Entry{Var: inner.Var, Coef: inner.Coef.Mul(outer.Coef)})
			}
		}
		f = linear.NewForm(entries)
	}
	return p.Columns, f
}

// Result is a verdict on a Problem: Feasible with a Point, Infeasible with a
// Refutation, or Unknown.
type Result struct {
	Status     linear.Status
	Point      []num.Rat
	Refutation *Refutation
}

// Solved returns the Feasible result.
func Solved(point []num.Rat) Result { return Result{Status: linear.Feasible, Point: point} }

// Refuted returns the Infeasible result.
func Refuted(r *Refutation) Result { return Result{Status: linear.Infeasible, Refutation: r} }
