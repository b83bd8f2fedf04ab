package sparse

import "math/bits"

// SolvePair is SolveEntering for v and Solve for w. The two mostly meet the same parts of the
// factors, so one pass serves both. The Index of w is void until it is next cleared.
func (f *LU) SolvePair(v, w *Vector) {
	x, y := v.Value, w.Value
	f.Operations += int64(3*len(f.etaEntries)/2 + 3*len(f.etas))
	if !f.expectSparse(v) || !f.expectSparse(w) {
		f.sweepLowerPair(x, y)
		for _, eta := range f.etas {
			a, b := dotPair(x, y, f.etaEntries[eta.start:eta.end])
			x[eta.row] -= a
			y[eta.row] -= b
		}
		f.spike = packDense(f.spike, x)
		f.sweepUpperPair(v, w)
		return
	}
	if len(f.lowerColumns) > 0 {
		f.sweepSparsePair(v, w, &f.lower.ordering, &f.lower.byColumn, nil, false)
	}
	for _, eta := range f.etas {
		a, b := dotPair(x, y, f.etaEntries[eta.start:eta.end])
		if a != 0 {
			v.Add(eta.row, -a)
		}
		if b != 0 {
			w.Add(eta.row, -b)
		}
	}
	f.spike = v.pack(f.spike)
	f.sweepSparsePair(v, w, &f.upper.ordering, &f.upper.byColumn, f.reciprocal, true)
	f.observe(v, len(v.Index))
	f.observe(w, len(w.Index))
}

func dotPair(x, y []float64, entries []Entry) (a, b float64) {
	y = y[:len(x)]
	for _, e := range entries {
		a += x[e.Index] * e.Value
		b += y[e.Index] * e.Value
	}
	return a, b
}

func scatterPair(x, y []float64, a, b float64, entries []Entry) {
	y = y[:len(x)]
	for _, e := range entries {
		x[e.Index] -= a * e.Value
		y[e.Index] -= b * e.Value
	}
}

func (f *LU) sweepLowerPair(x, y []float64) {
	operations := len(f.lowerColumns)
	for _, row := range f.lowerColumns {
		if a, b := x[row], y[row]; a*a+b*b > negligible*negligible {
			entries := f.lower.byColumn.At(row)
			operations += 3*len(entries)/2 + 4
			scatterPair(x, y, a, b, entries)
		}
	}
	f.Operations += int64(operations)
}

func (f *LU) sweepUpperPair(v, w *Vector) {
	x, y, rows := v.Value, w.Value, f.upper.rows[f.units:]
	operations, met := len(rows)+2*f.size, 0
	for k := len(rows) - 1; k >= 0; k-- {
		row := rows[k]
		if a, b := x[row], y[row]; a*a+b*b > negligible*negligible {
			a, b = a*f.reciprocal[row], b*f.reciprocal[row]
			x[row], y[row] = a, b
			entries := f.upper.byColumn.At(row)
			operations, met = operations+3*len(entries)/2+4, met+1
			scatterPair(x, y, a, b, entries)
		}
	}
	f.Operations += int64(operations)
	v.Reindex()
	f.observe(v, len(v.Index))
	w.Index = w.Index[:len(y)] // so long that Clear ignores it
	f.observe(w, max(met, len(v.Index)))
}

func (f *LU) sweepSparsePair(v, w *Vector, order *ordering, lists *Lists[Entry], reciprocal []float64, backward bool) {
	x, y, position := v.Value, w.Value[:len(v.Value)], order.position
	pending, mirror := f.enqueue(order, backward, v.Index, w.Index)
	first, second, firsts, seconds := v.Index[:len(x)], w.Index[:len(x)], 0, 0
	operations := len(pending)
	for k := range pending {
		for pending[k] != 0 {
			word := pending[k]
			pending[k] = word & (word - 1)
			row := order.rows[int32(k<<6+bits.TrailingZeros64(word))^mirror]
			a, keepA := cleaned(x[row])
			b, keepB := cleaned(y[row])
			if reciprocal != nil {
				a, b = a*reciprocal[row], b*reciprocal[row]
			}
			x[row], y[row] = a, b
			if keepA|keepB == 0 {
				continue
			}
			first[firsts], second[seconds] = row, row
			firsts, seconds = firsts+keepA, seconds+keepB
			entries := lists.At(row)
			operations += 3*len(entries) + 10
			for _, e := range entries {
				x[e.Index] -= a * e.Value
				y[e.Index] -= b * e.Value
				key := position[e.Index] ^ mirror
				pending[key>>6] |= 1 << (key & 63)
			}
		}
	}
	v.Index, w.Index = first[:firsts], second[:seconds]
	f.Operations += int64(operations)
}
