package encode_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// Some of these ites are extrema, and some only nearly.
func TestExtremaAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		script := "(declare-const x Int) (declare-const y Int) (declare-const z Real) (assert (<= 0 x 5)) (assert (<= 0 y 5)) (assert (<= 0 z 5))"
		script += "(declare-const u Real) (declare-const v Real) (assert (<= 0 u v 0.5))"
		script += rapid.SampledFrom([]string{"", "(assert (= y (+ x 1)))", "(assert (= z 2))"}).Draw(t, "solved")
		terms := []string{"x", "y", "z", "0", "3", "(- x)", "(* 2 y)", "(- x y)", "(+ z 1)"}
		for i := range rapid.IntRange(1, 5).Draw(t, "ites") {
			a, b := rapid.SampledFrom(terms).Draw(t, "a"), rapid.SampledFrom(terms).Draw(t, "b")
			condition := rapid.SampledFrom([]string{"(>= %s %s)", "(< %s %s)", "(not (> %s %s))", "(<= (* 3 (- %s %s)) 0)", "(> %s (+ %s 1))"}).Draw(t, "condition")
			script += fmt.Sprintf("(assert (< (- 99) (! (ite %s %s %s) :named m%d)))\n", fmt.Sprintf(condition, a, b), a, b, i)
			terms = append(terms, fmt.Sprint("m", i))
		}
		for range rapid.IntRange(1, 3).Draw(t, "rows") {
			script += fmt.Sprintf("(assert (%s (+ %s %s u v) %s))\n", rapid.SampledFrom([]string{"<", ">", "="}).Draw(t, "op"),
				terms[len(terms)-1], rapid.SampledFrom(terms).Draw(t, "other"), rapid.SampledFrom(terms).Draw(t, "side"))
		}
		if answer, err := checkedAnswer(script); err != nil || answer != "sat" && answer != "unsat" {
			t.Fatalf("got %q, %v for\n%s", answer, err, script)
		}
	})
}

// By cases, this has 2^60 of them.
func TestASumOfDistancesIsBoundedAtOnce(t *testing.T) {
	const points = 60
	var script, sum strings.Builder
	for i := range points + 1 {
		fmt.Fprintf(&script, "(declare-const x%d Real)", i)
		if i > 0 {
			fmt.Fprintf(&sum, " (let ((d (- x%d x%d))) (ite (>= d 0) d (- d)))", i, i-1)
		}
	}
	fmt.Fprintf(&script, "(assert (< (+%s) (- x%d x0)))", &sum, points)
	if answer, err := checkedAnswer(script.String()); answer != "unsat" {
		t.Fatalf("got %q, %v; want unsat", answer, err)
	}
}
