// Package padic solves sparse systems of linear equations over the integers
// exactly, by Dixon's p-adic lifting: one factorisation modulo a word-sized prime
// yields the solution a word at a time, and no intermediate number is large.
//
// The work follows the size of the solution, not a bound on it. A first lifting
// runs until sums of unknowns can be reconstructed as fractions, which gives the
// common denominator. A second one, on the right side times that denominator,
// gives the numerators, and proves them by ending with a residue of zero.
package padic

import (
	"math/big"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
	"github.com/linproof/linproof/solver/internal/num"
)

// Entry is one nonzero of a matrix.
type Entry struct {
	Row, Column int32
	Value       num.Int
}

// term is one digit of an entry: coefficient·pˢʰⁱᶠᵗ.
type term struct {
	row, column, shift int32
	coefficient        int64
}

// Matrix is a factorised matrix of integers. Its pivots mark a square part that
// is not singular, and equations are solved within that part.
type Matrix struct {
	field
	factors
	terms []term
	// The pivot number of each row and column, or -1.
	rowStep, columnStep []int32
	stop                func() bool

	// Work is the effort of the factorisation, in units of about 10 ns.
	Work int64
}

// Factor factorises a matrix whose entries are sorted by row. With a tiny
// probability the prime hides some of the rank; each attempt number uses another
// prime. Factor returns nil once stop does, which must be safe for concurrent use.
func Factor(entries []Entry, height, width, attempt int, stop func() bool) *Matrix {
	m := &Matrix{field: newField(attempt), stop: stop, terms: make([]term, 0, len(entries))}
	e := elimination{field: &m.field}
	e.active.Reset(height)
	e.active.Expect(len(entries))
	var digits []int64
	var row []residue
	for k, entry := range entries {
		digits = m.appendDigits(digits[:0], entry.Value)
		for shift, digit := range digits {
			m.terms = append(m.terms, term{entry.Row, entry.Column, int32(shift), digit})
		}
		row = append(row, residue{entry.Column, m.fromDigit(digits[0])})
		if k+1 == len(entries) || entries[k+1].Row != entry.Row {
			e.active.Set(entry.Row, row)
			row = row[:0]
		}
	}
	if !e.run(height, width, stop) {
		return nil
	}
	m.factors, m.Work = e.factors, e.operations/10+int64(2*len(entries))
	m.rowStep, m.columnStep = steps(m.rows, height), steps(m.columns, width)
	return m
}

func steps(pivots []int32, size int) []int32 {
	step := sparse.Filled[int32](nil, size, -1)
	for k, index := range pivots {
		step[index] = int32(k)
	}
	return step
}

// Rank returns the number of pivots.
func (m *Matrix) Rank() int { return len(m.rows) }

// HasRow reports whether row i has a pivot.
func (m *Matrix) HasRow(i int) bool { return m.rowStep[i] >= 0 }

// HasColumn reports whether column j has a pivot.
func (m *Matrix) HasColumn(j int) bool { return m.columnStep[j] >= 0 }

// Solution is a vector of fractions with one positive denominator.
type Solution struct {
	Numerators  []num.Int
	Denominator num.Int // zero if the solve was stopped
	Work        int64
}

// Solve returns the x with M·x = b; it is zero on columns without a pivot.
// Solves of one matrix may run concurrently.
func (m *Matrix) Solve(b []num.Int) Solution { return m.solve(b, false) }

// SolveTransposed returns the y with Mᵀ·y = b; it is zero on rows without a pivot.
func (m *Matrix) SolveTransposed(b []num.Int) Solution { return m.solve(b, true) }

func (m *Matrix) solve(b []num.Int, transposed bool) Solution {
	unknowns, size := m.columns, len(m.columnStep)
	if transposed {
		unknowns, size = m.rows, len(m.rowStep)
	}
	solution := Solution{Numerators: make([]num.Int, size), Denominator: num.NewInt(1)}
	if !slices.ContainsFunc(b, func(x num.Int) bool { return !x.IsZero() }) {
		return solution
	}
	l, denominator := newLifter(m, b, transposed), big.NewInt(1)
	for attempt := 0; ; attempt++ {
		length, ok := l.findDenominator(denominator, attempt)
		if !ok {
			return Solution{Work: l.operations / 10}
		}
		if l.liftIntegers(denominator, length) {
			break
		}
	}
	l.collect(solution.Numerators, unknowns)
	solution.Denominator, solution.Work = num.IntFromBig(denominator), l.operations/10
	return solution
}
