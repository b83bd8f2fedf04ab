package cdcl

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
)

var seeds = flag.Uint64("seeds", 150, "how many scripts of each shape to try")

// writer makes scripts in the shapes that the encoder treats specially.
type writer struct {
	*rand.Rand
	strings.Builder
	terms []string // of sort Int
}

func (w *writer) pick(choices ...string) string { return choices[w.IntN(len(choices))] }
func (w *writer) number() string                { return fmt.Sprint(w.IntN(7) - 1) }
func (w *writer) term() string                  { return w.terms[len(w.terms)-1-w.IntN(min(4, len(w.terms)))] }
func (w *writer) assert(format string, args ...string) {
	for _, arg := range args {
		format = strings.Replace(format, "_", arg, 1)
	}
	fmt.Fprintf(w, "(assert %s)\n", format)
}

func (w *writer) comparison() string {
	sides := []string{w.term(), w.pick(w.number(), w.number(), "(+ "+w.number()+" 0)", "2.5", w.term(), "u")}
	if w.IntN(6) == 0 {
		sides[0] = fmt.Sprintf("(+ (* %s %s) 1)", w.number(), sides[0])
	}
	first := w.IntN(5) / 4
	return fmt.Sprintf("(%s %s %s)", w.pick("=", "=", "=", "<", "<=", ">", ">=", "distinct"), sides[first], sides[1-first])
}

func (w *writer) condition() string {
	return w.pick("p", "q", "(not r)", w.pick("true", "false", "r", "r"), w.comparison(), w.comparison())
}

func (w *writer) tree(depth int, leaf func() string) string {
	if depth == 0 || w.IntN(2) == 0 {
		return leaf()
	}
	return fmt.Sprintf("(ite %s %s %s)", w.condition(), w.tree(depth-1, leaf), w.tree(depth-1, leaf))
}

func (w *writer) define(term string) {
	w.terms = append(w.terms, fmt.Sprint("t", len(w.terms)))
	fmt.Fprintf(w, "(define-fun %s () Int %s)\n", w.terms[len(w.terms)-1], term)
}

func (w *writer) switches() {
	for range 4 {
		selector := w.term()
		leaf := func() string { return w.pick(w.number(), w.number(), w.number(), selector, w.term()) }
		chain := w.pick(selector, selector, w.tree(1, leaf))
		for _, k := range w.Perm(6)[:2+w.IntN(4)] {
			test := fmt.Sprintf(w.pick("(= %s %d)", "(= %s (+ %d 0))", "(= %[2]d %[1]s)", "(= %s %d.0)"), selector, k+w.IntN(9)/8)
			chain = fmt.Sprintf(w.pick("(ite %s %s %s)", "(ite (not %[1]s) %[3]s %[2]s)"), test, w.tree(3, leaf), chain)
		}
		w.define(chain)
	}
}

func (w *writer) congruences() {
	for range 3 {
		shared, modulus := w.term(), 2+w.IntN(3)
		w.define(w.tree(3, func() string {
			return fmt.Sprintf("(+ %s (* %d %s))", shared, modulus, w.pick(w.number(), w.number(), w.term()))
		}))
		w.assert("(= _ (+ _ _))", w.pick("x", "y", "z", "u", "v"), w.term(), w.number())
	}
}

func (w *writer) tables() {
	for _, output := range []string{"u", "x", "y"} {
		inputs, weights := []string{"p", "q", "r"}[w.IntN(3):], w.Perm(5)
		for index := range 1 << len(inputs) {
			guard, value := "true", w.IntN(30)/29
			for i, input := range inputs {
				if value += weights[i] * (index >> i & 1); index>>i&1 == 0 {
					input = "(not " + input + ")"
				}
				guard = fmt.Sprintf("(and %s %s)", input, guard)
			}
			w.assert("(=> _ (= _ _))", guard, output, fmt.Sprint(value))
		}
	}
}

func (w *writer) rows() {
	for i := range 9 {
		fmt.Fprintf(w, "(declare-const b%[1]d Int) (assert (<= 0 b%[1]d %d))\n", i, 1+i/7*3)
	}
	for range 8 {
		sum := "(+ " + w.pick("0", "0", "x")
		for _, i := range w.Perm(9)[:2+w.IntN(4)] {
			sum += fmt.Sprintf(" (* %d b%d)", w.IntN(9)-4, i)
		}
		w.define(sum + ")")
		w.assert("(or _ _)", w.comparison(), w.pick("false", w.condition()))
	}
}

func (w *writer) questions() {
	depth := 0
	for range 14 {
		switch choice := w.IntN(8); {
		case choice < 2:
			w.WriteString("(push)\n")
			depth++
		case choice < 4 && depth > 0:
			w.WriteString("(pop)\n")
			depth--
		case choice == 4:
			w.assert("(or _ _)", w.comparison(), w.comparison())
		default:
			fmt.Fprintf(w, "(check-sat-assuming (%s %s))\n", w.comparison(), w.condition())
		}
	}
	w.WriteString("(check-sat)\n")
}

// The checker is the oracle: it verifies each sat and each unsat.
func TestRandomScriptsAreCertified(t *testing.T) {
	for name, shape := range map[string]func(*writer){
		"switches": (*writer).switches, "congruences": (*writer).congruences, "tables": (*writer).tables, "rows": (*writer).rows,
	} {
		t.Run(name, func(t *testing.T) {
			var all string
			for seed := range *seeds {
				w := &writer{Rand: rand.New(rand.NewPCG(seed, 3)), terms: []string{"x", "y", "z"}}
				w.WriteString(declarations)
				shape(w)
				w.questions()
				answers, _ := certify(t, w.String(), engine.Options{LP: engine.GuideNone * engine.Guide(seed%2)})
				all += " " + answers
			}
			if !strings.Contains(all, " sat") || !strings.Contains(all, " unsat") {
				t.Error("every answer was the same")
			}
		})
	}
}
