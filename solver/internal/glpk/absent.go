//go:build !glpk

package glpk

import (
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// Available reports whether this build has GLPK.
const Available = false

// Basis has no basis to propose in this build.
func Basis(*fsimplex.Problem, []fsimplex.State, func(work int64) bool) ([]fsimplex.State, bool) {
	return nil, false
}

// Search has nothing to say in this build.
func (Guide) Search(*guide.Problem, guide.Host) *guide.Node { return nil }
