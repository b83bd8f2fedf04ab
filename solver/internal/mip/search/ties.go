package search

import (
	"math"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
)

// settle deals with a node that holds no clearly better point, yet is not clearly
// refuted. It reports whether it has found columns to branch on; otherwise the
// node is left to exact arithmetic.
func (t *tree) settle() bool {
	if t.aside {
		return false
	}
	if t.lp.Objective() < t.tieLevel() {
		return t.nearlyWhole()
	}
	// Weakened cuts fall short of a tie, so the node must be refuted without them.
	n := len(t.m.Lower)
	weak := func(i int) bool { return cuts.Weak(&t.m.Rows[i]) }
	relied := false
	for i := t.m.base; i < len(t.m.Rows); i++ {
		relied = relied || math.Abs(t.duals[n+i]) > 1e-11 && weak(i)
	}
	if !relied {
		return false
	}
	t.synchronize()
	t.lp.Save(&t.trial)
	defer t.lp.Restore(&t.trial)
	for i := t.m.base; i < len(t.m.Rows); i++ {
		if weak(i) {
			t.lp.SetBounds(n+i, math.Inf(-1), math.Inf(1))
		}
	}
	status := t.solve(0)
	if status != fsimplex.Optimal || t.lp.Objective() >= t.tieLevel() {
		if status == fsimplex.Optimal || refuted(status) {
			t.reason.Weights = t.weights(status)
		}
		return false
	}
	t.readPoint()
	if len(t.fractional) > 1 {
		t.fractional[0] = t.bestByHistory()
		t.fractional = t.fractional[:1]
	}
	return len(t.fractional) > 0
}

// nearlyWhole looks for a column that is whole only within the tolerance, as a big coefficient allows.
func (t *tree) nearlyWhole() bool {
	farthest := 0.0
	for j, integer := range t.m.Integer {
		x := t.x[j]
		if off := math.Abs(x - math.Round(x)); integer && off > farthest && x > t.dom.lower[j] && x < t.dom.upper[j] {
			farthest, t.fractional = off, append(t.fractional[:0], int32(j))
		}
	}
	return farthest > 0
}
