package fsimplex

import (
	"math"
	"math/rand/v2"
	"testing"
)

const slack = 1e-6

func randomBounds(r *rand.Rand) (lower, upper float64) {
	lower, upper = float64(-r.IntN(6)), float64(r.IntN(6))
	switch r.IntN(8) {
	case 0:
		return math.Inf(-1), math.Inf(1)
	case 1, 2:
		return lower, math.Inf(1)
	case 3:
		return math.Inf(-1), upper
	case 4:
		return lower + 1, lower + 1 + float64(r.IntN(3))
	}
	return lower, upper
}

func randomRow(r *rand.Rand, columns int, density float64) (index []int32, value []float64) {
	for j := range columns {
		if a := r.IntN(19) - 9; r.Float64() < density && a != 0 {
			index, value = append(index, int32(j)), append(value, float64(a))
		}
	}
	return index, value
}

func randomProblem(r *rand.Rand, columns, rows int, density float64) *Problem {
	p := &Problem{Columns: columns, Start: []int32{0}}
	for range columns {
		p.Cost = append(p.Cost, float64(r.IntN(7)-3))
	}
	for range columns + rows {
		lower, upper := randomBounds(r)
		p.Lower, p.Upper = append(p.Lower, lower), append(p.Upper, upper)
	}
	for range rows {
		index, value := randomRow(r, columns, density)
		p.Index, p.Value = append(p.Index, index...), append(p.Value, value...)
		p.Start = append(p.Start, int32(len(p.Index)))
	}
	return p
}

// givenRow returns row i without its scaling.
func givenRow(s *Solver, i int) (index []int32, value []float64) {
	for _, e := range s.rows.At(int32(i)) {
		index, value = append(index, e.Index), append(value, -e.Value*s.scale[s.n+i]/s.scale[e.Index])
	}
	return index, value
}

// checkRows checks that the row variables of x are the activities of its columns.
func checkRows(t *testing.T, s *Solver, x []float64) {
	t.Helper()
	for i := range s.Rows() {
		index, value := givenRow(s, i)
		sum, size := -x[s.Columns()+i], 1.0
		for k, j := range index {
			sum += value[k] * x[j]
			size += math.Abs(value[k] * x[j])
		}
		if !(math.Abs(sum) <= slack*size) {
			t.Fatalf("row %d is off by %g", i, sum)
		}
	}
}

func checkPoint(t *testing.T, s *Solver) {
	t.Helper()
	x := s.Values(nil)
	checkRows(t, s, x)
	for v := range x {
		if lower, upper := s.Bounds(v); x[v] < lower-slack || x[v] > upper+slack {
			t.Fatalf("variable %d is %g, outside [%g, %g]", v, x[v], lower, upper)
		}
	}
}

// provenBound checks that Σ f·x is share times the objective, and returns the
// least value that the bounds allow it.
func provenBound(t *testing.T, s *Solver, f []float64, share float64) float64 {
	t.Helper()
	n, bound := s.Columns(), 0.0
	residue := make([]float64, n)
	for v := range f {
		if excess := f[v] - share*s.Cost(v); v < n {
			residue[v] += excess
		} else {
			index, value := givenRow(s, v-n)
			for k, j := range index {
				residue[j] += excess * value[k]
			}
		}
		if lower, upper := s.Bounds(v); f[v] > 1e-7 {
			bound += f[v] * lower
		} else if f[v] < -1e-7 {
			bound += f[v] * upper
		}
	}
	for j, x := range residue {
		if !(math.Abs(x) <= slack) {
			t.Fatalf("the multipliers leave %g on column %d", x, j)
		}
	}
	return bound
}

// solveAndCheck solves and checks the evidence for whatever the answer is.
func solveAndCheck(t *testing.T, s *Solver) Status {
	t.Helper()
	return checkEvidence(t, s, s.Solve())
}

func checkEvidence(t *testing.T, s *Solver, status Status) Status {
	t.Helper()
	switch status {
	case Optimal:
		checkPoint(t, s)
		if bound := provenBound(t, s, s.ReducedCosts(nil), 1); !(math.Abs(bound-s.Objective()) <= 1e-5*(1+math.Abs(bound))) {
			t.Fatalf("objective %g, but the duals prove %g", s.Objective(), bound)
		}
	case Cutoff:
		if bound := provenBound(t, s, s.ReducedCosts(nil), 1); !(bound >= s.Cutoff-slack) {
			t.Fatalf("cutoff %g, but the duals prove %g", s.Cutoff, bound)
		}
	case Infeasible:
		if bound := provenBound(t, s, s.Farkas(nil), 0); !(bound > 0) {
			t.Fatalf("the Farkas combination gives %g", bound)
		}
	case Unbounded:
		checkPoint(t, s)
		ray, slope := s.Ray(nil), 0.0
		checkRows(t, s, ray)
		for v, x := range ray {
			slope += x * s.Cost(v)
			if lower, upper := s.Bounds(v); x > slack && finite(upper) || x < -slack && finite(lower) {
				t.Fatalf("the ray meets a bound of variable %d", v)
			}
		}
		if !(slope < 0) {
			t.Fatalf("the ray has slope %g", slope)
		}
	default:
		t.Fatalf("status %v", status)
	}
	return status
}

func change(r *rand.Rand, s *Solver) {
	v := r.IntN(s.Columns() + s.Rows())
	switch r.IntN(10) {
	case 0:
		s.SetCost(v, float64(r.IntN(7)-3))
	case 1:
		index, value := randomRow(r, s.Columns(), 0.4)
		lower, upper := randomBounds(r)
		s.AddRow(index, value, lower, upper)
	case 2:
		drop := make([]bool, s.Rows())
		for i := range drop {
			drop[i] = r.IntN(s.Rows()+1) == 0
		}
		s.DeleteRows(drop)
	case 3:
		basis := s.Basis(nil)
		basis[v] = State(r.IntN(4))
		s.SetBasis(basis)
	case 4:
		s.Cutoff = s.Objective() + float64(r.IntN(5))
	default:
		lower, upper := randomBounds(r)
		s.SetBounds(v, lower, upper)
	}
}

func TestEveryAnswerHasEvidence(t *testing.T) {
	var seen [Failed + 1]int
	for seed := range uint64(1500) {
		r := rand.New(rand.NewPCG(seed, 1))
		columns, rows, density := 1+r.IntN(12), r.IntN(10), 0.5
		if seed%20 == 0 {
			columns, rows, density = 100+r.IntN(100), 60+r.IntN(60), 0.01+0.05*r.Float64()
		}
		s := New(randomProblem(r, columns, rows, density))
		for range 25 {
			seen[solveAndCheck(t, s)]++
			for range 1 + r.IntN(3) {
				change(r, s)
			}
		}
	}
	for status := Optimal; status <= Cutoff; status++ {
		if seen[status] < 100 {
			t.Errorf("only %d solves ended %v", seen[status], status)
		}
	}
}

// knapsacks returns a solved multi-dimensional knapsack relaxation.
func knapsacks(columns, rows int) *Solver {
	r := rand.New(rand.NewPCG(7, 7))
	p := &Problem{Columns: columns}
	for range columns {
		p.Cost, p.Lower, p.Upper = append(p.Cost, -1-r.Float64()), append(p.Lower, 0), append(p.Upper, 1)
	}
	s := New(p)
	for range rows {
		index, value := randomRow(r, columns, 0.5)
		for k := range value {
			value[k] = math.Abs(value[k])
		}
		s.AddRow(index, value, math.Inf(-1), float64(columns))
	}
	s.Solve()
	return s
}

func firstBasic(s *Solver) int {
	v := 0
	for s.State(v) != Basic {
		v++
	}
	return v
}

func TestRestoreUndoesABranchWithoutAllocating(t *testing.T) {
	s := knapsacks(60, 20)
	objective, v := s.Objective(), firstBasic(s)
	var snapshot Snapshot
	s.Save(&snapshot)
	allocations := testing.AllocsPerRun(20, func() {
		s.SetBounds(v, 0, 0)
		if s.Solve() != Optimal || s.Objective() <= objective {
			t.Errorf("the branch has objective %g, the root %g", s.Objective(), objective)
		}
		s.Restore(&snapshot)
	})
	if allocations > 0 {
		t.Errorf("%g allocations for each branch", allocations)
	}
	before := s.Iterations
	if solveAndCheck(t, s); s.Iterations != before || s.Objective() != objective {
		t.Errorf("after Restore: %d pivots to objective %g, want none and %g", s.Iterations-before, s.Objective(), objective)
	}
}

func TestInverseRowIsolatesItsVariable(t *testing.T) {
	s := knapsacks(30, 12)
	n := s.Columns()
	for v := range n + s.Rows() {
		if s.State(v) != Basic {
			continue
		}
		sum := make([]float64, n+s.Rows())
		sum[v] = -1
		rows, weights := s.InverseRow(v, nil, nil)
		for k, i := range rows {
			sum[n+int(i)] += weights[k]
			index, value := givenRow(s, int(i))
			for e, j := range index {
				sum[j] -= weights[k] * value[e]
			}
		}
		for u, x := range sum {
			if s.State(u) == Basic && math.Abs(x) > slack {
				t.Fatalf("the row of %d is off by %g at %d", v, x, u)
			}
		}
	}
}

func TestLimitsInterruptAndSolvingResumes(t *testing.T) {
	want := knapsacks(200, 60)
	for name, limit := range map[string]func(*Solver){
		"iterations": func(s *Solver) { s.IterationLimit = 3 },
		"stop":       func(s *Solver) { s.Stop = func() bool { return true } },
	} {
		s := knapsacks(200, 60)
		s.SetBasis(make([]State, 0))
		limit(s)
		if status := s.Solve(); status != Limit {
			t.Errorf("%s: status %v, want limit", name, status)
		}
		s.IterationLimit, s.Stop = 0, nil
		if solveAndCheck(t, s); math.Abs(s.Objective()-want.Objective()) > slack {
			t.Errorf("%s: resumed to %g, want %g", name, s.Objective(), want.Objective())
		}
	}
}

func TestSnapshotCanMoveToAnotherSolver(t *testing.T) {
	var snapshot Snapshot
	for _, rows := range []int{4, 9} {
		s := knapsacks(12, rows)
		s.factorize()
		s.Save(&snapshot)
		s.factorize()
		s.Restore(&snapshot)
		s.SetBounds(firstBasic(s), 0, 0)
		solveAndCheck(t, s)
	}
}

func TestCrossedBoundsAreInfeasibleUntilMended(t *testing.T) {
	s := knapsacks(10, 3)
	s.SetBounds(0, 1, 0)
	for range 2 {
		if status := s.Solve(); status != Infeasible {
			t.Fatalf("status %v, want infeasible", status)
		}
	}
	s.SetBounds(0, 0, 1)
	if status := solveAndCheck(t, s); status != Optimal {
		t.Fatalf("status %v, want optimal", status)
	}
}

func BenchmarkBranch(b *testing.B) {
	s := knapsacks(60, 20)
	v := firstBasic(s)
	for b.Loop() {
		s.SetBounds(v, 0, 0)
		s.Solve()
		s.SetBounds(v, 0, 1)
		s.Solve()
	}
}
