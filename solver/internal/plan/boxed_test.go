package plan_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/session"
)

// tropicalProducts asks for two matrices of naturals over (max, +), such that the product by one word
// is above that by another in each entry.
func tropicalProducts(n int, above, below string) string {
	var script strings.Builder
	for i := range n * n {
		fmt.Fprintf(&script, "(declare-const a_%d Int) (declare-const b_%[1]d Int) (assert (and (>= a_%[1]d 0) (>= b_%[1]d 0)))\n", i)
	}
	for _, word := range []string{above, below} {
		for end := 2; end <= len(word); end++ {
			for i := range n * n {
				entry, cases := fmt.Sprint(word[:end], "_", i), ""
				fmt.Fprintf(&script, "(declare-const %s Int)\n", entry)
				for k := range n {
					sum := fmt.Sprintf("(+ %s_%d %s_%d)", word[:end-1], i/n*n+k, word[end-1:end], k*n+i%n)
					fmt.Fprintf(&script, "(assert (>= %s %s))\n", entry, sum)
					cases += fmt.Sprintf(" (= %s %s)", entry, sum)
				}
				fmt.Fprintf(&script, "(assert (or%s))\n", cases)
			}
		}
	}
	for i := range n * n {
		fmt.Fprintf(&script, "(assert (> %s_%d %s_%[2]d))\n", above, i, below)
	}
	return script.String() + "(check-sat)"
}

func TestSmallIntegersAreTriedWhereTheSimplexIsSlow(t *testing.T) {
	for _, c := range []struct {
		size         int
		above, below string
		want         format.Answer
	}{{5, "ababab", "bbaa", format.Sat}, {4, "aab", "baaab", format.Unsat}} {
		var answer format.Answer
		config := session.Config{Name: "test", Check: true, Answered: func(a session.Answer) { answer = a.Kind }}
		script := session.New(config).Script(strings.NewReader(tropicalProducts(c.size, c.above, c.below)), format.UTF8)
		var err error
		for err == nil {
			err = script.Next(t.Context())
		}
		if err != io.EOF || script.Close(nil) != nil || answer != c.want {
			t.Errorf("%s above %s: %v, %v; want %v", c.above, c.below, answer, err, c.want)
		}
		if script.Env.Stats.Count("plan.boxed.work") == 0 {
			t.Errorf("%s above %s: no box was tried", c.above, c.below)
		}
	}
}
