package fsimplex

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/sparse"
)

// scaleFactors returns a power of two for each variable: rounds of geometric
// scaling while they narrow the range of the entries, then equilibration of the rows.
//
// In a wide problem the rows get the same length, and not the same largest entry. The dual method
// then turns to the long ones last, which saves pivots and keeps the pivot row short.
func scaleFactors(p *Problem, n, m int) []float64 {
	const rounds, narrow = 4, 16
	scale := sparse.Filled(nil, n+m, 1.0)
	least, most := make([]float64, n), make([]float64, n)
	spread := math.Inf(1)
	for range rounds {
		least, most = sparse.Filled(least, n, math.Inf(1)), sparse.Zeroed(most, n)
		widest := 1.0
		for i := range m {
			index, value := p.row(i)
			smallest, largest := extremes(index, value, scale)
			if largest == 0 {
				continue
			}
			widest = max(widest, largest/smallest)
			factor := 1 / (math.Sqrt(smallest) * math.Sqrt(largest))
			for k, j := range index {
				size := math.Abs(value[k]) * factor
				if size > most[j] {
					most[j] = size
				}
				if size < least[j] && size > 0 {
					least[j] = size
				}
			}
		}
		if widest <= narrow || widest > 0.8*spread {
			break
		}
		spread = widest
		for j := range n {
			if most[j] > 0 {
				scale[j] = 1 / powerOfTwo(math.Sqrt(least[j])*math.Sqrt(most[j]))
			}
		}
	}
	for i := range m {
		index, value := p.row(i)
		_, largest := extremes(index, value, scale)
		if n > 2*m {
			largest = length(index, value, scale)
		}
		scale[n+i] = powerOfTwo(largest)
	}
	return scale
}

// length returns the Euclidean norm of a scaled row.
func length(index []int32, value, scale []float64) float64 {
	sum := 0.0
	for k, j := range index {
		sum += value[k] * scale[j] * value[k] * scale[j]
	}
	return math.Sqrt(sum)
}

// extremes returns the least and greatest magnitude among a row's scaled nonzeros.
func extremes(index []int32, value, scale []float64) (smallest, largest float64) {
	smallest = math.Inf(1)
	for k, j := range index {
		size := math.Abs(value[k]) * scale[j]
		if size > largest {
			largest = size
		}
		if size < smallest && size > 0 {
			smallest = size
		}
	}
	return smallest, largest
}

// costScale returns a power of two near the geometric mean of the scaled costs. It is
// lower if the least cost would otherwise drown in the tolerance, and the greatest has room.
func costScale(cost, scale []float64) float64 {
	const below, above = 16, 20
	sum, count, least, greatest := 0, 0, math.MaxInt32, math.MinInt32
	for v, c := range cost {
		if c != 0 {
			_, exponent := math.Frexp(c * scale[v])
			sum += exponent - 1
			count, least, greatest = count+1, min(least, exponent), max(greatest, exponent)
		}
	}
	return math.Ldexp(1, min(sum/max(count, 1), max(least+below, greatest-above)))
}

// powerOfTwo rounds x to a power of two, by which scaling is exact. It returns 1
// if x is no usable positive number.
func powerOfTwo(x float64) float64 {
	if !(x > 1e-150 && x < 1e150) {
		return 1
	}
	const fraction = 1<<52 - 1
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) &^ fraction)
}
