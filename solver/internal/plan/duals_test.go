package plan

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func readLP(t *testing.T, text string) (*engine.Env, *format.Model) {
	env := &engine.Env{Terms: format.NewTerms()}
	m, err := format.ReadModel(env.Terms, strings.NewReader(text), format.LP, "test")
	if err != nil {
		t.Fatal(err)
	}
	return env, m
}

func optimize(env *engine.Env, m *format.Model) linear.Outcome {
	q := AskModel(env, m, num.Rat{})
	q.Search()
	return q.End().ByColumn(m)
}

// Each price, times the side that its sign picks, adds up to the optimum.
func TestDualsProveTheOptimum(t *testing.T) {
	random, solved := rand.New(rand.NewPCG(1, 2)), 0
	for range 300 {
		sum := func() (text string) {
			for _, j := range random.Perm(3)[:1+random.IntN(3)] {
				text += fmt.Sprintf(" %+g x%d", float64(random.IntN(13)-6)/2, j)
			}
			return text
		}
		text := []string{"min", "max"}[random.IntN(2)] + "\n" + sum() + "\nst\n"
		for i := range 3 {
			text += fmt.Sprintf(" r%d: %s %s %d\n", i, sum(), []string{"<=", ">=", "<=", "="}[random.IntN(4)], random.IntN(9)-2)
		}
		env, m := readLP(t, text+"bounds\n -3 <= x0 <= 5\n x1 <= 7\nend\n")
		best := optimize(env, m)
		rows, columns := Duals(env, m)
		if (best.Status == linear.Optimal) != (columns != nil) {
			t.Fatalf("%s is %v, with the reduced costs %v", text, best.Status, columns)
		} else if columns == nil {
			continue
		}
		var total num.Rat
		add := func(price num.Rat, lower, upper format.Bound) {
			if (price.Sign() < 0) != m.Maximize {
				lower = upper
			}
			if total = total.Add(price.Mul(num.FromNumber(lower.Value))); price.Sign() != 0 && !lower.Finite() {
				t.Fatalf("%s: a price of %v draws on no bound", text, price)
			}
		}
		for i, row := range m.Rows {
			add(rows[i], row.Lower, row.Upper)
		}
		for j, column := range m.Columns {
			add(columns[j], column.Lower, column.Upper)
		}
		if solved++; total.Cmp(best.Value) != 0 {
			t.Fatalf("%s: the duals give %v, and the optimum is %v", text, total, best.Value)
		}
	}
	if solved < 50 {
		t.Errorf("only %d programs had an optimum", solved)
	}
}

func TestMargin(t *testing.T) {
	for rows, want := range map[string]string{
		"a: x + y = 0.333333333333\n b: 3 x + 3 y = 1":   "1/4000000000000",
		"a: x + y = 0.333333333333\n b: 3 x + 3 y = 1.1": "0",
		"a: x + y <= 1\n b: x + y >= 2":                  "0",
		"a: 0.333333333333 x = 1\ngeneral\n x":           "1/1000000000000",
		"a: 0.433333333333 x = 1\ngeneral\n x":           "0",
	} {
		env, m := readLP(t, "min\n x\nst\n "+rows+"\nend\n")
		out := optimize(env, m)
		if got := Margin(env, m, out.Used).Number().String(); out.Status != linear.Infeasible || got != want {
			t.Errorf("%s is %v, with the margin %s, want %s", rows, out.Status, got, want)
		}
	}
}
