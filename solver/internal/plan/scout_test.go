package plan_test

import (
	"fmt"
	"io"
	"math/rand/v2"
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

// manyCases asks for one of twelve sets of four equations, forty times over. A hidden point satisfies one set of each.
func manyCases() string {
	const symbols = 10
	var script strings.Builder
	random, hidden := rand.New(rand.NewPCG(1, 4)), make([]int, symbols)
	for i := range hidden {
		hidden[i] = random.IntN(7) - 3
		fmt.Fprintf(&script, "(declare-const x%d Real)\n", i)
	}
	for range 40 {
		cases, good := "", random.IntN(12)
		for c := range 12 {
			equations := ""
			for range 4 {
				x, value := random.Perm(symbols), random.IntN(7)-3
				if c == good {
					value = hidden[x[0]] + hidden[x[1]] - hidden[x[2]]
				}
				equations += fmt.Sprintf(" (= (+ x%d x%d 9) (+ x%d %d))", x[0], x[1], x[2], value+9)
			}
			cases += " (and" + equations + ")"
		}
		fmt.Fprintf(&script, "(assert (or%s))\n", cases)
	}
	return script.String() + "(check-sat)"
}

func TestScoutsJoinWhereTheySuit(t *testing.T) {
	for _, c := range []struct {
		name, script, counter string
		want                  format.Answer
	}{
		{"products", tropicalProducts(6, "aab", "baaab"), "plan.boxed.work", format.Unsat},
		{"many cases", manyCases(), "plan.sparing.work", format.Sat},
	} {
		var answer format.Answer
		config := session.Config{Name: "test", Check: true, Answered: func(a session.Answer) { answer = a.Kind }}
		script := session.New(config).Script(strings.NewReader(c.script), format.UTF8)
		var err error
		for err == nil {
			err = script.Next(t.Context())
		}
		if err != io.EOF || script.Close(nil) != nil || answer != c.want {
			t.Errorf("%s: %v, %v; want %v", c.name, answer, err, c.want)
		}
		if script.Env.Stats.Count(c.counter) == 0 {
			t.Errorf("%s: no %s", c.name, c.counter)
		}
	}
}
