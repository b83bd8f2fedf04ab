package encode_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver"
)

// checkedAnswer returns an answer that the checker has verified.
func checkedAnswer(script string) (string, error) {
	var answer strings.Builder
	err := solver.Run(context.Background(), "test.smt2", strings.NewReader(script+"(check-sat)"), &answer, solver.Options{Check: true})
	return strings.TrimSpace(answer.String()), err
}

// Each step wraps around in its own way, which makes 2^60 cases for a search.
func TestChoicesKeepTheirDivisor(t *testing.T) {
	const steps = 60
	var script strings.Builder
	sum := "(+ 1"
	for i := range steps {
		fmt.Fprintf(&script, `(declare-const v%[1]d Int) (declare-const w%[1]d Int) (assert (<= 0 v%[1]d 255))
			(assert (or (<= 128 v%[1]d) (= w%[1]d (* 2 v%[1]d)))) (assert (=> (<= 128 v%[1]d) (= (- (* 2 v%[1]d) w%[1]d) 256)))`, i)
		sum += fmt.Sprintf(" w%[1]d (* (- 2) v%[1]d)", i)
	}
	fmt.Fprintf(&script, "(declare-const q Int) (assert (<= 2 (- %s) (* 256 q)) 200))", sum)
	if answer, err := checkedAnswer(script.String()); answer != "unsat" {
		t.Fatalf("got %q, %v; want unsat", answer, err)
	}
}

// The symbols of these choices occur in each other's outcomes and conditions, in cycles too.
func TestTangledChoicesAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		symbol := func() string { return fmt.Sprint("x", rapid.IntRange(0, 4).Draw(t, "symbol")) }
		number := func() int { return rapid.IntRange(0, 6).Draw(t, "number") }
		script := "(declare-const p Bool)"
		for i := range 5 {
			script += fmt.Sprintf("(declare-const x%[1]d Int) (assert (<= (- 9) x%[1]d 9))", i)
		}
		for range rapid.IntRange(1, 5).Draw(t, "choices") {
			condition := rapid.SampledFrom([]string{"p", "(not p)", "(<= %s %d)", "(= %s %d)", "(and p (> %s %d))"}).Draw(t, "condition")
			if strings.Contains(condition, "%") {
				condition = fmt.Sprintf(condition, symbol(), number())
			}
			chosen, shared, divisor := symbol(), symbol(), rapid.IntRange(1, 4).Draw(t, "divisor")
			for _, guard := range []string{"or", "=>"} {
				script += fmt.Sprintf("(assert (%s %s (= %s (+ %s (* %d (- (* %d %s) %d))))))\n",
					guard, condition, chosen, shared, divisor, number()/4, symbol(), number())
			}
		}
		if answer, err := checkedAnswer(script); err != nil || answer != "sat" && answer != "unsat" {
			t.Fatalf("got %q, %v for\n%s", answer, err, script)
		}
	})
}
