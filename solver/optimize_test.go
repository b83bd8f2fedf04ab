package solver_test

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"testing"
	"time"

	"github.com/linproof/linproof/solver"
)

func ExampleSolver_Optimize() {
	s := must(solver.New(solver.Options{Check: true}))
	defer s.Close()
	start := s.Int("start")
	check(s.Assert(solver.Ge(start, solver.Num(8)), solver.Le(start, solver.Num(17))))
	check(s.AssertSoft(solver.Lt(start, solver.Num(10)), solver.Num(2), "wishes"))
	check(s.AssertSoft(solver.Gt(start, solver.Num(13)), solver.Num(3), "wishes"))
	fmt.Println(must(s.Optimize(context.Background(), solver.Lex, []solver.Objective{{Term: start}})))
	for _, optimum := range s.Optima() {
		fmt.Println(optimum.Value.RatString())
	}
	// Output:
	// optimal
	// 2
	// 14
}

func TestEachObjectiveHasItsOptimum(t *testing.T) {
	s, _ := certified(t)
	x, n := s.Real("x"), s.Int("n")
	check(s.Assert(solver.Gt(x, solver.Num(1)), solver.Le(n, solver.Num(3))))
	objectives := []solver.Objective{{Term: n, Maximize: true}, {Term: x}, {Term: n}}
	for priority, want := range []string{
		solver.Lex: "[{optimal 3/1 <nil> <nil>} {sat 1/1 <nil> <nil>}]",
		solver.Box: "[{optimal 3/1 <nil> <nil>} {sat 1/1 <nil> <nil>} {unbounded <nil> <nil> <nil>}]",
	} {
		expect(t, solver.Sat)(s.Optimize(t.Context(), solver.Priority(priority), objectives))
		if got := fmt.Sprint(s.Optima()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	expect(t, solver.Unsat)(s.Optimize(t.Context(), solver.Box, objectives, solver.Lt(x, solver.Num(0))))
	if optima := s.Optima(); len(optima) > 0 {
		t.Errorf("after unsat the optima are %v", optima)
	}
}

func TestWishesEndWithTheirScope(t *testing.T) {
	s, _ := certified(t)
	p := s.Bool("p")
	check(s.Push())
	check(s.AssertSoft(p, solver.Rat(big.NewRat(5, 2)), ""))
	check(s.AssertSoft(solver.Not(p), solver.Num(3), ""))
	check(s.AssertSoft(p, solver.Num(1), "odd name"))
	expect(t, solver.Optimal)(s.Check(t.Context()))
	if optima := s.Optima(); fmt.Sprint(optima[0].Value, optima[1].Value) != "5/2 1/1" || must(s.Holds(p)) {
		t.Errorf("the optima are %v", optima)
	}
	check(s.Pop())
	expect(t, solver.Sat)(s.Check(t.Context()))
}

func TestMisuseOfObjectivesIsAnError(t *testing.T) {
	s, _ := certified(t)
	p, x := s.Bool("p"), s.Int("x")
	for name, err := range map[string]error{
		"a numeric wish":      s.AssertSoft(x, solver.Num(1), ""),
		"a variable weight":   s.AssertSoft(p, x, ""),
		"a bar in a group":    s.AssertSoft(p, solver.Num(1), "a|b"),
		"a Boolean objective": second(s.Optimize(t.Context(), solver.Lex, []solver.Objective{{Term: p}})),
		"no such priority":    second(s.Optimize(t.Context(), 7, nil)),
		"a negative gap":      second(solver.New(solver.Options{Gap: -1})),
		"no number as a gap":  second(solver.New(solver.Options{Gap: math.NaN()})),
	} {
		if err == nil {
			t.Errorf("%s is accepted", name)
		}
	}
	expect(t, solver.Sat)(s.Check(t.Context()))
}

func TestADeadlineLeavesBounds(t *testing.T) {
	const marks, shortest = 14, 127 // of a Golomb ruler, which no test would wait for
	s := must(solver.New(solver.Options{Check: true, Bounds: true}))
	defer s.Close()
	at := []solver.Term{solver.Num(0)}
	var distances []solver.Term
	for i := 1; i < marks; i++ {
		mark := s.Int(fmt.Sprint("m", i))
		check(s.Assert(solver.Gt(mark, at[i-1])))
		for _, earlier := range at {
			distances = append(distances, solver.Sub(mark, earlier))
		}
		at = append(at, mark)
	}
	check(s.Assert(solver.Distinct(distances...)))
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	expect(t, solver.Bounds)(s.Minimize(ctx, at[marks-1]))
	best, bounds := big.NewRat(shortest, 1), s.Optima()[0]
	if bounds.Lower != nil && bounds.Lower.Cmp(best) > 0 || bounds.Upper != nil && (bounds.Upper.Cmp(best) < 0 || must(s.Value(at[marks-1])).Cmp(bounds.Upper) != 0) {
		t.Errorf("the bounds are %v", bounds)
	}
}
