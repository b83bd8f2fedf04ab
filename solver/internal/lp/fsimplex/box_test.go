package fsimplex

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestBoxedAnswersHoldForTheGivenBounds(t *testing.T) {
	var seen [Failed + 1]int
	for seed := range uint64(4000) {
		r := rand.New(rand.NewPCG(seed, 2))
		p := randomProblem(r, 1+r.IntN(10), r.IntN(10), 0.4)
		s := New(p)
		status := s.SolveBoxed()
		for v := range p.Lower {
			if lower, upper := s.Bounds(v); lower != p.Lower[v] || upper != p.Upper[v] {
				t.Fatalf("seed %d: variable %d is left in [%g, %g]", seed, v, lower, upper)
			}
		}
		seen[checkEvidence(t, s, status)]++
	}
	if seen[Optimal] < 100 || seen[Infeasible] < 100 || seen[Unbounded] < 100 {
		t.Errorf("answers by status: %v", seen)
	}
}

// Each supply has a row of its own, which implies its capacity, and one demand takes nearly all of them.
func TestImpliedBoundsAllowLongSteps(t *testing.T) {
	const n = 40
	p := &Problem{Columns: n, Start: []int32{0}}
	for j := range n {
		p.Cost, p.Lower, p.Upper = append(p.Cost, float64(1+j)), append(p.Lower, 0), append(p.Upper, math.Inf(1))
	}
	s := New(p)
	var all []int32
	var ones []float64
	for j := range int32(n) {
		s.AddRow([]int32{j}, []float64{1}, math.Inf(-1), 1)
		all, ones = append(all, j), append(ones, 1)
	}
	s.AddRow(all, ones, n-2.5, math.Inf(1))
	s.IterationLimit = 1
	if s.SolveBoxed(); s.Objective() < n*n/3 {
		t.Errorf("one pivot takes the objective only to %g", s.Objective())
	}
}
