package solver_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/linproof/linproof/checker"
	"github.com/linproof/linproof/solver"
)

// certified returns a solver that verifies each answer, and whose whole certificate must verify.
func certified(t *testing.T) (*solver.Solver, *bytes.Buffer) {
	certificate := new(bytes.Buffer)
	s := must(solver.New(solver.Options{Certificate: certificate, Check: true}))
	t.Cleanup(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
		if _, err := checker.Verify(certificate, checker.Options{}); err != nil && !errors.Is(err, checker.ErrUnanswered) {
			t.Error(err)
		}
	})
	return s, certificate
}

func second[T any](_ T, err error) error { return err }

func expect(t *testing.T, want solver.Answer) func(solver.Answer, error) {
	return func(got solver.Answer, err error) {
		t.Helper()
		if got != want || err != nil {
			t.Fatalf("got %v and the error %v, want %v", got, err, want)
		}
	}
}

func TestMisuseIsAnErrorAndTheSolverGoesOn(t *testing.T) {
	s, _ := certified(t)
	other, _ := certified(t)
	x, p, zero := s.Int("x"), s.Bool("p"), solver.Num(0)
	check(s.Push())
	popped := s.Bool("popped")
	check(s.Pop())
	var noContext context.Context
	for want, misuse := range map[string]func() error{
		"not Boolean":         func() error { return s.Assert(solver.False(), x) },
		"sort":                func() error { return s.Assert(solver.Le(p, x)) },
		"linear":              func() error { return s.Assert(solver.Le(solver.Mul(x, x), zero)) },
		"zero":                func() error { return s.Assert(solver.Le(solver.Div(x, zero), zero)) },
		"zero Term":           func() error { return s.Assert(solver.Not(solver.Term{})) },
		"nil *big.Rat":        func() error { return s.Assert(solver.Le(x, solver.Rat(nil))) },
		"another solver":      func() error { return s.Assert(other.Bool("p")) },
		"popped":              func() error { return s.Assert(popped) },
		"already in use":      func() error { return s.Assert(s.Bool("x")) },
		`"and" cannot name`:   func() error { return s.Assert(s.Bool("and")) },
		`"true" cannot name`:  func() error { return s.Assert(s.Bool("true")) },
		`"a|b" cannot name`:   func() error { return s.Assert(s.Bool("a|b")) },
		"no scope":            s.Pop,
		"no model":            func() error { return second(s.Value(x)) },
		"no core":             func() error { return second(s.Core()) },
		"not numeric":         func() error { return second(s.Minimize(t.Context(), p)) },
		"x is not Boolean":    func() error { return second(s.Check(t.Context(), x)) },
		"context is nil":      func() error { return second(s.Check(noContext)) },
		"must come from New":  func() error { return new(solver.Solver).Assert(p) },
		"no engine is called": func() error { return second(solver.New(solver.Options{Engine: "steam"})) },
		"does not end in":     func() error { return solver.Run(t.Context(), "a.txt", strings.NewReader(""), nil, solver.Options{}) },
		"a.smt2:1:9: ": func() error {
			return solver.Run(t.Context(), "a.smt2", strings.NewReader("(assert y)"), nil, solver.Options{})
		},
	} {
		if err := misuse(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one that says %q", err, want)
		}
	}
	expect(t, solver.Sat)(s.Check(t.Context()))
}

func TestOddNames(t *testing.T) {
	s, _ := certified(t)
	var variables []solver.Term
	for _, name := range []string{"", "two words", "7", "-7", "let", "sum", "?1", ":key", "é", "line\nbreak", "%d", "_", "(", ";"} {
		variables = append(variables, s.Int(name))
	}
	check(s.Assert(solver.Distinct(append(variables, solver.Add(variables...))...)))
	expect(t, solver.Sat)(s.Check(t.Context()))
}

func TestOperators(t *testing.T) {
	s, _ := certified(t)
	x := s.Int("x")
	check(s.Assert(solver.Eq(x, solver.Num(-7))))
	for i, test := range []struct {
		term solver.Term
		want string
	}{
		{solver.Add(), "0"}, {solver.Add(x), "-7"}, {solver.Sub(x, solver.Num(1)), "-8"}, {solver.Abs(x), "7"},
		{solver.Div(x, solver.Num(2)), "-4"}, {solver.Mod(x, solver.Num(-2)), "1"},
		{solver.Mul(x, solver.Rat(big.NewRat(-1, 2))), "7/2"}, {solver.Floor(solver.Mul(x, solver.Rat(big.NewRat(1, 2)))), "-4"},
		{solver.Ite(solver.And(), x, solver.Num(0)), "-7"}, {solver.Ite(solver.Or(), x, solver.Num(0)), "0"},
		{solver.Ite(solver.Implies(solver.Ge(x, x), solver.Distinct(x)), x, solver.Num(0)), "-7"},
	} {
		want, _ := new(big.Rat).SetString(test.want)
		expect(t, solver.Unsat)(s.Check(t.Context(), solver.Distinct(test.term, solver.Rat(want))))
		expect(t, solver.Sat)(s.Check(t.Context()))
		if got := must(s.Value(test.term)); got.Cmp(want) != 0 || !must(s.Holds(solver.Eq(test.term, solver.Rat(want)))) {
			t.Errorf("term %d is %v, want %v", i, got, want)
		}
	}
}

func TestSharedAndDeepTermsStaySmall(t *testing.T) {
	s, certificate := certified(t)
	x := s.Int("x")
	doubled, deep := x, x
	for range 200 {
		doubled = solver.Add(doubled, doubled)
	}
	for range 20_000 {
		deep = solver.Add(deep, solver.Num(1))
	}
	for range 2 { // the second time, what the first scope defined is gone
		check(s.Push())
		check(s.Assert(solver.Or(solver.Eq(doubled, solver.Num(1)), solver.Lt(deep, x))))
		expect(t, solver.Unsat)(s.Check(t.Context()))
		check(s.Pop())
	}
	if certificate.Len() > 1<<20 {
		t.Errorf("the certificate has %d bytes", certificate.Len())
	}
}

func TestOptimization(t *testing.T) {
	s, _ := certified(t)
	x := s.Real("x")
	check(s.Assert(solver.Ge(x, solver.Num(2))))
	expect(t, solver.Optimal)(s.Minimize(t.Context(), x))
	if got := must(s.Value(x)).RatString(); got != "2" {
		t.Errorf("the minimum is %s, want 2", got)
	}
	expect(t, solver.Unbounded)(s.Maximize(t.Context(), x))
	expect(t, solver.Sat)(s.Maximize(t.Context(), x, solver.Lt(x, solver.Num(3))))
	low := solver.Lt(x, solver.Num(1))
	expect(t, solver.Unsat)(s.Minimize(t.Context(), x, low))
	if core := must(s.Core()); len(core) != 1 || core[0] != low {
		t.Errorf("the core is %v", core)
	}
	expect(t, solver.Sat)(s.Check(t.Context()))
}

// pigeons asserts that more pigeons than holes fit, in a Boolean form that no short proof refutes.
func pigeons(s *solver.Solver, holes int) {
	tenants := make([][]solver.Term, holes)
	for pigeon := range holes + 1 {
		places := make([]solver.Term, holes)
		for hole := range places {
			places[hole] = s.Bool(fmt.Sprint("in", pigeon, "_", hole))
			check(s.Assert(solver.Implies(places[hole], solver.Not(solver.Or(tenants[hole]...)))))
			tenants[hole] = append(tenants[hole], places[hole])
		}
		check(s.Assert(solver.Or(places...)))
	}
}

func TestContextEndsOnlyOneQuestion(t *testing.T) {
	s, _ := certified(t)
	check(s.Push())
	pigeons(s, 16)
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	for range 2 { // during the search, and then before it
		if answer, err := s.Check(ctx); answer != solver.Unknown || !errors.Is(err, context.DeadlineExceeded) {
			t.Fatalf("got %v and the error %v", answer, err)
		}
	}
	check(s.Pop())
	expect(t, solver.Sat)(s.Check(t.Context()))
}

func TestSeparateSolversRunConcurrently(t *testing.T) {
	shared := solver.Mul(solver.Num(3), solver.Rat(new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), 80))))
	for i := range 8 {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			s, _ := certified(t)
			x, y := s.Int("x"), s.Int("y")
			check(s.Assert(solver.Le(solver.Add(solver.Mul(solver.Num(7), x), solver.Abs(y)), shared)))
			expect(t, solver.Optimal)(s.Maximize(t.Context(), x))
			pigeons(s, 6)
			expect(t, solver.Unsat)(s.Check(t.Context()))
		})
	}
}

type fullDisk struct{}

var errFull = errors.New("the disk is full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestFailedWriteEndsTheSolver(t *testing.T) {
	s := must(solver.New(solver.Options{Certificate: fullDisk{}}))
	for _, err := range []error{second(s.Check(t.Context())), s.Push(), s.Close()} {
		if !errors.Is(err, errFull) {
			t.Errorf("got the error %v, want %v", err, errFull)
		}
	}
	for _, err := range []error{s.Push(), s.Close()} {
		if err != solver.ErrClosed {
			t.Errorf("got the error %v, want %v", err, solver.ErrClosed)
		}
	}
}
