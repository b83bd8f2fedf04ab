package cdcl

import (
	"fmt"
	"strings"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
)

func TestPausesCostNoWork(t *testing.T) {
	var script strings.Builder
	for i := range 5 {
		fmt.Fprintf(&script, "(declare-const x%[1]d Real) (assert (< 0 x%[1]d 8))", i)
		for j := range i {
			fmt.Fprintf(&script, "(assert (or (> (* 2 x%d) (+ x%d 5)) (> (* 2 x%[2]d) (+ x%[1]d 11))))", i, j)
			fmt.Fprintf(&script, "(assert (or (> x%d (+ x%d 2)) (> x%[2]d (+ x%[1]d 2))))", i, j)
		}
	}
	work := func(budget int64) (total int64, turns int) {
		env := &engine.Env{Terms: format.NewTerms()}
		solver, reader := New(env), format.NewReader(env.Terms, strings.NewReader(script.String()), "test")
		for c, err := reader.Next(); err == nil; c, err = reader.Next() {
			if c.Kind == format.CommandAssert {
				solver.Assert(c.Term)
			}
		}
		for turns = 1; solver.CheckWithin(nil, budget) == linear.Unknown; turns++ {
		}
		return env.Work, turns
	}
	whole, _ := work(engine.Unlimited)
	if paused, turns := work(50); paused != whole || turns < 5 {
		t.Errorf("got %d units of work in %d turns, and %d in one", paused, turns, whole)
	}
}
