package sparse

import "math/bits"

// hypersparse is the density below which a solve visits only the nonzeros.
const hypersparse = 0.12

func (f *LU) expectSparse(v *Vector) bool {
	return v.density < hypersparse && float64(len(v.Index)) < hypersparse*float64(f.size)
}

// observe notes that a solve has found so many nonzeros in v.
func (f *LU) observe(v *Vector, nonzeros int) {
	v.density += 0.1 * (float64(nonzeros)/float64(f.size+1) - v.density)
}

// Solve overwrites v with B⁻¹v.
func (f *LU) Solve(v *Vector) { f.solve(v, false) }

// SolveEntering is Solve for the column that the next Update brings in.
func (f *LU) SolveEntering(v *Vector) { f.solve(v, true) }

func (f *LU) solve(v *Vector, entering bool) {
	x := v.Value
	f.Operations += int64(len(f.etaEntries) + 2*len(f.etas))
	if f.expectSparse(v) {
		if len(f.lowerColumns) > 0 {
			f.sweepSparse(v, &f.lower.ordering, &f.lower.byColumn, nil, false)
		}
		for _, eta := range f.etas {
			if sum := Dot(x, f.etaEntries[eta.start:eta.end]); sum != 0 {
				v.Add(eta.row, -sum)
			}
		}
		if entering {
			f.spike = v.pack(f.spike)
		}
		f.sweepSparse(v, &f.upper.ordering, &f.upper.byColumn, f.reciprocal, true)
	} else {
		f.sweepLower(x, f.lowerColumns, &f.lower.byColumn)
		for _, eta := range f.etas {
			x[eta.row] -= Dot(x, f.etaEntries[eta.start:eta.end])
		}
		if entering {
			f.spike = packDense(f.spike, x)
		}
		f.sweepUpper(v, &f.upper.byColumn, f.upper.rows[f.units:], true)
		v.indexAmong(f.upper.rows[:f.units])
		f.Operations += int64(f.units)
	}
	f.observe(v, len(v.Index))
}

// SolveTransposed overwrites v with B⁻ᵀv.
func (f *LU) SolveTransposed(v *Vector) { f.solveTransposed(v, false) }

// InverseRow sets v to a row of B⁻¹, and prepares for an Update of that row.
func (f *LU) InverseRow(row int32, v *Vector) {
	v.Clear()
	v.Add(row, 1)
	f.solveTransposed(v, true)
}

func (f *LU) solveTransposed(v *Vector, leaving bool) {
	x := v.Value
	sparse := f.expectSparse(v)
	if sparse {
		f.sweepSparse(v, &f.upper.ordering, &f.upper.byRow, f.reciprocal, false)
	} else {
		first := int32(len(f.upper.rows))
		for _, i := range v.Index {
			first = min(first, f.upper.position[i])
		}
		f.sweepUpper(v, &f.upper.byRow, f.upper.rows[first:], false)
	}
	if leaving {
		f.leaving = v.pack(f.leaving)
	}
	for k := len(f.etas) - 1; k >= 0; k-- {
		eta := f.etas[k]
		if pivot := x[eta.row]; !isNegligible(pivot) {
			f.Operations += int64(eta.end - eta.start)
			if entries := f.etaEntries[eta.start:eta.end]; sparse {
				v.AddMultiple(-pivot, entries)
			} else {
				Scatter(x, -pivot, entries)
			}
		}
	}
	if sparse {
		f.sweepSparse(v, &f.lower.ordering, &f.lower.byRow, nil, true)
	} else {
		f.sweepLower(x, f.lowerRows, &f.lower.byRow)
		v.Reindex()
	}
	f.observe(v, len(v.Index))
}

// sweepLower substitutes through a unit triangle and does not maintain an index.
func (f *LU) sweepLower(x []float64, pivots []int32, lists *Lists[Entry]) {
	operations := len(pivots)
	for _, row := range pivots {
		if pivot := x[row]; !isNegligible(pivot) {
			entries := lists.At(row)
			operations += len(entries) + 4
			Scatter(x, -pivot, entries)
		}
	}
	f.Operations += int64(operations)
}

// sweepUpper substitutes through some rows of U, and leaves only those in the index.
func (f *LU) sweepUpper(v *Vector, lists *Lists[Entry], rows []int32, backward bool) {
	x, index := v.Value, v.Index[:0]
	first, step := 0, 1
	if backward {
		first, step = len(rows)-1, -1
	}
	operations := len(rows)
	for k := first; uint(k) < uint(len(rows)); k += step {
		row := rows[k]
		pivot := x[row]
		if isNegligible(pivot) {
			x[row] = 0
			continue
		}
		pivot *= f.reciprocal[row]
		x[row] = pivot
		index = append(index, row)
		entries := lists.At(row)
		operations += len(entries) + 4
		Scatter(x, -pivot, entries)
	}
	v.Index = index
	f.Operations += int64(operations)
}

// enqueue returns the priority queue of a sparse sweep, with the given rows in it. It is a bit set,
// which is cheaper than finding a topological order by depth-first search. A row's key is its
// position^mirror, which ascends in the direction of the sweep.
func (f *LU) enqueue(order *ordering, backward bool, rows, more []int32) (pending []uint64, mirror int32) {
	words := 1 << bits.Len(uint(len(order.rows)/64))
	if len(f.pending) < words {
		f.pending = make([]uint64, words)
	}
	if backward {
		mirror = int32(64*words - 1)
	}
	pending = f.pending[:words]
	for _, rows := range [...][]int32{rows, more} {
		for _, row := range rows {
			key := order.position[row] ^ mirror
			pending[key>>6] |= 1 << (key & 63)
		}
	}
	return pending, mirror
}

// sweepSparse substitutes through a triangle, visiting only nonzeros. A nil reciprocal is a unit diagonal.
func (f *LU) sweepSparse(v *Vector, order *ordering, lists *Lists[Entry], reciprocal []float64, backward bool) {
	x, position := v.Value, order.position
	pending, mirror := f.enqueue(order, backward, v.Index, nil)
	index := v.Index[:0]
	operations := len(pending)
	for w := range pending {
		for pending[w] != 0 {
			word := pending[w]
			pending[w] = word & (word - 1)
			row := order.rows[int32(w<<6+bits.TrailingZeros64(word))^mirror]
			pivot := x[row]
			if isNegligible(pivot) {
				x[row] = 0
				continue
			}
			if reciprocal != nil {
				pivot *= reciprocal[row]
				x[row] = pivot
			}
			index = append(index, row)
			entries := lists.At(row)
			operations += 2*len(entries) + 8
			for _, e := range entries {
				x[e.Index] -= pivot * e.Value
				key := position[e.Index] ^ mirror
				pending[key>>6] |= 1 << (key & 63)
			}
		}
	}
	v.Index = index
	f.Operations += int64(operations)
}
