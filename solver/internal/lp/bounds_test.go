package lp

import (
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

func TestAnyBasisGivesABoundOfASolvableProgram(t *testing.T) {
	var solvable, points int
	for seed := range uint64(3000) {
		g := generator{Rand: rand.New(rand.NewPCG(seed, 8))}
		columns := 2 + g.IntN(8)
		sys, objective := g.system(columns, g.IntN(8)), g.form(columns)
		env, p := new(engine.Env), newProgram(sys, objective)
		if p.crossed() >= 0 {
			continue
		}
		start := make([]fsimplex.State, p.size)
		for v := range start {
			start[v] = fsimplex.State(g.IntN(3))
		}
		best, found := Solver{}.Solve(env, sys, objective), Solver{Start: start}.newSearch(env, p).bounds()
		if found.Point != nil {
			if points++; !sys.Satisfied(linear.Outcome{Values: rationals(found.Point), Denominator: found.Denominator}.Point()) {
				t.Fatalf("seed %d: the point is not feasible", seed)
			}
		}
		if found.Multipliers != nil {
			if bound, _ := checkMultipliers(t, sys, objective, found); found.Weight.Sign() <= 0 || bound.Cmp(found.Infimum.MulInt(found.Weight)) != 0 {
				t.Fatalf("seed %d: the multipliers prove %v over %v, not %v", seed, bound, found.Weight, found.Infimum)
			}
		}
		if best.Status == linear.Optimal {
			if solvable++; found.Multipliers == nil {
				t.Errorf("seed %d: no bound", seed)
			}
		}
	}
	if solvable < 100 || points < 100 {
		t.Errorf("only %d programs had an optimum, and %d a point", solvable, points)
	}
}

func TestShortenedBoundsAreWeaker(t *testing.T) {
	for _, test := range []struct {
		scale, offset int64
		bound         num.Rat
		want          string
	}{
		{1, 0, num.NewRat(2, 3), "3333333333/5000000000"},
		{-1, 0, num.NewRat(2, 3), "-3333333333/5000000000"},
		{1, 0, num.NewRat(-2, 3), "-6666666667/10000000000"},
		{3, 5, num.NewRat(2, 3), "7"},
		{1, 1 << 50, num.NewRat(2, 3), "1125899906842624"},
	} {
		objective := linear.Objective{Scale: num.Whole(test.scale), Offset: num.Whole(test.offset)}
		if got := objective.SourceValue(shortened(objective, test.bound)).String(); got != test.want {
			t.Errorf("%+v: got %s", test, got)
		}
	}
}
