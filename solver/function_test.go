package solver_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver"
)

func ExampleSolver_Function() {
	s := must(solver.New(solver.Options{Check: true}))
	defer s.Close()
	account := s.Sort("Account")
	balance := s.Function("balance", []solver.Sort{account}, solver.IntSort())
	a, b := s.Const("a", account), s.Const("b", account)
	check(s.Assert(solver.Eq(balance.Apply(a), solver.Num(5)), solver.Lt(balance.Apply(b), solver.Num(0))))

	fmt.Println(must(s.Check(context.Background(), solver.Eq(a, b))))
	fmt.Println(must(s.Maximize(context.Background(), solver.Add(balance.Apply(a), balance.Apply(b)))))
	fmt.Println(must(s.Value(balance.Apply(b))), must(s.Holds(solver.Eq(a, b))))
	// Output:
	// unsat
	// optimal
	// -1/1 false
}

func TestMisusedSortsAndFunctionsAreErrorsAndTheSolverGoesOn(t *testing.T) {
	s, _ := certified(t)
	other, _ := certified(t)
	key, lock := s.Sort("Key"), s.Sort("Lock")
	k, l, x, r := s.Const("k", key), s.Const("l", lock), s.Int("x"), s.Real("r")
	opens := s.Function("opens", []solver.Sort{key, solver.IntSort()}, solver.BoolSort())
	check(s.Push())
	poppedSort, poppedFunction := s.Sort("Popped"), s.Function("popped", []solver.Sort{key}, solver.BoolSort())
	check(s.Pop())
	same := func(t solver.Term) solver.Term { return solver.Eq(t, t) }
	for _, test := range []struct {
		want string
		term solver.Term
	}{
		{"mixes Key with Lock", solver.Eq(k, l)},
		{"mixes Key with Lock", same(solver.Ite(solver.True(), k, l))},
		{"sort error", solver.Distinct(k, x)},
		{"sort error", solver.Le(k, k)},
		{"not Boolean", k},
		{"takes 2 arguments, not 1", opens.Apply(k)},
		{`argument 1 of "opens" must be Key`, opens.Apply(l, x)},
		{`argument 2 of "opens" must be Int`, opens.Apply(k, r)},
		{"zero Term", opens.Apply(k, solver.Term{})},
		{"zero Term", solver.Function{}.Apply(k)},
		{"zero Sort", same(s.Const("z", solver.Sort{}))},
		{"was popped", poppedFunction.Apply(k)},
		{"was popped", same(s.Const("p", poppedSort))},
		{"another solver", same(s.Const("o", other.Sort("Key")))},
		{"already in use", same(s.Const("i", s.Sort("Int")))},
		{"already in use", same(s.Const("i", s.Sort("Key")))},
		{"already in use", s.Bool("opens")},
		{"already in use", s.Function("x", []solver.Sort{key}, solver.BoolSort()).Apply(k)},
		{"no parameters", s.Function("none", nil, solver.BoolSort()).Apply()},
	} {
		if err := s.Assert(test.term); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got the error %v, want one with %q", err, test.want)
		}
	}
	again := s.Sort("Popped")
	check(s.Assert(opens.Apply(k, x), s.Function("popped", []solver.Sort{again}, solver.BoolSort()).Apply(s.Const("q", again))))
	expect(t, solver.Sat)(s.Check(t.Context()))
}

func TestLargeTermsOfADeclaredSort(t *testing.T) {
	s, _ := certified(t)
	state := s.Sort("a state")
	next := s.Function("next one", []solver.Sort{state, solver.RealSort()}, state)
	start, step := s.Const("start", state), s.Int("step")
	after := func(n int) solver.Term {
		term := start
		for range n {
			term = next.Apply(term, step)
		}
		return term
	}
	check(s.Assert(solver.Eq(after(300), start), solver.Eq(after(200), start)))
	expect(t, solver.Unsat)(s.Check(t.Context(), solver.Distinct(after(100), start)))
	expect(t, solver.Sat)(s.Check(t.Context(), solver.Distinct(after(50), start)))
	if !must(s.Holds(solver.Eq(after(150), after(50)))) {
		t.Error("the model's table has no period of 100")
	}
}
