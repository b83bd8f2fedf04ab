package padic

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// residue is an entry of a sparse row over a field.
type residue struct {
	index int32
	value uint64
}

// triple is an entry of a sparse matrix over a field.
type triple struct {
	row, column int32
	value       uint64
}

// factors is a decomposition L·D·U with unit triangles, up to the order of rows
// and columns. Entries of L and U are negated and multiplied by R.
type factors struct {
	rows, columns []int32  // of each pivot
	reciprocals   []uint64 // of each pivot, times R²
	lower         []triple // by matrix row and pivot number
	upper         []triple // by pivot number and matrix column
}

// elimination is Gaussian elimination over a field, by Markowitz's rule.
//
// active holds the open rows over the open columns, perhaps with entries that
// have become zero. pattern lists the rows of each column, and also stale ones:
// the true number is in counts.
type elimination struct {
	*field
	factors
	active            sparse.Lists[residue]
	pattern           sparse.Lists[int32]
	counts            []int32
	closed            []bool
	rowsBy, columnsBy sparse.Buckets
	longest           int32

	pivotRow   []uint64 // by column, zero elsewhere
	visited    []int32  // the last visit that met each column
	visit      int32
	operations int64
}

// run eliminates the rows in active as far as they are independent. It returns
// false if stop ended it.
func (e *elimination) run(height, width int, stop func() bool) bool {
	e.longest = int32(max(height, width))
	e.counts, e.closed = make([]int32, width), make([]bool, height)
	e.pivotRow, e.visited = make([]uint64, width), make([]int32, width)
	e.rowsBy.Reset(height, int(e.longest))
	e.columnsBy.Reset(width, int(e.longest))
	e.pattern.Reset(width)
	entries := 0
	for row := range int32(height) {
		e.rowsBy.Insert(row, e.active.Count(row))
		for _, r := range e.active.At(row) {
			e.counts[r.index]++
			entries++
		}
	}
	e.pattern.Expect(entries)
	for column, count := range e.counts {
		e.columnsBy.Insert(int32(column), count)
		e.pattern.Reserve(int32(column), count)
	}
	for row := range int32(height) {
		for _, r := range e.active.At(row) {
			e.pattern.Put(r.index, row)
		}
	}
	e.rows, e.columns, e.reciprocals = make([]int32, 0, height), make([]int32, 0, height), make([]uint64, 0, height)
	e.upper = make([]triple, 0, entries)
	for !stop() {
		row, column := e.findPivot()
		if row < 0 {
			return true
		}
		if pivot := e.take(row, column); pivot != 0 {
			e.eliminate(row, column, pivot)
			continue
		}
		e.forget(row, column)
	}
	return false
}

// findPivot returns an entry of a short row or column that causes little fill.
func (e *elimination) findPivot() (bestRow, bestColumn int32) {
	const enough = 4
	bestRow, bestColumn = -1, -1
	best, searched := int64(math.MaxInt64), 0
	consider := func(row, column int32) {
		if fill := int64(e.active.Count(row)-1) * int64(e.counts[column]-1); fill < best {
			best, bestRow, bestColumn = fill, row, column
		}
	}
	for count := int32(1); count <= e.longest; count++ {
		for column := e.columnsBy.First(count); column >= 0; column = e.columnsBy.Next(column) {
			for _, row := range e.pattern.At(column) {
				if !e.closed[row] {
					consider(row, column)
				}
			}
			if searched++; searched >= enough || best == 0 {
				return bestRow, bestColumn
			}
		}
		for row := e.rowsBy.First(count); row >= 0; row = e.rowsBy.Next(row) {
			for _, r := range e.active.At(row) {
				consider(row, r.index)
			}
			if searched++; searched >= enough || best == 0 {
				return bestRow, bestColumn
			}
		}
	}
	return bestRow, bestColumn
}

// take removes an entry from its row and returns its value.
func (e *elimination) take(row, column int32) uint64 {
	entries := e.active.At(row)
	k := 0
	for entries[k].index != column {
		k++
	}
	value := entries[k].value
	e.active.Remove(row, k)
	return value
}

// forget completes the removal of an entry that was taken and found to be zero.
func (e *elimination) forget(row, column int32) {
	for k, other := range e.pattern.At(column) {
		if other == row {
			e.pattern.Remove(column, k)
			break
		}
	}
	e.counts[column]--
	e.columnsBy.Move(column, e.counts[column])
	e.rowsBy.Move(row, e.active.Count(row))
}

func (e *elimination) eliminate(row, column int32, pivot uint64) {
	step, reciprocal := int32(len(e.rows)), e.timesR(e.timesR(e.invert(pivot)))
	e.rows, e.columns, e.reciprocals = append(e.rows, row), append(e.columns, column), append(e.reciprocals, reciprocal)
	e.closed[row] = true
	e.rowsBy.Remove(row)
	e.columnsBy.Remove(column)
	rest := e.active.At(row)
	for _, r := range rest {
		e.pivotRow[r.index] = r.value
		if r.value != 0 {
			e.upper = append(e.upper, triple{step, r.index, e.p - e.mul(r.value, reciprocal)})
		}
	}
	for _, other := range e.pattern.At(column) {
		if e.closed[other] {
			continue
		}
		if factor := e.mul(e.take(other, column), reciprocal); factor != 0 {
			e.lower = append(e.lower, triple{other, step, e.p - factor})
			e.subtract(other, factor, rest)
		}
		e.rowsBy.Move(other, e.active.Count(other))
		e.operations += int64(3*int(e.active.Count(other)) + 20)
	}
	for _, r := range rest {
		e.pivotRow[r.index] = 0
		e.counts[r.index]--
		e.columnsBy.Move(r.index, e.counts[r.index])
	}
	e.operations += int64(20*len(rest) + 200)
}

// subtract takes factor/R times the pivot row, whose entries are rest, from a row.
func (e *elimination) subtract(row int32, factor uint64, rest []residue) {
	if len(rest) == 0 {
		return
	}
	e.visit++
	f, visit, visited, pivotRow := *e.field, e.visit, e.visited, e.pivotRow
	entries := e.active.At(row)
	for k := range entries {
		r := &entries[k]
		r.value = f.sub(r.value, f.mul(factor, pivotRow[r.index]))
		visited[r.index] = visit
	}
	for _, r := range rest {
		if visited[r.index] != visit {
			e.active.Push(row, residue{r.index, f.sub(0, f.mul(factor, r.value))})
			e.pattern.Push(r.index, row)
			e.counts[r.index]++
		}
	}
}
