package encode_test

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// The checker confirms either answer: a model must satisfy the facts that were merged away too.
func TestOverlappingGapsAreCertified(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		sort := rapid.SampledFrom([]string{"Int", "Real"}).Draw(t, "sort")
		script := fmt.Sprintf("(declare-const p Bool) (declare-const x %[1]s) (declare-const y %[1]s) (assert (<= 0 x 3)) (assert (<= 0 y 3))", sort)
		if rapid.Bool().Draw(t, "solved") {
			script += "(assert (= y 1))"
		}
		sums := rapid.SliceOfN(rapid.SampledFrom([]string{"x", "(- x y)", "(* 2 x)", "(- y x)", "(ite p 0 3)", "(+ x (ite p y 1))"}), 1, 2).Draw(t, "sums")
		for range rapid.IntRange(2, 8).Draw(t, "gaps") {
			sum, low := rapid.SampledFrom(sums).Draw(t, "sum"), rapid.IntRange(-2, 3).Draw(t, "low")
			below := rapid.SampledFrom([]string{"(<= %s %d)", "(< %s %d)", "(not (> %s %d))", "(> %[2]d %[1]s)"}).Draw(t, "below")
			above := rapid.SampledFrom([]string{"(>= %s %d)", "(> %s %d)", "(not (<= %s %d))", "(<= (* 3 %[2]d) (* 3 %[1]s))"}).Draw(t, "above")
			clause := rapid.SampledFrom([]string{"(or %s %s)", "(=> (not %[2]s) %[1]s)", "(not (and (not %s) (not %s)))"}).Draw(t, "clause")
			script += "(assert " + fmt.Sprintf(clause, fmt.Sprintf(below, sum, low), fmt.Sprintf(above, sum, low+rapid.IntRange(0, 3).Draw(t, "width"))) + ")\n"
		}
		if answer, err := checkedAnswer(script); err != nil || answer != "sat" && answer != "unsat" {
			t.Fatalf("got %q, %v for\n%s", answer, err, script)
		}
	})
}

func TestAChainOfGapsNeedsNoSearch(t *testing.T) {
	var script strings.Builder
	script.WriteString("(declare-const x Real) (assert (< 0 x 101))")
	for i := range 100 {
		fmt.Fprintf(&script, "(assert (or (<= x %d) (>= x %d)))", i, i+2)
	}
	answer, err := checkedAnswer(script.String() + "(check-sat) (get-info :all-statistics)")
	if err != nil || !strings.HasPrefix(answer, "unsat") || !strings.Contains(answer, ":encode.gaps.merged 99") {
		t.Fatalf("got %q, %v", answer, err)
	}
}
