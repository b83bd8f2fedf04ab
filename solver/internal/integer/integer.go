// Package integer decides conjunctions of linear bounds over integers and reals.
package integer

import (
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Solver decides one system after another.
type Solver struct{ env *linear.Env }

// New returns a solver that works in env.
func New(env *linear.Env) *Solver { return &Solver{env: env} }

// Decide looks for a point of sys near the real solution relaxed.
func (s *Solver) Decide(sys *linear.System, relaxed []num.Rat, budget int64) linear.Outcome {
	point := make([]num.Rat, len(relaxed))
	for v, x := range relaxed {
		if point[v] = x; sys.Columns[v].Integer {
			point[v] = x.Round().Rat()
		}
	}
	s.env.Work += int64(len(point))
	if sys.Satisfied(point) {
		return linear.Outcome{Status: linear.Feasible, Values: point}
	}
	return linear.Outcome{}
}
