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
