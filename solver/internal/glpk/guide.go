// Package glpk makes GLPK 5 a guide. GLPK needs C and is under the GPL, so it
// is linked in only with the build tag glpk.
package glpk

import (
	"github.com/linproof/linproof/solver/internal/engine"
)

// Guide searches with GLPK's branch and cut. It implements guide.Guide.
type Guide struct {
	// Stats counts the errors that GLPK meets.
	Stats *engine.Stats
}
