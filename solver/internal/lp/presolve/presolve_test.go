package presolve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
)

// sparseProblem returns short rows around a point, which a few of them miss.
func sparseProblem(r *rand.Rand) *fsimplex.Problem {
	n := 4 + r.IntN(25)
	p, point := &fsimplex.Problem{Columns: n, Start: []int32{0}}, make([]float64, n)
	around := func(x float64) {
		distances := []float64{0, 0, 0, 1, 3, math.Inf(1)}
		p.Lower, p.Upper = append(p.Lower, x-distances[r.IntN(6)]), append(p.Upper, x+distances[r.IntN(6)])
	}
	for j := range point {
		point[j], p.Cost = float64(r.IntN(5)), append(p.Cost, r.NormFloat64())
		around(point[j])
		p.Upper[j] += float64(r.IntN(3))
	}
	for range 2 + r.IntN(n) {
		value := float64(r.IntN(20) / 19 * 4)
		for _, j := range r.Perm(n)[:1+r.IntN(4)] {
			a := []float64{-2, -1, 1, 3}[r.IntN(4)]
			p.Index, p.Value, value = append(p.Index, int32(j)), append(p.Value, a), value+a*point[j]
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		around(value)
	}
	return p
}

func checkFarkas(t *testing.T, p *fsimplex.Problem, multipliers []float64) {
	t.Helper()
	residue, bound := make([]float64, p.Columns), 0.0
	copy(residue, multipliers)
	for v, f := range multipliers {
		if f > 1e-9 {
			bound += f * p.Lower[v]
		} else if f < -1e-9 {
			bound += f * p.Upper[v]
		}
		if i := v - p.Columns; i >= 0 {
			for k := p.Start[i]; k < p.Start[i+1]; k++ {
				residue[p.Index[k]] += f * p.Value[k]
			}
		}
	}
	for _, x := range residue {
		if !(math.Abs(x) < 1e-8 && bound > 0) {
			t.Fatalf("the multipliers leave %v and prove %g", residue, bound)
		}
	}
}

func TestRestoredAnswersNeedNoFurtherPivot(t *testing.T) {
	var kinds [impliedBounds + 1]int
	var statuses [fsimplex.Failed + 1]int
	for seed := range uint64(4000) {
		p := sparseProblem(rand.New(rand.NewPCG(seed, 6)))
		reduction := Reduce(p)
		if reduction == nil {
			continue
		}
		for _, s := range reduction.steps {
			kinds[s.kind]++
		}
		small, whole := fsimplex.New(reduction.Problem), fsimplex.New(p)
		status := small.Solve()
		statuses[status]++
		switch status {
		case fsimplex.Infeasible:
			_, multipliers := reduction.Farkas(small.Basis(nil), small.Farkas(nil))
			checkFarkas(t, p, multipliers)
		case fsimplex.Optimal:
			whole.SetBasis(reduction.Basis(small.Basis(nil), small.ReducedCosts(nil)))
		}
		if got := whole.Solve(); got != status || status == fsimplex.Optimal && whole.Iterations > 0 {
			t.Fatalf("seed %d: %v when reduced, but %v after %d pivots", seed, status, got, whole.Iterations)
		}
	}
	for kind, count := range kinds {
		if count == 0 {
			t.Errorf("no step of kind %d", kind)
		}
	}
	if statuses[fsimplex.Optimal] == 0 || statuses[fsimplex.Infeasible] == 0 || statuses[fsimplex.Unbounded] == 0 {
		t.Errorf("answers by status: %v", statuses)
	}
}
