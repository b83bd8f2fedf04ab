package sparse

import (
	"math"
	"math/rand/v2"
	"testing"
)

// randomColumns returns 2·size columns with a few entries each, and then the unit columns.
func randomColumns(random *rand.Rand, size, entries int) *Lists[Entry] {
	matrix := new(Lists[Entry])
	matrix.Reset(3 * size)
	for j := range 2 * size {
		for _, row := range random.Perm(size)[:1+random.IntN(entries)] {
			matrix.Push(int32(j), Entry{int32(row), 1 + random.Float64()})
		}
	}
	for row := range size {
		matrix.Push(int32(2*size+row), Entry{int32(row), 1})
	}
	return matrix
}

func requireSolution(t *testing.T, matrix *Lists[Entry], head []int32, x []float64, right []Entry) {
	t.Helper()
	residue, size := make([]float64, len(head)), 1.0
	Scatter(residue, -1, right)
	for row, column := range head {
		Scatter(residue, x[row], matrix.At(column))
		size += math.Abs(x[row])
	}
	for row, r := range residue {
		if !(math.Abs(r) < 1e-9*size) {
			t.Fatalf("row %d is off by %g", row, r)
		}
	}
}

// Short columns keep the solves sparse, and long ones make them dense.
func TestSolvesFollowUpdates(t *testing.T) {
	const size = 120
	for _, entries := range []int{2, 8} {
		random := rand.New(rand.NewPCG(1, uint64(entries)))
		matrix, head, candidates := randomColumns(random, size, entries), make([]int32, size), make([]int32, size)
		for j := range candidates {
			candidates[j] = int32(j)
		}
		var f LU
		f.Factorize(matrix, 2*size, candidates, head, 0.1)
		var v, w, single Vector
		load := func(v *Vector, column int32) {
			v.Clear()
			v.AddMultiple(1, matrix.At(column))
		}
		for _, vector := range []*Vector{&v, &w, &single} {
			vector.Resize(size)
		}
		for entering := int32(size); entering < 2*size; entering++ {
			other := random.Int32N(2 * size)
			load(&single, other)
			f.Solve(&single)
			requireSolution(t, matrix, head, single.Value, matrix.At(other))
			load(&v, entering)
			load(&w, other)
			f.SolvePair(&v, &w)
			requireSolution(t, matrix, head, v.Value, matrix.At(entering))
			requireSolution(t, matrix, head, w.Value, matrix.At(other))
			leaving := v.Index[0]
			for _, row := range v.Index {
				if math.Abs(v.Value[row]) > math.Abs(v.Value[leaving]) {
					leaving = row
				}
			}
			f.InverseRow(leaving, &single)
			if pivot := Dot(single.Value, matrix.At(entering)); !(math.Abs(pivot/v.Value[leaving]-1) < 1e-9) {
				t.Fatalf("the pivot is %g by row, and %g by column", pivot, v.Value[leaving])
			}
			f.Update(leaving, v.Value[leaving])
			head[leaving] = entering
		}
		if sparse := f.expectSparse(&v); sparse != (entries == 2) {
			t.Errorf("with %d entries the density is %g", entries, v.density)
		}
	}
}
