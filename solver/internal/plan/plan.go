// Package plan is the one front door to the engines. It looks at a problem, and shares the work
// among those that suit it.
package plan

import (
	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/engine"
)

// Solver answers a sequence of questions about a changing set of assertions.
type Solver struct{ *cdcl.Solver }

// New returns a solver with no assertions.
func New(env *engine.Env) *Solver { return &Solver{cdcl.New(env)} }
