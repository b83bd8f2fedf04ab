package cdcl

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
)

// network writes scripts of difference constraints that are about as often sat as not.
type network struct {
	writer
	nodes  int
	sortOf func(node int) string
	bound  func(w *network) string
}

func (w *network) atom() string {
	x := w.IntN(w.nodes)
	y := (x + 2 + 2*w.IntN(w.nodes/2-1)) % w.nodes // of the same parity, and so of the same sort
	op := w.pick("<", "<=", ">", ">=", "<=", ">=", w.pick("=", "distinct"))
	if w.IntN(12) == 0 {
		return fmt.Sprintf("(%s n%d %s)", op, x, w.bound(w))
	}
	return fmt.Sprintf("(%s (- n%d n%d) %s)", op, x, y, w.bound(w))
}

func (w *network) script(extra func() string) string {
	for i := range w.nodes {
		fmt.Fprintf(w, "(declare-const n%d %s)\n", i, w.sortOf(i))
	}
	clauses := func(n int) {
		for range n {
			w.assert("(or _ _)", w.atom(), w.atom())
		}
	}
	clauses(w.IntN(3 * w.nodes))
	for depth, round := 0, 0; round < 10; round++ {
		if depth > 0 && w.IntN(2) == 0 {
			w.WriteString("(pop)\n")
			depth--
		} else {
			w.WriteString("(push)\n")
			depth++
			clauses(2 * w.nodes)
			w.assert(extra())
		}
		fmt.Fprintf(w, "(check-sat-assuming (%s))\n", w.atom())
	}
	return w.String()
}

func TestDifferenceConstraintsAreCertified(t *testing.T) {
	all := func(sort string) func(int) string { return func(int) string { return sort } }
	small := func(w *network) string { return fmt.Sprint(w.IntN(13) - 6) }
	fraction := func(w *network) string { return fmt.Sprintf("(/ %d %d)", w.IntN(13)-6, 1+w.IntN(1+w.Len()/1500)) }
	huge := func(w *network) string { return fmt.Sprint((w.Int64N(13) - 6) << (40 + w.IntN(2+w.Len()/500)%20)) }
	for name, shape := range map[string]network{
		"integers":        {sortOf: all("Int"), bound: small},
		"reals":           {sortOf: all("Real"), bound: fraction},
		"both sorts":      {sortOf: func(i int) string { return [...]string{"Int", "Real"}[i%2] }, bound: fraction},
		"huge weights":    {sortOf: all("Int"), bound: huge},
		"with other rows": {sortOf: all("Int"), bound: small},
	} {
		t.Run(name, func(t *testing.T) {
			var answers string
			for seed := range *seeds / 10 {
				w := &network{writer{Rand: rand.New(rand.NewPCG(seed, 5))}, 12 + 2*int(seed%5), shape.sortOf, shape.bound}
				got, _ := certify(t, w.script(func() string {
					if name == "with other rows" && w.IntN(2) == 0 {
						return fmt.Sprintf("(= (+ n0 n%d (* 2 n1)) %d)", 2+w.IntN(9), w.IntN(9))
					}
					return w.atom()
				}), engine.Options{})
				answers += " " + got
			}
			if !strings.Contains(answers, " sat") || !strings.Contains(answers, " unsat") {
				t.Error("every answer was the same")
			}
		})
	}
}

// chain declares n columns of a sort, each less than the next.
func chain(n int, sort string) (script, sum string) {
	var text, names strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "(declare-const n%d %s)", i, sort)
		if fmt.Fprintf(&names, " n%d", i); i > 0 {
			fmt.Fprintf(&text, "(assert (< n%d n%d))\n", i-1, i)
		}
	}
	return text.String(), "(+" + names.String() + ")"
}

func TestWorkOnAChainIsLinear(t *testing.T) {
	for _, sort := range []string{"Int", "Real"} {
		for _, test := range []struct{ more, want string }{
			{"true", "sat"},
			{"(< LAST n0)", "unsat"},
			{"(= (+ n0 (* 2 n500) (* 3 LAST)) 1000003)", "sat"},
			{"(>= (+ n0 n5) (* 2 LAST))", "unsat"},
			{"(and (>= n0 0) (= SUM 100000007))", "sat"},
			{"(and (>= n0 0) (<= SUM 0))", "unsat"},
		} {
			var work [2]int64
			for i, n := range [...]int{600, 2400} {
				script, sum := chain(n, sort)
				more, env := strings.NewReplacer("LAST", fmt.Sprint("n", n-1), "SUM", sum).Replace(test.more), &engine.Env{}
				if got, _ := certifyIn(t, script+"(assert "+more+") (check-sat)", env); got != test.want {
					t.Errorf("%s, %s: got %s", sort, test.more, got)
				}
				work[i] = env.Work
			}
			if work[1] > 5*work[0] {
				t.Errorf("%s, %s: four times the length takes the work from %d to %d", sort, test.more, work[0], work[1])
			}
		}
	}
}

func TestOtherRowsBesideALargeGraphAreCertified(t *testing.T) {
	const n = 600
	var answers string
	var programs int64
	for seed := range *seeds / 15 {
		w, env := &writer{Rand: rand.New(rand.NewPCG(seed, 9))}, &engine.Env{}
		script, _ := chain(n, [...]string{"Int", "Real"}[seed%2])
		w.WriteString(script + "(declare-const apart Int)")
		node := func() string { return fmt.Sprint("n", w.IntN(n)) }
		relation := func() string { return w.pick("<", "<=", ">", ">=", "=") }
		row := func() string {
			sum := "(+ " + w.pick("0", "apart")
			for range 2 + w.IntN(2) + 30*(w.IntN(5)/4) {
				sum += fmt.Sprintf(" (* %d %s)", w.IntN(7)-3, node())
			}
			return fmt.Sprintf("(%s %s) %d)", relation(), sum, w.IntN(2*n)-n)
		}
		w.assert(w.pick("true", "(<= 0 n0 5)", "(<= 0 apart 1)"))
		for range 4 {
			w.WriteString("(push)")
			for range 3 {
				w.assert("(or (_ (- _ _) (/ _ 3)) _)", relation(), node(), node(), fmt.Sprint(w.IntN(n)), w.pick("false", row(), row()))
			}
			w.assert(row())
			w.WriteString("(check-sat)" + w.pick("(pop)", "(pop)", ""))
		}
		got, _ := certifyIn(t, w.String(), env)
		answers, programs = answers+" "+got, programs+env.Stats.Count("lp.solves")
	}
	if !strings.Contains(answers, " sat") || !strings.Contains(answers, " unsat") || programs == 0 {
		t.Errorf("%d linear programs gave%s", programs, answers)
	}
}
