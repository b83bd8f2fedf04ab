// Package presolve shrinks a floating-point linear program, and turns a basis of
// the smaller one into a basis of the original. Only that basis reaches exact
// arithmetic, so no reduction needs a proof.
//
// The reductions are those of Andersen and Andersen (1995): redundant, forcing and
// singleton rows, fixed and dominated columns, slack columns, and the elimination
// of a column by an equation. A contradiction is left for the simplex method to find.
package presolve

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// Reduction is a smaller problem, and the way back from it.
type Reduction struct {
	Problem *fsimplex.Problem
	// Work is the effort spent, in units of about 10 ns.
	Work int64

	n, size  int     // the original's columns, and all its variables
	original []int32 // the variable behind each of Problem's
	steps    []step
	saved    []sparse.Entry // the steps' rows and columns
}

// reducer is a problem in the course of reduction. Variable n+i is row i.
//
// rows and columns hold the same entries between variables that are not gone.
// Entries of those that are gone are dropped when a list is next read.
type reducer struct {
	Reduction
	rows, columns      sparse.Lists[sparse.Entry]
	cost, lower, upper []float64
	gone               []bool
	changed            []bool // since the variable was last examined
	activities         []activity
	place              []int32 // scratch: 1 + where a column is in a row, else 0
	removed            int
	operations         int
}

// Reduce returns a reduction of p, or nil if there is little to gain. Only the
// columns of p may have costs.
func Reduce(p *fsimplex.Problem) *Reduction {
	r := newReducer(p)
	// Long rows are summed again after each change, which must not get out of hand.
	limit := 100 * (len(p.Index) + r.size)
	for before := -r.size; 100*(r.removed-before) > r.size-r.removed && r.operations < limit; {
		before = r.removed
		for v := r.size - 1; v >= 0 && r.operations < limit; v-- {
			if r.gone[v] || !r.changed[v] {
				continue
			}
			if r.changed[v] = false; v < r.n {
				r.examineColumn(int32(v))
			} else {
				r.examineRow(int32(v - r.n))
			}
		}
	}
	if 20*r.removed < len(r.activities) || 100*r.removed < r.size {
		return nil
	}
	r.extract()
	r.Work = int64(r.operations/4 + len(p.Index))
	reduction := r.Reduction
	return &reduction
}

func newReducer(p *fsimplex.Problem) *reducer {
	n, size := p.Columns, len(p.Lower)
	r := &reducer{
		Reduction: Reduction{n: n, size: size, steps: make([]step, 0, size/2), saved: make([]sparse.Entry, 0, size)},
		cost:      make([]float64, n), lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper),
		gone: make([]bool, size), changed: sparse.Filled(nil, size, true),
		activities: make([]activity, size-n), place: make([]int32, n),
	}
	copy(r.cost, p.Cost)
	r.rows.Reset(size - n)
	r.rows.Expect(len(p.Index) * 5 / 4)
	for i := range int32(size - n) {
		r.rows.Reserve(i, p.Start[i+1]-p.Start[i])
		for k := p.Start[i]; k < p.Start[i+1]; k++ {
			if p.Value[k] != 0 {
				r.rows.Put(i, sparse.Entry{Index: p.Index[k], Value: p.Value[k]})
			}
		}
	}
	r.columns.Expect(len(p.Index) * 5 / 4)
	sparse.Transpose(&r.columns, &r.rows, n, 0)
	return r
}

func (r *reducer) row(i int32) []sparse.Entry    { return r.live(&r.rows, i, r.gone) }
func (r *reducer) column(j int32) []sparse.Entry { return r.live(&r.columns, j, r.gone[r.n:]) }

func (r *reducer) live(lists *sparse.Lists[sparse.Entry], i int32, gone []bool) []sparse.Entry {
	entries := lists.At(i)
	r.operations += len(entries) + 4
	for k := len(entries) - 1; k >= 0; k-- {
		if gone[entries[k].Index] {
			lists.Remove(i, k)
		}
	}
	return lists.At(i)
}

func (r *reducer) remove(v int32) {
	r.gone[v] = true
	r.removed++
}

func (r *reducer) rowVariable(i int32) int32 { return int32(r.n) + i }

func (r *reducer) isEquation(i int32) bool {
	return r.lower[r.rowVariable(i)] == r.upper[r.rowVariable(i)]
}

// touchRow notes that the entries of row i, or their bounds, have changed.
func (r *reducer) touchRow(i int32) {
	r.changed[r.rowVariable(i)], r.activities[i].known = true, false
}

// shiftRow takes a constant out of row i.
func (r *reducer) shiftRow(i int32, constant float64) {
	r.lower[r.rowVariable(i)] -= constant
	r.upper[r.rowVariable(i)] -= constant
	r.touchRow(i)
}

// extract builds Problem from what is left.
func (r *reducer) extract() {
	left := r.size - r.removed
	p := &fsimplex.Problem{Start: []int32{0}, Lower: make([]float64, 0, left), Upper: make([]float64, 0, left)}
	entries := 0
	for i := range int32(r.size - r.n) {
		if !r.gone[r.rowVariable(i)] {
			entries += len(r.row(i))
		}
	}
	p.Index, p.Value, r.original = make([]int32, 0, entries), make([]float64, 0, entries), make([]int32, 0, left)
	for v, gone := range r.gone {
		if gone {
			continue
		}
		r.original, p.Lower, p.Upper = append(r.original, int32(v)), append(p.Lower, r.lower[v]), append(p.Upper, r.upper[v])
		if v < r.n {
			r.place[v], r.cost[p.Columns] = int32(p.Columns), r.cost[v]
			p.Columns++
			continue
		}
		for _, e := range r.rows.At(int32(v - r.n)) {
			p.Index, p.Value = append(p.Index, r.place[e.Index]), append(p.Value, e.Value)
		}
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	p.Cost, r.Problem = r.cost[:p.Columns], p
}
