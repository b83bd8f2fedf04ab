package plan

import (
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
)

func TestBoxesWidenAndNeverRefute(t *testing.T) {
	for _, c := range []struct {
		formula    string
		emptyBoxes int
		want       linear.Status
	}{
		{"(> x y)", 0, linear.Feasible},
		{"(and (>= x 100) (<= y (- 7)) (> (+ x y) 93))", 3, linear.Unknown},
		{"(and (>= x 100) (<= y (- 7)) (= (+ x y) 93))", 0, linear.Feasible},
		{"(> (+ x y) 3)", 1, linear.Feasible},
		{"(> (- x y) 5)", 2, linear.Feasible},
		{"(> (- x y) 6)", 3, linear.Unknown},
	} {
		env := &engine.Env{Terms: format.NewTerms()}
		solver := New(env)
		reader := format.NewReader(env.Terms, strings.NewReader("(declare-const x Int) (declare-const y Int) (assert "+c.formula+")"), "test")
		for command, err := reader.Next(); err == nil; command, err = reader.Next() {
			if command.Kind == format.CommandAssert {
				solver.Assert(command.Term)
			}
		}
		p := &solver.Ask(Question{}).problem
		for boxed := startBoxed(p); boxed.turn(engine.Unlimited) == running; {
		}
		if p.verdict != c.want || p.emptyBoxes != c.emptyBoxes {
			t.Errorf("%s: %v after %d empty boxes, want %v after %d", c.formula, p.verdict, p.emptyBoxes, c.want, c.emptyBoxes)
		}
	}
}
