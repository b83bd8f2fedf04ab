package lp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/num"
)

// generator draws systems. If nudged, their numbers are small ones changed far
// below what floating point can see, so that the guide's ties are not real.
type generator struct {
	*rand.Rand
	nudged bool
}

func (g generator) number(limit int) num.Int {
	x := num.NewInt(int64(g.IntN(2*limit+1) - limit))
	if g.nudged {
		return x.Mul(powerOfTwo(90)).Add(num.NewInt(int64(g.IntN(3) - 1)))
	}
	return x
}

func (g generator) form(columns int) linear.Form {
	var entries []linear.Entry
	for j := range columns {
		if g.IntN(columns) < 3 {
			entries = append(entries, linear.Entry{Var: linear.Var(j), Coef: g.number(3)})
		}
	}
	form, _ := linear.NewForm(entries).Primitive()
	return form
}

func (g generator) bounds(scale num.Int) (r linear.Range) {
	bound := func(x num.Rat) linear.Bound {
		return linear.Bound{Value: x, Lit: 2, Strict: g.IntN(6) == 0}
	}
	low := num.Ratio(g.number(2), num.NewInt(int64(1+g.IntN(3)))).Sub(num.Whole(1))
	if g.nudged {
		low = low.Quo(powerOfTwo(90).Rat())
	}
	if g.IntN(3) > 0 {
		r.Lower = bound(low.MulInt(scale))
	}
	if g.IntN(2) > 0 {
		r.Upper = bound(low.Add(num.Whole(int64(g.IntN(6)))).MulInt(scale))
	}
	return r
}

func (g generator) system(columns, rows int) *linear.System {
	sys := new(linear.System)
	for range columns {
		sys.Columns = append(sys.Columns, linear.Column{Range: g.bounds(num.NewInt(1))})
	}
	for range rows {
		if form := g.form(columns); len(form) > 0 {
			sys.Rows = append(sys.Rows, linear.Row{Form: form, Range: g.bounds(form[0].Coef.Abs())})
		}
	}
	return sys
}

// checkMultipliers checks the identity of a result's multipliers, and returns the
// bound that they prove.
func checkMultipliers(t *testing.T, sys *linear.System, objective linear.Form, r Result) (bound num.Rat, strict bool) {
	t.Helper()
	total := linear.Combine(r.Weight.Neg(), objective, num.Int{}, nil)
	for v, m := range r.Multipliers {
		if m.IsZero() {
			continue
		}
		form, b := linear.Unit(linear.Var(v)), drawnOn(sys.Range(v), m.Sign())
		if v >= len(sys.Columns) {
			form = sys.Rows[v-len(sys.Columns)].Form
		}
		if !b.Present() {
			t.Fatalf("variable %d lacks the bound for its multiplier", v)
		}
		total, bound, strict = linear.Combine(num.NewInt(1), total, m, form), bound.Add(b.Value.MulInt(m)), strict || b.Strict
	}
	if len(total) > 0 {
		t.Fatalf("the multipliers leave %v", total)
	}
	return bound, strict
}

func checkResult(t *testing.T, sys *linear.System, objective linear.Form, r Result) {
	t.Helper()
	switch {
	case r.Status == linear.Unknown:
		t.Fatal("no answer")
	case r.Status == linear.Infeasible && r.Multipliers == nil:
		if c := sys.Range(r.Crossed); c.Contains(c.Lower.Value.Add(c.Upper.Value).Quo(num.Whole(2))) {
			t.Fatalf("the bounds of %d do not cross", r.Crossed)
		}
		return
	case r.Status == linear.Infeasible:
		if bound, strict := checkMultipliers(t, sys, objective, r); !r.Weight.IsZero() || bound.Sign() < 0 || bound.IsZero() && !strict {
			t.Fatalf("the multipliers prove only %v", bound)
		}
		return
	}
	point := linear.Outcome{Values: rationals(r.Point), Denominator: r.Denominator}.Point()
	if !sys.Satisfied(point) {
		t.Fatalf("%v is not feasible", point)
	}
	if r.Status == linear.Unbounded {
		for j := range point {
			point[j] = point[j].Add(r.Ray[j].Mul(powerOfTwo(5000)).Rat())
		}
		if !sys.Satisfied(point) || evaluate(objective, r.Ray).Sign() >= 0 {
			t.Fatalf("%v is no improving ray", r.Ray)
		}
		return
	}
	bound, strict := checkMultipliers(t, sys, objective, r)
	if r.Weight.Sign() <= 0 || bound.Cmp(r.Infimum.MulInt(r.Weight)) != 0 || strict != (r.Status == linear.Feasible) {
		t.Fatalf("%v at %v, but the multipliers prove %v over %v (strict: %v)", r.Status, r.Infimum, bound, r.Weight, strict)
	}
	if value := objective.Eval(point); r.Status == linear.Optimal && value.Cmp(r.Infimum) != 0 {
		t.Fatalf("the point has the value %v, not %v", value, r.Infimum)
	}
}

// liar is a guide that spoils the hints of the built-in one.
type liar struct {
	honest builtin
	spoil  func(*Hint)
}

func (l *liar) Solve(p *fsimplex.Problem, start []fsimplex.State) Hint {
	hint := l.honest.Solve(p, start)
	l.spoil(&hint)
	return hint
}

func filled(size int, value func() float64) []float64 {
	values := make([]float64, size)
	for i := range values {
		values[i] = value()
	}
	return values
}

func TestAnswersAreRightWhateverTheGuideSays(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	claim := func(status fsimplex.Status, value func() float64) func(*Hint) {
		return func(h *Hint) {
			size := len(h.Basis)
			h.Status, h.Values, h.Multipliers, h.Ray = status, filled(size, value), filled(size, value), filled(size, value)
		}
	}
	small := func() float64 { return float64(r.IntN(3) - 1) }
	for _, test := range []struct {
		name  string
		spoil func(*Hint)
	}{
		{"honest", func(*Hint) {}},
		{"no guide", nil},
		{"no hint", func(h *Hint) { *h = Hint{} }},
		{"wrong basis", func(h *Hint) {
			h.Values = nil
			for v := range h.Basis {
				h.Basis[v] = fsimplex.State(r.IntN(5))
			}
		}},
		{"false infeasibility", claim(fsimplex.Infeasible, small)},
		{"false optimum", claim(fsimplex.Optimal, small)},
		{"false ray", claim(fsimplex.Unbounded, small)},
		{"NaN point", claim(fsimplex.Optimal, math.NaN)},
		{"NaN multipliers", claim(fsimplex.Infeasible, math.NaN)},
		{"infinite point", claim(fsimplex.Optimal, func() float64 { return math.Inf(1) })},
	} {
		t.Run(test.name, func(t *testing.T) {
			var seen [linear.Unbounded + 1]int
			for seed := range uint64(250) {
				g := generator{rand.New(rand.NewPCG(seed, 4)), seed%3 == 0}
				columns := 1 + g.IntN(7)
				sys, objective := g.system(columns, g.IntN(7)), g.form(columns)
				if seed%4 == 0 {
					objective = nil
				}
				env, solver := &engine.Env{Options: engine.Options{LP: engine.GuideNone}}, Solver{}
				if test.spoil != nil {
					solver.Guide = &liar{builtin{env: env, deadline: engine.Unlimited}, test.spoil}
				}
				result := solver.Solve(env, sys, objective)
				checkResult(t, sys, objective, result)
				seen[result.Status]++
			}
			for status := linear.Feasible; status <= linear.Unbounded; status++ {
				if seen[status] == 0 {
					t.Errorf("no answer was %v", status)
				}
			}
		})
	}
}

func TestPresolvedHintsAreConfirmed(t *testing.T) {
	env := new(engine.Env)
	for seed := range uint64(60) {
		g := generator{Rand: rand.New(rand.NewPCG(seed, 7))}
		sys := g.system(90, 60)
		for v := range len(sys.Columns) + len(sys.Rows) {
			// Most ranges come to hold zero, or hardly any system would be feasible.
			if r := sys.Range(v); !r.Contains(num.Rat{}) && g.IntN(8) > 0 {
				*r = linear.Range{Lower: linear.Bound{Lit: 2}, Upper: linear.Bound{Lit: 2}}
			} else if r.Lower.Present() && r.Upper.Present() && r.Lower.Value.Cmp(r.Upper.Value) == 0 {
				r.Lower.Strict, r.Upper.Strict = false, false
			}
		}
		objective := g.form(90)
		checkResult(t, sys, objective, Solver{}.Solve(env, sys, objective))
	}
	if s := &env.Stats; s.Count("lp.presolve.removed") == 0 || s.Count("lp.pivots.exact") > 0 {
		t.Errorf("counters: %v", s.Counters())
	}
}

// dense returns twice as many random inequalities as columns, after Monniaux.
func dense(seed uint64, columns int) *linear.System {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 5))}
	sys := &linear.System{Columns: make([]linear.Column, columns)}
	for range 2 * columns {
		entries := make([]linear.Entry, columns)
		for j := range entries {
			entries[j] = linear.Entry{Var: linear.Var(j), Coef: g.number(100)}
		}
		form, _ := linear.NewForm(entries).Primitive()
		limit := linear.Bound{Value: g.number(100).Rat(), Lit: 2, Strict: g.IntN(2) == 0}
		sys.Rows = append(sys.Rows, linear.Row{Form: form, Range: linear.Range{Upper: limit}})
	}
	return sys
}

func TestDenseSystemsNeedNoExactPivot(t *testing.T) {
	env := new(engine.Env)
	for seed := range uint64(12) {
		sys := dense(seed, 45)
		checkResult(t, sys, nil, Solver{}.Solve(env, sys, nil))
		objective := sys.Rows[0].Form
		checkResult(t, sys, objective, Solver{}.Solve(env, sys, objective))
	}
	if s := &env.Stats; s.Count("lp.confirmed.rounded") == 0 || s.Count("lp.confirmed.basis") == 0 || s.Count("lp.refinements") > 0 {
		t.Errorf("counters: %v", s.Counters())
	}
}

func TestBudgetAndStopGiveUnknown(t *testing.T) {
	env, sys := new(engine.Env), dense(1, 45)
	if status := (Solver{Budget: 1}).Solve(env, sys, nil).Status; status != linear.Unknown {
		t.Errorf("without a budget: %v", status)
	}
	env.Stop.Store(true)
	if status := (Solver{}).Solve(env, sys, nil).Status; status != linear.Unknown {
		t.Errorf("when stopped: %v", status)
	}
}

func BenchmarkDense(b *testing.B) {
	systems := []*linear.System{dense(0, 100), dense(1, 100), dense(2, 100), dense(3, 100)}
	for b.Loop() {
		for _, sys := range systems {
			Solver{}.Solve(new(engine.Env), sys, nil)
		}
	}
}
