package padic

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/num"
)

func never() bool { return false }

func randomInt(r *rand.Rand, bits int) *big.Int {
	z := big.NewInt(1)
	for range r.IntN(bits) {
		z.Add(z.Lsh(z, 1), big.NewInt(r.Int64N(2)))
	}
	if r.IntN(50) == 0 {
		z.Mul(z, big.NewInt(firstPrime))
	}
	if r.IntN(2) == 0 {
		z.Neg(z)
	}
	return z
}

func randomSystem(r *rand.Rand, height, width, bits int, density float64) (entries []Entry, b []num.Int) {
	for i := range int32(height) {
		for j := range int32(width) {
			if i == j || r.Float64() < density {
				entries = append(entries, Entry{i, j, num.IntFromBig(randomInt(r, bits))})
			}
		}
	}
	b = make([]num.Int, max(height, width))
	for i := range b {
		if r.IntN(3) > 0 {
			b[i] = num.IntFromBig(randomInt(r, bits))
		}
	}
	return entries, b
}

// checkSolution multiplies out the equations that have a pivot.
func checkSolution(t *testing.T, m *Matrix, entries []Entry, b []num.Int, transposed bool) {
	t.Helper()
	x, pivoted := m.solve(b, transposed), m.rows
	if transposed {
		pivoted = m.columns
	}
	sums := make([]num.Int, len(b))
	for _, e := range entries {
		if transposed {
			e.Row, e.Column = e.Column, e.Row
		}
		sums[e.Row] = sums[e.Row].Add(e.Value.Mul(x.Numerators[e.Column]))
	}
	for _, i := range pivoted {
		if want := b[i].Mul(x.Denominator); x.Denominator.Sign() <= 0 || sums[i].Cmp(want) != 0 {
			t.Fatalf("equation %d (transposed: %v) gives %v, want %v", i, transposed, sums[i], want)
		}
	}
}

func TestSolutionsSatisfyTheEquations(t *testing.T) {
	for seed := range uint64(600) {
		r := rand.New(rand.NewPCG(seed, 2))
		height, width, density := 1+r.IntN(12), 1+r.IntN(12), r.Float64()
		if seed%30 == 0 {
			height, width, density = 80, 80, 0.06
		}
		entries, b := randomSystem(r, height, width, []int{1, 3, 20, 64, 300}[r.IntN(5)], density)
		m := Factor(entries, height, width, int(seed%2), never)
		checkSolution(t, m, entries, b, false)
		checkSolution(t, m, entries, b, true)
	}
}

func TestRank(t *testing.T) {
	for _, test := range []struct {
		name          string
		values        [4]int64
		attempt, rank int
	}{
		{"regular", [4]int64{1, 2, 3, 4}, 0, 2},
		{"singular", [4]int64{2, 4, 3, 6}, 0, 1},
		{"hidden by the prime", [4]int64{1, 1, 1, firstPrime + 1}, 0, 1},
		{"shown by the next prime", [4]int64{1, 1, 1, firstPrime + 1}, 1, 2},
	} {
		var entries []Entry
		for k, value := range test.values {
			entries = append(entries, Entry{int32(k / 2), int32(k % 2), num.NewInt(value)})
		}
		if rank := Factor(entries, 2, 2, test.attempt, never).Rank(); rank != test.rank {
			t.Errorf("%s: rank %d, want %d", test.name, rank, test.rank)
		}
	}
}

func TestStopEndsASolve(t *testing.T) {
	entries, b := randomSystem(rand.New(rand.NewPCG(1, 1)), 9, 9, 20, 1)
	stopped := false
	m := Factor(entries, 9, 9, 0, func() bool { return stopped })
	stopped = true
	if x := m.Solve(b); !x.Denominator.IsZero() {
		t.Errorf("a stopped solve gave the denominator %v", x.Denominator)
	}
}

func BenchmarkDense100(b *testing.B) {
	entries, rhs := randomSystem(rand.New(rand.NewPCG(1, 1)), 100, 100, 7, 1)
	for b.Loop() {
		Factor(entries, 100, 100, 0, never).Solve(rhs)
	}
}
