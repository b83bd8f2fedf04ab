package corpus

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/linproof/linproof/corpus/internal/generate"
)

func forEachNumberSort(t *testing.T, test func(t *testing.T, number string)) {
	for _, number := range []string{"", "Int", "Real"} {
		t.Run("U"+number, func(t *testing.T) {
			t.Parallel()
			test(t, number)
		})
	}
}

// askZ3 returns the lines that z3 prints for a script, or skips the test.
func askZ3(t *testing.T, script string) []string {
	t.Helper()
	if _, err := exec.LookPath("z3"); err != nil {
		t.Skip("z3 is not installed")
	}
	z3 := exec.CommandContext(t.Context(), "z3", "-in")
	z3.Stdin = strings.NewReader(script)
	output, _ := z3.Output() // it fails if any command does, which the output shows
	return strings.Split(strings.TrimSpace(string(output)), "\n")
}

func TestRandomFunctionClausesAreCertified(t *testing.T) {
	forEachNumberSort(t, func(t *testing.T, number string) {
		answers := map[string]int{}
		for _, seed := range seeds(4) {
			answers[answer(t, seed, "clauses.smt2", generate.FunctionClauses(seed, number, 20+int(seed%60))+"(check-sat)\n", "")]++
		}
		if len(seeds(4)) >= 50 && (answers["sat"] == 0 || answers["unsat"] == 0) {
			t.Errorf("the answers are all alike: %v", answers)
		}
	})
}

// Free choices between the clauses make backjumps long, so that the search undoes only one level.
func TestRandomFunctionClausesOnLongTrails(t *testing.T) {
	forEachNumberSort(t, func(t *testing.T, number string) {
		for _, seed := range seeds(20) {
			text := generate.FunctionClauses(seed, number, 50)
			var padded strings.Builder
			for i, line := range strings.SplitAfter(text, "\n") {
				padded.WriteString(line)
				for k := 0; k < 30 && strings.HasPrefix(line, "(assert"); k++ {
					fmt.Fprintf(&padded, "(declare-const a%[1]d Bool) (declare-const b%[1]d Bool) (assert (or a%[1]d b%[1]d))\n", 30*i+k)
				}
			}
			if got, want := answer(t, seed, "long.smt2", padded.String()+"(check-sat)", ""), answer(t, seed, "short.smt2", text+"(check-sat)", ""); got != want {
				t.Fatalf("seed %d: got %s, and without the free choices %s", seed, got, want)
			}
		}
	})
}

func TestRandomFunctionDialoguesHaveSoundCores(t *testing.T) {
	item := regexp.MustCompile(`\(not \w+\)|\w+`)
	forEachNumberSort(t, func(t *testing.T, number string) {
		for _, seed := range seeds(20) {
			dialogue := generate.FunctionDialogue(seed, number, 120)
			lines := mustCertify(t, seed, "dialogue.smt2", dialogue.Text, "")
			for i, question := range dialogue.Questions {
				if lines[3*i] != "unsat" {
					continue
				}
				core := item.FindAllString(lines[3*i+1], -1)
				alone := question.Afresh(func(name string) bool { return slices.Contains(core, name) })
				if answer(t, seed, "core.smt2", alone, "") != "unsat" {
					t.Fatalf("seed %d: core %d, %v, is satisfiable\n%s", seed, i+1, core, dialogue.Text)
				}
			}
		}
	})
}

// The checker accepts an optimum, a ray or an infimum only with tables that go with it.
func TestRandomOptimaOverFunctions(t *testing.T) {
	objectives := []string{"(h x0)", "(+ x0 (m x1 x2))", "(- (size u0) (h (h x1)))", "x0"}
	for _, number := range []string{"Int", "Real"} {
		for _, seed := range seeds(4) {
			text := generate.FunctionClauses(seed, number, int(seed%25))
			if seed%3 > 0 {
				text += "(assert (< (- 9) " + objectives[seed%4] + " 9))\n"
			}
			text += fmt.Sprintf("(%s %s)\n(check-sat)\n", []string{"minimize", "maximize"}[seed/4%2], objectives[seed%4])
			answer(t, seed, "optimum.smt2", text, "")
		}
	}
}

// Certificates cannot show a misreading, since solver and checker share the reader.
func TestRandomFunctionClausesAgainstZ3(t *testing.T) {
	forEachNumberSort(t, func(t *testing.T, number string) {
		var texts []string
		for _, seed := range seeds(10) {
			texts = append(texts, generate.FunctionClauses(seed, number, 20+int(seed%60))+"(check-sat)\n")
		}
		wanted := askZ3(t, "(push)\n"+strings.Join(texts, "(pop)\n(push)\n"))
		if len(wanted) != len(texts) {
			t.Fatalf("z3 says %q", wanted)
		}
		for i, seed := range seeds(10) {
			if got := answer(t, seed, "clauses.smt2", texts[i], ""); got != wanted[i] && wanted[i] != "unknown" {
				t.Fatalf("seed %d: got %s, and z3 says %s\n%s", seed, got, wanted[i], texts[i])
			}
		}
	})
}

// Each of these takes quadratic or exponential work, unless the mechanism that it is named for holds.
func TestFunctionsAtScale(t *testing.T) {
	repeat := func(n int, pattern string) string {
		var b strings.Builder
		for i := range n {
			b.WriteString(strings.NewReplacer("$i", strconv.Itoa(i), "$j", strconv.Itoa(i+1)).Replace(pattern) + "\n")
		}
		return b.String()
	}
	nest := func(depth int, leaf string) string {
		return strings.Repeat("(f ", depth) + leaf + strings.Repeat(")", depth)
	}
	elements := "(declare-sort U 0) (declare-fun f (U) U)\n" + repeat(5000, "(declare-const x$i U)")
	everyElement := "(distinct " + repeat(5000, "x$i") + ")"
	numbers := "(declare-fun f (Int) Int)\n" + repeat(1001, "(declare-const x$i Int)")
	for _, test := range []struct{ name, text, want string }{
		{"shortcuts", strings.TrimSuffix(generate.Diamonds(100, 2), "(check-sat)\n"), "unsat"},
		{"distinct holds", elements + "(assert " + everyElement + ")", "sat"},
		{"distinct is refuted", elements + "(assert " + everyElement + ") (assert (or (= x1 x4999) (= x7 x9)))", "unsat"},
		{"distinct fails", elements + "(assert (not " + everyElement + "))", "sat"},
		{"deep congruence", elements + "(assert (= x0 " + nest(5000, "x0") + " " + nest(4999, "x0") + ")) (assert (distinct x0 (f x0)))", "unsat"},
		{"spreading", numbers + repeat(1000, "(assert (and (<= 0 x$i 999) (= (f x$i) $i)))"), "sat"},
		{"spreading of near clashes", numbers + "(assert (< " + nest(2000, "x0") + " " + nest(2000, "x1") + "))", "sat"},
		{"proposals between neighbours", numbers + repeat(1000, "(assert (and (<= x$i x$j) (< (f x$i) (f x$j))))"), "sat"},
	} {
		t.Run(test.name, func(t *testing.T) {
			const mostWork = 10_000_000
			lines := mustCertify(t, 0, "large.smt2", test.text+"(check-sat) (get-info :all-statistics)", "")
			var work int
			if _, err := fmt.Sscanf(lines[1], "(:work %d", &work); err != nil || lines[0] != test.want || work > mostWork {
				t.Errorf("got %q, want %s within %d units of work", lines, test.want, mostWork)
			}
		})
	}
}
