package sparse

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
	return f.Updates() >= max(most, f.size/25) || f.Updates() >= fewest && f.overhead > 2*f.cost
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
