package sparse

import (
	"math/bits"
)

// ordering is a sequence of pivot rows. position inverts rows. A row that moved
// to the end leaves behind the dimension, at which every Vector is zero.
type ordering struct {
	rows, position []int32
}

func (o *ordering) add(row int32) {
	o.position[row] = int32(len(o.rows))
	o.rows = append(o.rows, row)
}

func (o *ordering) copyFrom(from *ordering) {
	Copy(&o.rows, from.rows)
	Copy(&o.position, from.position)
}

// triangle is a triangular matrix without its diagonal, stored both ways.
type triangle struct {
	ordering
	byColumn, byRow Lists[Entry]
}

func (t *triangle) copyFrom(from *triangle) {
	t.ordering.copyFrom(&from.ordering)
	t.byColumn.CopyFrom(&from.byColumn)
	t.byRow.CopyFrom(&from.byRow)
}

// rowEta subtracts from entry row the inner product with etaEntries[start:end].
type rowEta struct{ row, start, end int32 }

// edition identifies one factorisation, and so its L.
type edition struct {
	owner  *LU
	serial int64
}

// Factors represents the inverse of a basis B as U⁻¹·Rₖ⋯R₁·L⁻¹, with one row
// transformation R for each Forrest-Tomlin update. A column of B is named by the
// row of its pivot, so that no permutation is ever applied to a vector.
type Factors struct {
	size         int
	units        int // the first pivots of U, which are unit columns
	lower, upper triangle
	// The nonempty columns of L in pivot order, and its nonempty rows in reverse.
	lowerColumns, lowerRows []int32
	reciprocal              []float64 // of the diagonal of U
	etas                    []rowEta
	etaEntries              []Entry

	edition  edition
	cost     int64 // operations that the factorisation took
	growth   int64 // entries that updates have added
	overhead int64 // operations spent on those entries
}

// CopyFrom makes f an independent copy of from.
func (f *Factors) CopyFrom(from *Factors) {
	if f.edition != from.edition {
		f.lower.copyFrom(&from.lower)
		Copy(&f.lowerColumns, from.lowerColumns)
		Copy(&f.lowerRows, from.lowerRows)
	}
	f.upper.copyFrom(&from.upper)
	Copy(&f.reciprocal, from.reciprocal)
	Copy(&f.etas, from.etas)
	Copy(&f.etaEntries, from.etaEntries)
	f.size, f.units, f.edition = from.size, from.units, from.edition
	f.cost, f.growth, f.overhead = from.cost, from.growth, from.overhead
}

// Size returns the number of entries that a copy moves.
func (f *Factors) Size() int { return 2*len(f.upper.byColumn.data) + len(f.etaEntries) + 4*f.size }

// Updates returns the number of columns replaced since the factorisation.
func (f *Factors) Updates() int { return len(f.etas) }

// Worn reports whether factorising again is cheaper than going on.
func (f *Factors) Worn() bool {
	const fewest, most = 12, 250
	return f.Updates() >= max(most, f.size/25) || f.Updates() >= fewest && 4*f.overhead > 5*f.cost
}

// LU is a factorised basis with the scratch space to solve with it and update it.
type LU struct {
	Factors
	// Operations counts entries touched. The owner may reset it.
	Operations int64

	editions int64
	pending  []uint64 // bit set of pivot positions, empty between solves
	spike    []Entry  // the entering column before U⁻¹
	leaving  []Entry  // the leaving row of U⁻¹
	builder  builder
}

// hypersparse is the density below which a solve visits only the nonzeros.
const hypersparse = 0.15

func (f *LU) expectSparse(v *Vector) bool {
	return v.density < hypersparse && float64(len(v.Index)) < hypersparse*float64(f.size)
}

func (f *LU) observe(v *Vector) {
	v.density += 0.1 * (float64(len(v.Index))/float64(f.size+1) - v.density)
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
			v.Reindex()
			f.spike = v.pack(f.spike)
		}
		f.sweepUpper(v, &f.upper.byColumn, f.upper.rows[f.units:], true)
		v.indexAmong(f.upper.rows[:f.units])
		f.Operations += int64(f.units)
	}
	f.observe(v)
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
	f.observe(v)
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

// sweepSparse substitutes through a triangle, visiting only nonzeros. A bit set
// of pivot positions serves as the priority queue, which is cheaper than finding
// a topological order by depth-first search. A nil reciprocal is a unit diagonal.
func (f *LU) sweepSparse(v *Vector, order *ordering, lists *Lists[Entry], reciprocal []float64, backward bool) {
	words := 1 << bits.Len(uint(len(order.rows)/64))
	if len(f.pending) < words {
		f.pending = make([]uint64, words)
	}
	var mirror int32 // position^mirror ascends in the direction of the sweep
	if backward {
		mirror = int32(64*words - 1)
	}
	x, pending, position := v.Value, f.pending[:words], order.position
	for _, row := range v.Index {
		key := position[row] ^ mirror
		pending[key>>6] |= 1 << (key & 63)
	}
	index := v.Index[:0]
	operations := words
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

// Update replaces the column at row, by the method of Forrest and Tomlin. It must
// follow InverseRow for that row and SolveEntering, whose entry at row is pivot.
func (f *LU) Update(row int32, pivot float64) {
	u := &f.upper
	for _, e := range u.byColumn.At(row) {
		Take(&u.byRow, e.Index, row)
	}
	for _, e := range u.byRow.At(row) {
		Take(&u.byColumn, e.Index, row)
	}
	removed := int64(u.byColumn.Count(row) + u.byRow.Count(row))
	u.byRow.Clear(row)
	u.byColumn.Reserve(row, int32(len(f.spike)))
	for _, e := range f.spike {
		if e.Index != row {
			u.byColumn.Put(row, e)
			u.byRow.Push(e.Index, Entry{row, e.Value})
		}
	}
	u.rows[u.position[row]] = int32(f.size)
	u.add(row)

	start, diagonal := len(f.etaEntries), 1/f.reciprocal[row]
	for _, e := range f.leaving {
		if e.Index != row {
			f.etaEntries = append(f.etaEntries, Entry{e.Index, -e.Value * diagonal})
		}
	}
	f.etas = append(f.etas, rowEta{row, int32(start), int32(len(f.etaEntries))})
	f.reciprocal[row] /= pivot

	f.growth += max(0, int64(len(f.spike))-removed)/2 + int64(len(f.leaving)) + 2
	f.overhead += 3 * f.growth
	f.Operations += 8*removed + int64(4*len(f.spike)+2*len(f.leaving))
}
