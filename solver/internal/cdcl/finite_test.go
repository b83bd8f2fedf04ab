package cdcl

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
)

// puzzle writes scripts over a few integers with small ranges.
type puzzle struct {
	writer
	size int
}

func (w *puzzle) cell() string { return fmt.Sprint("c", w.IntN(w.size)) }

// member is mostly the cell itself, but can be anything that the encoder treats specially.
func (w *puzzle) member(i int) string {
	cell := fmt.Sprint("c", i)
	if w.IntN(4) > 0 {
		return cell
	}
	return w.pick(w.number(), "(+ 1 "+w.number()+")", w.cell(), "x", "u",
		fmt.Sprintf("(+ %s %s)", cell, w.number()), fmt.Sprintf("(- %d %s)", w.size, cell), "(* 2 "+cell+")",
		fmt.Sprintf("(- %s %s)", cell, w.cell()), fmt.Sprintf("(abs (- %s %s))", cell, w.cell()),
		fmt.Sprintf("(ite p %s %s)", w.number(), w.pick(cell, w.number())), fmt.Sprintf("(mod %s %d)", w.pick("y", "z", cell), 2+w.IntN(4)))
}

func (w *puzzle) distinct() string {
	text := "(distinct"
	for _, i := range w.Perm(w.size)[:max(3, w.size-w.IntN(4))] {
		text += " " + w.member(i)
	}
	return text + ")"
}

func (w *puzzle) declare(origin string) {
	w.WriteString(declarations)
	for i := range w.size {
		fmt.Fprintf(w, "(declare-const c%d Int)\n", i)
	}
	for i := range w.size {
		cell, least, most := fmt.Sprintf(origin, i), w.IntN(5)/3, w.size-1-w.IntN(6)/4
		switch w.IntN(16) {
		case 0:
			w.assert(fmt.Sprintf("(or (= %[1]s %d) (= %[1]s %[3]d) (= %[1]s 2))", cell, least, most))
		case 1:
			w.assert(fmt.Sprintf("(=> q (<= %d %s %d))", least, cell, most))
		case 2:
			w.assert(fmt.Sprintf("(= %s %d)", cell, w.IntN(w.size)))
		default:
			w.assert(fmt.Sprintf("(<= %d %s %d)", least, cell, most))
		}
	}
}

func (w *puzzle) distincts() {
	w.assert(w.pick("_", "_", "_", "(or r _)", "(= r _)", "(or (not _) q)"), w.distinct())
}

func (w *puzzle) disequations() {
	for i := range w.size {
		for j := range i {
			if w.IntN(12) > 0 {
				w.assert(w.pick("(not _)", "(not _)", "(not _)", "(not _)", "(not _)", "(not _)", "(not _)", w.pick("(= r _)", "(=> _ p)")),
					fmt.Sprintf(w.pick("(= c%d (+ c%d %d))", "(= (- (* 2 c%d) (* 2 c%d)) (* 2 %d))"), i, j, w.IntN(20)/19))
			}
		}
	}
}

func (w *puzzle) ask(constrain func(*puzzle)) {
	bound := func() string {
		return fmt.Sprintf("(%s %s %d)", w.pick("<", ">", "=", "distinct"), w.cell(), w.IntN(w.size))
	}
	for depth, round := 0, 0; round < 8; round++ {
		switch choice := w.IntN(4); {
		case choice == 0 && depth > 0:
			w.WriteString("(pop)\n")
			depth--
		case choice < 2 && round > 0:
			w.WriteString("(push)\n")
			depth++
			w.assert(bound())
			fallthrough
		case round == 0:
			constrain(w)
		}
		fmt.Fprintf(w, "(check-sat-assuming (%s %s %s %s))\n", bound(), bound(), w.pick("q", "q", "p"), w.pick("r", "(not r)"))
	}
}

func TestFiniteDomainsAreCertified(t *testing.T) {
	for name, shape := range map[string]struct {
		origin    string
		constrain func(*puzzle)
	}{
		"distincts":                   {"c%d", (*puzzle).distincts},
		"distincts from an origin":    {"(- c%d x)", (*puzzle).distincts},
		"disequations":                {"c%d", (*puzzle).disequations},
		"disequations from an origin": {"(- c%d x)", (*puzzle).disequations},
	} {
		t.Run(name, func(t *testing.T) {
			var answers string
			for seed := range *seeds / 6 {
				w := &puzzle{writer{Rand: rand.New(rand.NewPCG(seed, 7))}, 5 + int(seed%4)}
				w.declare(shape.origin)
				w.ask(shape.constrain)
				got, _ := certify(t, w.String(), engine.Options{})
				answers += " " + got
			}
			if !strings.Contains(answers, " sat") || !strings.Contains(answers, " unsat") || strings.Contains(answers, "unknown") {
				t.Errorf("the answers were%s", answers)
			}
		})
	}
}

// cells declares n integers, and returns the script so far and their names.
func cells(n int, bounds string) (script, names string) {
	var declared, list strings.Builder
	for i := range n {
		fmt.Fprintf(&declared, "(declare-const c%[1]d Int) (assert %s)\n", i, strings.ReplaceAll(bounds, "_", fmt.Sprint("c", i)))
		fmt.Fprintf(&list, " c%d", i)
	}
	return declared.String(), list.String()
}

func TestPigeonsAreCounted(t *testing.T) {
	const n = 14 // resolution would take billions of steps
	ranged, names := cells(n, fmt.Sprintf("(< 0 _ %d)", n))
	listed, _ := cells(n, "(or (= _ 1) (= _ 2) (= _ 3) (= _ 4) (= _ 5) (= _ 6) (= _ 7) (= _ 8) (= _ 9) (= _ 10) (= _ 11) (= _ 12) (= _ 13))")
	free, _ := cells(n, "true")
	wide, wideNames := cells(70, "(<= 0 _ 99)")
	var pairs, remainders string
	for i := range n {
		remainders += fmt.Sprintf(" (mod c%d %d)", i, n-1)
		wide += fmt.Sprintf("(assert (< 40 c%d %d))", 3*i, 40+n)
		for j := range i {
			pairs += fmt.Sprintf("(assert (not (= c%d c%d)))", i, j)
		}
	}
	for name, script := range map[string]string{
		"in ranges":       ranged + "(assert (distinct" + names + "))",
		"beside a real":   ranged + "(declare-const u Real)(assert (distinct u" + names + "))",
		"in listed holes": listed + "(assert (distinct" + names + "))",
		"pair by pair":    ranged + pairs,
		"as remainders":   free + "(assert (distinct" + remainders + "))",
		"among others":    wide + "(assert (distinct" + wideNames + "))",
	} {
		if answer, rules := certify(t, script+"(check-sat)", engine.Options{}); answer != "unsat" || rules["farkas"] > 3*n*n*n || rules["transitivity"] > 0 {
			t.Errorf("%s: %s by %v", name, answer, rules)
		}
	}
}

func TestQueensTakeFewConflicts(t *testing.T) {
	for _, n := range []int{20, 30, 36} { // activity alone takes thousands
		script, names := cells(n, fmt.Sprintf("(<= 1 _ %d)", n))
		var rising, falling string
		for i := range n {
			rising, falling = rising+fmt.Sprintf(" (+ c%d %[1]d)", i), falling+fmt.Sprintf(" (- c%d %[1]d)", i)
		}
		env := &engine.Env{}
		answer, _ := certifyIn(t, fmt.Sprintf("%s(assert (and (distinct%s) (distinct%s) (distinct%s)))(check-sat)", script, names, rising, falling), env)
		many := func(c engine.Counter) bool { return c.Name == "finite.conflicts" && c.Count > 100 }
		if counters := env.Stats.Counters(); answer != "sat" || slices.ContainsFunc(counters, many) {
			t.Errorf("%d queens: %s after %v", n, answer, counters)
		}
	}
}

func TestLongDistincts(t *testing.T) {
	long, longNames := cells(3000, "true")
	short, names := cells(40, "true")
	for _, test := range []struct{ script, want, rule string }{
		{long + "(assert (distinct" + longNames + ")) (check-sat) (assert (<= c7 c2900 c7)) (check-sat)", "sat unsat", "transitivity"},
		{long + "(assert (not (distinct" + longNames + "))) (check-sat)", "sat", ""},
		{short + "(assert (distinct" + names + ")) (check-sat) (assert (<= c7 c29 c7)) (check-sat)", "sat unsat", "unfold"},
		{short + "(assert (not (distinct" + names + "))) (check-sat) (assert (<" + names + ")) (check-sat)", "sat unsat", "unfold"},
	} {
		if got, rules := certify(t, test.script, engine.Options{}); got != test.want || test.rule != "" && rules[test.rule] == 0 {
			t.Errorf("got %s by %v, want %s by %s", got, rules, test.want, test.rule)
		}
	}
}
