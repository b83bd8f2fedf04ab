package solver_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/solver"
)

// must keeps the examples short.
func must[T any](value T, err error) T {
	check(err)
	return value
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

// Two answers, and one certificate that the checker verifies on its own.
func Example() {
	var certificate bytes.Buffer
	s := must(solver.New(solver.Options{Certificate: &certificate}))
	x, y := s.Int("x"), s.Int("y")
	check(s.Assert(
		solver.Eq(solver.Add(x, y), solver.Num(10)),
		solver.Eq(solver.Sub(x, y), solver.Num(4)),
	))
	fmt.Println(must(s.Check(context.Background())), must(s.Value(x)).RatString())
	fmt.Println(must(s.Check(context.Background(), solver.Gt(y, x))))
	check(s.Close())

	fmt.Println(must(checker.Verify(&certificate, checker.Options{})).Claims)
	// Output:
	// sat 7
	// unsat
	// [sat unsat]
}

// A bounded model checker finds the shortest way to measure 4 litres with jugs of 3 and 5.
func Example_boundedModelChecker() {
	s := must(solver.New(solver.Options{Check: true}))
	defer s.Close()
	type state struct{ small, large solver.Term }
	empty, three, five := solver.Num(0), solver.Num(3), solver.Num(5)
	is := func(at state, small, large solver.Term) solver.Term {
		return solver.And(solver.Eq(at.small, small), solver.Eq(at.large, large))
	}
	least := func(a, b solver.Term) solver.Term { return solver.Ite(solver.Le(a, b), a, b) }

	trace := []state{{empty, empty}}
	for {
		now := trace[len(trace)-1]
		if must(s.Check(context.Background(), solver.Eq(now.large, solver.Num(4)))) == solver.Sat {
			break
		}
		next := state{s.Int(fmt.Sprint("small", len(trace))), s.Int(fmt.Sprint("large", len(trace)))}
		total := solver.Add(now.small, now.large)
		check(s.Assert(solver.Or(
			is(next, three, now.large), is(next, now.small, five), // fill one
			is(next, empty, now.large), is(next, now.small, empty), // empty one
			is(next, least(total, three), solver.Sub(total, least(total, three))), // pour into the small
			is(next, solver.Sub(total, least(total, five)), least(total, five)),   // pour into the large
		)))
		trace = append(trace, next)
	}
	for _, at := range trace {
		fmt.Println(must(s.Value(at.small)).RatString(), must(s.Value(at.large)).RatString())
	}
	// Output:
	// 0 0
	// 0 5
	// 3 2
	// 0 2
	// 2 0
	// 2 5
	// 3 4
}

func ExampleSolver_Maximize() {
	s := must(solver.New(solver.Options{Check: true}))
	defer s.Close()
	tables, paint := s.Int("tables"), s.Real("paint")
	check(s.Assert(
		solver.Ge(paint, solver.Num(0)),
		solver.Le(solver.Add(solver.Mul(solver.Num(4), tables), solver.Mul(solver.Num(3), paint)), solver.Num(14)),
	))
	profit := solver.Add(solver.Mul(solver.Num(5), tables), paint)
	fmt.Println(must(s.Maximize(context.Background(), profit)), must(s.Value(profit)))
	// Output: optimal 47/3
}

func ExampleSolver_Core() {
	s := must(solver.New(solver.Options{}))
	defer s.Close()
	width, depth := s.Real("width"), s.Real("depth")
	wide, deep, narrow := solver.Gt(width, solver.Num(5)), solver.Gt(depth, solver.Num(1)), solver.Lt(width, solver.Num(2))
	names := map[solver.Term]string{wide: "wide", deep: "deep", narrow: "narrow"}
	fmt.Println(must(s.Check(context.Background(), wide, deep, narrow)))
	for _, wish := range must(s.Core()) {
		fmt.Println(names[wish])
	}
	// Output:
	// unsat
	// wide
	// narrow
}

func ExampleRun() {
	const model = "Maximize\n x + y\nSubject To\n 3 x + y <= 2\n x + 2 y <= 2\nEnd\n"
	check(solver.Run(context.Background(), "small.lp", strings.NewReader(model), os.Stdout, solver.Options{Check: true}))
	// Output:
	// optimal 6/5
	// 1.2
}
