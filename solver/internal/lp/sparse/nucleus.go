package sparse

import (
	"math"
	"slices"
)

// nucleus is the part of a basis that singletons do not reach, during Gaussian
// elimination. active holds its open columns over the open rows, and
// builder.pattern the same entries by row; both kinds are filed by their length.
type nucleus struct {
	active            Lists[Entry]
	eliminated        Lists[Entry] // each column's entries in the nucleus's closed rows
	largest           []float64    // magnitude in each active column; negative if unknown
	rowsBy, columnsBy Buckets
	rows, columns     int // how many are open
	entries           int

	multiplier []float64 // the current column of L by row, zero elsewhere
	visited    []int32   // the last visit that met each row
	visit      int32
	dense      []float64
	denseRows  []int32
}

// factorizeNucleus eliminates by Markowitz's rule with threshold pivoting, until
// what is left is dense.
func (f *LU) factorizeNucleus(threshold float64) {
	b := &f.builder
	f.loadNucleus()
	for b.rows > 0 && b.columns > 0 {
		if 5*b.entries > 2*b.rows*b.columns {
			f.factorizeDense()
			return
		}
		row, column := f.findPivot(threshold)
		if row < 0 {
			return
		}
		f.eliminate(row, column)
	}
}

func (f *LU) loadNucleus() {
	b := &f.builder
	width := len(b.variable)
	b.active.Reset(width)
	b.eliminated.Reset(width)
	b.largest = Filled(b.largest, width, -1)
	b.multiplier, b.visited, b.visit = Zeroed(b.multiplier, f.size), Zeroed(b.visited, f.size), 0
	b.rowsBy.Reset(f.size, max(f.size, width))
	b.columnsBy.Reset(width, max(f.size, width))
	b.rows, b.columns, b.entries = 0, 0, 0
	for row, v := range b.head {
		if v < 0 {
			b.rows++
			b.pattern.Clear(int32(row))
			b.rowsBy.Insert(int32(row), b.rowCount[row])
		}
	}
	for k, count := range b.columnCount {
		if count <= 0 {
			continue
		}
		column := int32(k)
		b.columns++
		b.entries += int(count)
		b.columnsBy.Insert(column, count)
		b.active.Reserve(column, count+2)
		for _, e := range b.matrix.At(b.variable[column]) {
			if b.head[e.Index] < 0 {
				b.active.Put(column, e)
				b.pattern.Put(e.Index, column)
			}
		}
	}
}

func (b *builder) largestIn(column int32) float64 {
	if b.largest[column] < 0 {
		largest := 0.0
		for _, e := range b.active.At(column) {
			if size := math.Abs(e.Value); size > largest {
				largest = size
			}
		}
		b.largest[column] = largest
	}
	return b.largest[column]
}

// findPivot looks through a few of the shortest columns and rows for the stable
// entry that can cause the least fill. It returns -1, -1 if there is none.
func (f *LU) findPivot(threshold float64) (bestRow, bestColumn int32) {
	const enough = 4
	b := &f.builder
	bestRow, bestColumn = -1, -1
	best, searched := math.MaxInt, 0
	for count := int32(1); int(count) <= max(b.rows, b.columns); count++ {
		others := int(count - 1)
		for column := b.columnsBy.First(count); column >= 0; column = b.columnsBy.Next(column) {
			least := max(threshold*b.largestIn(column), singular)
			for _, e := range b.active.At(column) {
				if fill := others * int(b.pattern.Count(e.Index)-1); fill < best && math.Abs(e.Value) >= least {
					best, bestRow, bestColumn = fill, e.Index, column
				}
			}
			f.Operations += int64(4 * count)
			if searched++; bestRow >= 0 && (searched >= enough || best <= others*others) {
				return bestRow, bestColumn
			}
		}
		for row := b.rowsBy.First(count); row >= 0; row = b.rowsBy.Next(row) {
			for _, column := range b.pattern.At(row) {
				fill := others * int(b.active.Count(column)-1)
				if fill >= best {
					continue
				}
				entries := b.active.At(column)
				k := 0
				for entries[k].Index != row {
					k++
				}
				if size := math.Abs(entries[k].Value); size >= singular && size >= threshold*b.largestIn(column) {
					best, bestRow, bestColumn = fill, row, column
				}
			}
			f.Operations += int64(8 * count)
			if searched++; bestRow >= 0 && (searched >= enough || best <= others*int(count)) {
				return bestRow, bestColumn
			}
		}
	}
	return bestRow, bestColumn
}

// beginUpperColumn stores what is known of a nucleus column above its pivot, and
// leaves room for more entries.
func (f *LU) beginUpperColumn(row, column int32, more int) {
	b := &f.builder
	original, eliminated := b.matrix.At(b.variable[column]), b.eliminated.At(column)
	f.upper.byColumn.Reserve(row, int32(len(original)+len(eliminated)+more)-b.columnCount[column])
	for _, e := range original {
		if b.head[e.Index] >= 0 && f.upper.position[e.Index] < b.triangular {
			f.upper.byColumn.Put(row, e)
		}
	}
	for _, e := range eliminated {
		f.upper.byColumn.Put(row, e)
	}
}

func (f *LU) eliminate(row, column int32) {
	b := &f.builder
	b.rowsBy.Remove(row)
	b.columnsBy.Remove(column)
	b.rows--
	b.columns--
	b.entries -= int(b.active.Count(column) + b.pattern.Count(row) - 1)
	pivot := Take(&b.active, column, row)
	f.beginUpperColumn(row, column, 0)
	f.addPivot(row, b.variable[column], pivot)

	f.lower.byColumn.Set(row, b.active.At(column))
	below := f.lower.byColumn.At(row)
	for k := range below {
		e := &below[k]
		e.Value /= pivot
		b.multiplier[e.Index] = e.Value
		b.pattern.Remove(e.Index, slices.Index(b.pattern.At(e.Index), column))
	}
	for _, other := range b.pattern.At(row) {
		if other == column {
			continue
		}
		if factor := Take(&b.active, other, row); !isNegligible(factor) {
			b.eliminated.Push(other, Entry{row, factor})
			b.subtract(other, factor, below)
		}
		b.largest[other] = -1
		b.columnsBy.Move(other, b.active.Count(other))
		f.Operations += int64(3*int(b.active.Count(other)) + 2*len(below) + 30)
	}
	for _, e := range below {
		b.multiplier[e.Index] = 0
		b.rowsBy.Move(e.Index, b.pattern.Count(e.Index))
	}
	f.Operations += int64(20*len(below) + 60)
}

// subtract takes factor times the current column of L from an active column.
func (b *builder) subtract(column int32, factor float64, below []Entry) {
	if len(below) == 0 {
		return
	}
	b.visit++
	visit, visited, multiplier := b.visit, b.visited, b.multiplier
	entries := b.active.At(column)
	for k := range entries {
		e := &entries[k]
		e.Value -= factor * multiplier[e.Index]
		visited[e.Index] = visit
	}
	for _, e := range below {
		if visited[e.Index] != visit {
			b.active.Push(column, Entry{e.Index, -factor * e.Value})
			b.pattern.Push(e.Index, column)
			b.entries++
		}
	}
}

// factorizeDense finishes the nucleus as a dense matrix with partial pivoting,
// shortest columns first.
func (f *LU) factorizeDense() {
	b := &f.builder
	rows, place := b.denseRows[:0], b.visited
	for row, v := range b.head {
		if v < 0 {
			place[row] = int32(len(rows))
			rows = append(rows, int32(row))
		}
	}
	height, columns := len(rows), b.queue[:0]
	for count := 1; count <= height; count++ {
		for column := b.columnsBy.First(int32(count)); column >= 0; column = b.columnsBy.Next(column) {
			columns = append(columns, column)
		}
	}
	b.denseRows, b.queue, b.dense = rows, columns, Zeroed(b.dense, height*len(columns))
	for j, column := range columns {
		for _, e := range b.active.At(column) {
			b.dense[j*height+int(place[e.Index])] = e.Value
		}
	}
	rank := 0
	for j := 0; j < len(columns) && rank < height; j++ {
		values := b.dense[j*height : (j+1)*height]
		best := rank
		for i := rank + 1; i < height; i++ {
			if math.Abs(values[i]) > math.Abs(values[best]) {
				best = i
			}
		}
		pivot, row := values[best], rows[best]
		if !(math.Abs(pivot) >= singular) {
			continue
		}
		rows[rank], rows[best] = row, rows[rank]
		values[rank], values[best] = pivot, values[rank]
		below := values[rank+1:]
		for i := range below {
			below[i] /= pivot
		}
		for k := j + 1; k < len(columns); k++ {
			other := b.dense[k*height : (k+1)*height]
			other[rank], other[best] = other[best], other[rank]
			if factor := other[rank]; !isNegligible(factor) {
				subtractDense(other[rank+1:], factor, below)
				f.Operations += int64(len(below)/2 + 4)
			}
		}
		f.beginUpperColumn(row, columns[j], rank)
		putNonzeros(&f.upper.byColumn, row, rows[:rank], values)
		f.lower.byColumn.Reserve(row, int32(len(below)))
		putNonzeros(&f.lower.byColumn, row, rows[rank+1:], below)
		f.addPivot(row, b.variable[columns[j]], pivot)
		rank++
	}
}

func subtractDense(to []float64, factor float64, from []float64) {
	for len(to) >= 4 && len(from) >= 4 {
		to[0] -= factor * from[0]
		to[1] -= factor * from[1]
		to[2] -= factor * from[2]
		to[3] -= factor * from[3]
		to, from = to[4:], from[4:]
	}
	for i, x := range from {
		to[i] -= factor * x
	}
}

func putNonzeros(lists *Lists[Entry], list int32, indices []int32, values []float64) {
	for k, index := range indices {
		if !isNegligible(values[k]) {
			lists.Put(list, Entry{index, values[k]})
		}
	}
}
