package sparse

import (
	"math"
	"slices"
)

const (
	// negligible is the magnitude below which a computed entry counts as zero.
	negligible = 1e-14
	// placeholder stands for an entry that cancelled but is still listed.
	placeholder = 1e-100
)

func isNegligible(x float64) bool { return x*x <= negligible*negligible }

// Vector is a dense array with a list of its nonzeros. Index lists, once each,
// exactly the positions at which Value is not zero. Value has one extra
// position at its end that is always zero.
type Vector struct {
	Value []float64
	Index []int32
	// density is a running mean of how full the results of solves were. A vector
	// that is always used for one purpose thereby predicts its next result.
	density float64
}

// Resize makes v the zero vector of dimension n.
func (v *Vector) Resize(n int) {
	v.Value = Zeroed(v.Value, n+1)
	v.Index = Zeroed(v.Index, n+1)[:0]
}

// Clear makes v zero.
func (v *Vector) Clear() {
	if 8*len(v.Index) > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Add adds x to entry i.
func (v *Vector) Add(i int32, x float64) {
	old := v.Value[i]
	if old == 0 {
		v.Index = append(v.Index, i)
	}
	if x += old; x == 0 {
		x = placeholder
	}
	v.Value[i] = x
}

// AddMultiple adds factor times the given entries.
func (v *Vector) AddMultiple(factor float64, entries []Entry) {
	value, index := v.Value, v.Index
	for _, e := range entries {
		old := value[e.Index]
		if old == 0 {
			index = append(index, e.Index)
		}
		value[e.Index] = old + factor*e.Value + placeholder
	}
	v.Index = index
}

// Assign makes v a copy of from, which has the same dimension.
func (v *Vector) Assign(from *Vector) {
	v.Clear()
	v.Index = append(v.Index, from.Index...)
	for _, i := range from.Index {
		v.Value[i] = from.Value[i]
	}
}

// Reindex rebuilds Index after Value was written directly.
func (v *Vector) Reindex() { v.ReindexFirst(len(v.Value)) }

// ReindexFirst is Reindex for a vector that is zero from position n on.
func (v *Vector) ReindexFirst(n int) {
	value := v.Value[:n]
	index := v.Index[:len(value)]
	count := 0
	for i, x := range value {
		var keep int
		value[i], keep = cleaned(x)
		index[count] = int32(i)
		count += keep
	}
	v.Index = index[:count]
}

// indexAmong adds to Index the nonzeros at the given positions.
func (v *Vector) indexAmong(positions []int32) {
	value, index, count := v.Value, v.Index[:len(v.Value)], len(v.Index)
	for _, i := range positions {
		var keep int
		value[i], keep = cleaned(value[i])
		index[count] = i
		count += keep
	}
	v.Index = index[:count]
}

// cleaned returns x and 1, or two zeros if x is negligible. It compiles without a
// branch, which would be a coin toss.
func cleaned(x float64) (float64, int) {
	bits, keep := math.Float64bits(x), 0
	if bits<<1 > math.Float64bits(negligible)<<1 {
		keep = 1
	}
	return math.Float64frombits(bits & -uint64(keep)), keep
}

// SquaredNorm returns the sum of the squares of the entries.
func (v *Vector) SquaredNorm() float64 {
	sum := 0.0
	for _, i := range v.Index {
		sum += v.Value[i] * v.Value[i]
	}
	return sum
}

// pack overwrites entries with the nonzeros of v.
func (v *Vector) pack(entries []Entry) []Entry {
	entries = entries[:0]
	for _, i := range v.Index {
		if x := v.Value[i]; !isNegligible(x) {
			entries = append(entries, Entry{i, x})
		}
	}
	return entries
}

// packDense overwrites entries with the nonzeros of a dense array.
func packDense(entries []Entry, dense []float64) []Entry {
	entries = slices.Grow(entries[:0], len(dense))[:len(dense)]
	count := 0
	for i, x := range dense {
		entries[count] = Entry{int32(i), x}
		_, keep := cleaned(x)
		count += keep
	}
	return entries[:count]
}

// Scatter adds factor times the entries to a dense array.
func Scatter(dense []float64, factor float64, entries []Entry) {
	for _, e := range entries {
		dense[e.Index] += factor * e.Value
	}
}

// Dot returns the inner product of a dense array and the entries.
func Dot(dense []float64, entries []Entry) float64 {
	var even, odd float64 // two chains of additions overlap in time
	for len(entries) >= 2 {
		even += dense[entries[0].Index] * entries[0].Value
		odd += dense[entries[1].Index] * entries[1].Value
		entries = entries[2:]
	}
	if len(entries) > 0 {
		even += dense[entries[0].Index] * entries[0].Value
	}
	return even + odd
}
