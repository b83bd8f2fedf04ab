package sat

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
)

// noTheory leaves the search with its clauses alone.
type noTheory struct{}

func (noTheory) Propagate() Verdict               { return Consistent }
func (noTheory) Complete() Verdict                { return Consistent }
func (noTheory) Explain(Lit) ([]Lit, proofs.Step) { return nil, 0 }
func (noTheory) Phase(atom Var) Lit               { return atom.Lit() }
func (noTheory) NewLevel()                        {}
func (noTheory) Backtrack(int)                    {}

func addVars(s *Solver, n int) {
	for range n {
		s.Want(s.NewVar(format.Lit(2*s.Vars()+8), false))
	}
}

func randomLits(random *rand.Rand, s *Solver, n int) []Lit {
	lits := make([]Lit, n)
	for i := range lits {
		lits[i] = Lit(2 + random.IntN(2*s.Vars()-2))
	}
	return lits
}

func satisfiable(clauses [][]Lit, vars int) bool {
	for bits := 1; bits < 1<<vars; bits += 2 {
		holds := func(l Lit) bool { return bits>>l.Var()&1 != int(l&1) }
		if !slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, holds) }) {
			return true
		}
	}
	return false
}

func withUnits(clauses [][]Lit, lits []Lit, sign Lit) [][]Lit {
	clauses = slices.Clone(clauses)
	for _, l := range lits {
		clauses = append(clauses, []Lit{l ^ sign})
	}
	return clauses
}

// A scope's clauses each hold a new literal, as definitions do, so that what
// is learned about the older variables stays true after the pop.
func TestScopesAndAssumptionsAgainstBruteForce(t *testing.T) {
	answers := map[linear.Status]int{}
	for seed := range uint64(150) {
		random, s := rand.New(rand.NewPCG(seed, 2)), New(&engine.Env{}, noTheory{}, nil)
		addVars(s, 9)
		var base [][]Lit
		for range 24 {
			base = append(base, randomLits(random, s, 3))
			s.Add(slices.Clone(base[len(base)-1]), 0)
		}
		for range 4 {
			s.Propagate()
			s.Push()
			addVars(s, 1)
			guard, clauses := Var(s.Vars()-1).Lit(), slices.Clone(base)
			for range 10 {
				clauses = append(clauses, append(randomLits(random, s, 2), guard.Not()))
				s.Add(slices.Clone(clauses[len(clauses)-1]), 0)
			}
			assumptions := append(randomLits(random, s, 1), guard)
			result := s.Solve(assumptions)
			answers[result.Status]++
			if want := satisfiable(withUnits(clauses, assumptions, 0), s.Vars()); want != (result.Status == linear.Feasible) {
				t.Fatalf("seed %d: got %v", seed, result.Status)
			}
			if result.Status == linear.Infeasible && satisfiable(withUnits(clauses, result.Clause, 1), s.Vars()) {
				t.Fatalf("seed %d: the core %v is satisfiable", seed, result.Clause)
			}
			s.Backtrack(0)
			s.Pop()
		}
	}
	if answers[linear.Feasible] == 0 || answers[linear.Infeasible] == 0 {
		t.Errorf("the answers were %v", answers)
	}
}

func pigeons(holes int) *Solver {
	s := New(&engine.Env{}, noTheory{}, nil)
	addVars(s, holes*(holes+1))
	in := func(pigeon, hole int) Lit { return Var(1 + pigeon*holes + hole).Lit() }
	for pigeon := range holes + 1 {
		var somewhere []Lit
		for hole := range holes {
			somewhere = append(somewhere, in(pigeon, hole))
			for other := range pigeon {
				s.Add([]Lit{in(pigeon, hole).Not(), in(other, hole).Not()}, 0)
			}
		}
		s.Add(somewhere, 0)
	}
	return s
}

func TestLongSearchForgetsClausesAndChangesMode(t *testing.T) {
	s := pigeons(8)
	if status := s.Solve(nil).Status; status != linear.Infeasible || s.reductions == 0 || s.modes == 0 {
		t.Errorf("got %v after %d reductions and %d changes of mode", status, s.reductions, s.modes)
	}
}

func TestLuby(t *testing.T) {
	for i, want := range []int64{1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8} {
		if got := luby(int64(i + 1)); got != want {
			t.Errorf("luby(%d) = %d, want %d", i+1, got, want)
		}
	}
}

func BenchmarkPigeons(b *testing.B) {
	for b.Loop() {
		pigeons(7).Solve(nil)
	}
}
