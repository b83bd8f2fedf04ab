package sparse

import "math"

// singular is the magnitude below which an entry is never a pivot.
const singular = 1e-10

// builder is the scratch space of a factorisation. Columns are numbered by their
// place among the candidates that are not unit columns. A row is open until it
// has a pivot, and a column until it has one or is rejected.
type builder struct {
	matrix      *Lists[Entry]
	variable    []int32 // the matrix column behind each column
	head        []int32 // the matrix column pivoted in each row; -1 while open
	rowCount    []int32 // open columns in each open row
	columnCount []int32 // open rows in each column; -1 once it is closed
	pattern     Lists[int32]
	queue       []int32
	triangular  int32 // pivots found before the nucleus

	nucleus
}

// Factorize factorises a basis drawn from the candidate columns of matrix, which
// has size rows and ends in the size unit columns from firstUnit on. It takes as
// many independent candidates as it can and completes them with unit columns.
// head receives the column chosen for each row; it must not overlap candidates.
// A pivot is at least threshold times the largest entry left in its column.
func (f *LU) Factorize(matrix *Lists[Entry], firstUnit int32, candidates, head []int32, threshold float64) {
	before := f.Operations
	f.begin(len(head))
	b := &f.builder
	b.matrix, b.head, b.variable = matrix, Filled(head, len(head), -1), b.variable[:0]
	for _, v := range candidates {
		if v >= firstUnit {
			f.addPivot(v-firstUnit, v, 1)
		} else {
			b.variable = append(b.variable, v)
		}
	}
	f.units = len(f.upper.rows)
	f.countOpenEntries()
	f.pivotColumnSingletons()
	f.pivotRowSingletons()
	b.triangular = int32(len(f.upper.rows))
	if int(b.triangular) < f.size {
		f.factorizeNucleus(threshold)
	}
	for row, v := range head {
		if v < 0 {
			f.addPivot(int32(row), firstUnit+int32(row), 1)
		}
	}
	f.finish()
	// The owner also recomputes its solution, which takes about a pass over matrix.
	f.cost = f.Operations - before + int64(2*len(matrix.data))
}

func (f *LU) begin(size int) {
	f.editions++
	f.size, f.edition, f.growth, f.overhead = size, edition{f, f.editions}, 0, 0
	f.upper.rows, f.upper.position = f.upper.rows[:0], Zeroed(f.upper.position, size)
	f.upper.byColumn.Reset(size)
	f.lower.byColumn.Reset(size)
	f.reciprocal = Zeroed(f.reciprocal, size)
	f.etas, f.etaEntries = f.etas[:0], f.etaEntries[:0]
}

func (f *LU) finish() {
	f.lower.ordering.copyFrom(&f.upper.ordering)
	Transpose(&f.upper.byRow, &f.upper.byColumn, f.size, 2)
	Transpose(&f.lower.byRow, &f.lower.byColumn, f.size, 0)
	f.lowerColumns, f.lowerRows = f.lowerColumns[:0], f.lowerRows[:0]
	for k, row := range f.lower.rows {
		if f.lower.byColumn.Count(row) > 0 {
			f.lowerColumns = append(f.lowerColumns, row)
		}
		if mirrored := f.lower.rows[f.size-1-k]; f.lower.byRow.Count(mirrored) > 0 {
			f.lowerRows = append(f.lowerRows, mirrored)
		}
	}
	f.Operations += int64(30*f.size + 8*len(f.upper.byColumn.data) + 8*len(f.lower.byColumn.data))
}

func (f *LU) addPivot(row, variable int32, pivot float64) {
	f.builder.head[row] = variable
	f.reciprocal[row] = 1 / pivot
	f.upper.add(row)
}

func (f *LU) countOpenEntries() {
	b := &f.builder
	b.rowCount, b.columnCount = Zeroed(b.rowCount, f.size), Zeroed(b.columnCount, len(b.variable))
	total := 0
	for column, v := range b.variable {
		entries := b.matrix.At(v)
		total += len(entries)
		for _, e := range entries {
			if b.head[e.Index] < 0 {
				b.rowCount[e.Index]++
				b.columnCount[column]++
			}
		}
	}
	f.upper.byColumn.Expect(total)
	b.pattern.Reset(f.size)
	b.pattern.Expect(total)
	for row, count := range b.rowCount {
		if count > 0 {
			b.pattern.Reserve(int32(row), count)
		}
	}
	for column, v := range b.variable {
		for _, e := range b.matrix.At(v) {
			if b.head[e.Index] < 0 {
				b.pattern.Put(e.Index, int32(column))
			}
		}
	}
	f.Operations += int64(8 * total)
}

// enqueueSingletons fills the queue with the places at which counts is 1.
func (b *builder) enqueueSingletons(counts []int32) {
	b.queue = b.queue[:0]
	for i, count := range counts {
		if count == 1 {
			b.queue = append(b.queue, int32(i))
		}
	}
}

func (f *LU) pivotColumnSingletons() {
	b := &f.builder
	b.enqueueSingletons(b.columnCount)
	for next := 0; next < len(b.queue); next++ {
		column := b.queue[next]
		if b.columnCount[column] != 1 {
			continue
		}
		entries := b.matrix.At(b.variable[column])
		k := 0
		for b.head[entries[k].Index] >= 0 {
			k++
		}
		row, pivot := entries[k].Index, entries[k].Value
		if math.Abs(pivot) < singular {
			continue
		}
		f.upper.byColumn.Set(row, entries)
		f.upper.byColumn.Remove(row, k)
		f.addPivot(row, b.variable[column], pivot)
		for _, other := range b.pattern.At(row) {
			if b.columnCount[other]--; b.columnCount[other] == 1 {
				b.queue = append(b.queue, other)
			}
		}
		b.columnCount[column], b.rowCount[row] = -1, 0
	}
}

func (f *LU) pivotRowSingletons() {
	b := &f.builder
	b.enqueueSingletons(b.rowCount)
	for next := 0; next < len(b.queue); next++ {
		row := b.queue[next]
		if b.rowCount[row] != 1 {
			continue
		}
		var column int32
		for _, column = range b.pattern.At(row) {
			if b.columnCount[column] >= 0 {
				break
			}
		}
		entries := b.matrix.At(b.variable[column])
		k := 0
		for entries[k].Index != row {
			k++
		}
		pivot := entries[k].Value
		if math.Abs(pivot) < singular {
			continue
		}
		f.lower.byColumn.Reserve(row, b.columnCount[column]-1)
		f.upper.byColumn.Reserve(row, int32(len(entries))-b.columnCount[column])
		for _, e := range entries {
			if b.head[e.Index] >= 0 {
				f.upper.byColumn.Put(row, e)
			} else if e.Index != row {
				f.lower.byColumn.Put(row, Entry{e.Index, e.Value / pivot})
				if b.rowCount[e.Index]--; b.rowCount[e.Index] == 1 {
					b.queue = append(b.queue, e.Index)
				}
			}
		}
		f.addPivot(row, b.variable[column], pivot)
		b.columnCount[column], b.rowCount[row] = -1, 0
	}
}
