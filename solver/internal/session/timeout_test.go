package session

import (
	"fmt"
	"strings"
	"testing"
)

// The limit is far shorter than the encoding, so on nearly every run it ends that halfway.
func TestScriptGoesOnAfterATimeoutInTheEncoding(t *testing.T) {
	var script, out strings.Builder
	script.WriteString("(declare-const x0 Real) (push 1)")
	for i := range 10_000 {
		fmt.Fprintf(&script, "(declare-const x%d Real) (assert (or (= x%[1]d (+ x%d 1)) (< x%[1]d 0)))\n", i+1, i)
	}
	script.WriteString(`(set-option :timeout 1) (check-sat) (check-sat-assuming ((> x1 0))) (set-option :timeout 0)
		(check-sat-assuming ((> x0 5) (< 0 x1 5))) (pop 1) (check-sat)`)
	err := New(Config{Responses: &out, Check: true}).Run(t.Context(), strings.NewReader(script.String()))
	if answers := strings.Fields(out.String()); err != nil || len(answers) != 4 || answers[2] != "unsat" || answers[3] != "sat" {
		t.Errorf("got %q and the error %v", answers, err)
	}
}
