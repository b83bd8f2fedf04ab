package replay

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// Best implements guide.Host.
func (r *Replay) Best() float64 {
	if !r.hasCutoff() {
		return math.Inf(1)
	}
	return r.target.Float64() * r.objectiveRow.unit
}

func (r *Replay) hasCutoff() bool { return r.objectiveRow.upper != nil }

// lowerCutoff makes the replay refute no more than an objective below target, or up to it unless strict.
// Refutations cite the cutoff, not its value, and stay valid as it falls.
func (r *Replay) lowerCutoff(target num.Rat, strict bool) {
	if !r.hasCutoff() {
		r.objectiveRow.upper = &fact{origin: given, form: r.objective.Form, upper: true}
	} else if target.Cmp(r.target) > 0 {
		return
	}
	cutoff := r.objectiveRow.upper
	r.target, cutoff.value, cutoff.strict = target, target, strict
	if r.objectiveIntegral {
		cutoff.value, cutoff.strict = target.Sub(num.Whole(1)), false
	}
	cutoff.approx = cutoff.value.Float64()
}

// allowGap lowers the cutoff as far below the best point as Gap allows.
func (r *Replay) allowGap() {
	room := min(r.Gap, 1) * math.Abs(r.bestValue.Sub(r.Origin).Float64())
	if room > 0 && room < math.MaxFloat64 {
		if target := r.shortLimit(r.bestValue.Sub(num.FromFloat(0.99*room)), room/100); target.Cmp(r.bestValue) < 0 {
			r.lowerCutoff(target, true)
		}
	}
}

// shortLimit rounds a bound on the objective up, to a whole number if the
// objective is one, and otherwise by less than room to a short decimal.
func (r *Replay) shortLimit(limit num.Rat, room float64) num.Rat {
	grid := num.NewInt(1)
	for digits := 0; !r.objectiveIntegral && room*grid.Float64() < 1 && digits < 300; digits++ {
		grid = grid.Mul(num.NewInt(10))
	}
	return num.Ratio(limit.MulInt(grid).Ceil(), grid)
}

// aimBelow lowers the cutoff until weights that give the guide's limit are sure to
// refute it. It reports whether there is a cutoff.
func (r *Replay) aimBelow(limit float64) bool {
	room := 20 * guide.Tolerance(limit) / r.objectiveRow.unit
	if limit = limit/r.objectiveRow.unit - 2*room; math.Abs(limit) < math.MaxFloat64 {
		r.lowerCutoff(r.shortLimit(num.FromFloat(limit), room), true)
		return true
	}
	return limit > 0 && r.hasCutoff()
}

// provingBound reports whether the cutoff was chosen for a bound, at which the search has stopped.
func (r *Replay) provingBound() bool {
	return r.aim != optimum && r.hasCutoff() && (r.best == nil || r.target.Cmp(r.bestValue) < 0)
}

// concede lowers the cutoff of a bound a little, and reports whether it still may. The guide's limits
// are off by the tolerances of many columns, and a last digit is not worth a search.
func (r *Replay) concede() bool {
	shares := [...]float64{1e-6, 1e-5, 1e-4}
	if !r.provingBound() || r.concessions == len(shares) {
		return false
	}
	room := shares[r.concessions] * (math.Abs(r.target.Float64()) + 1/r.objectiveRow.unit)
	if r.concessions++; room < math.MaxFloat64 {
		r.lowerCutoff(r.shortLimit(r.target.Sub(num.FromFloat(2*room)), room), true)
	}
	return true
}

// affordableLimit returns the highest limit below which a tree can be replayed within the allowance.
func (r *Replay) affordableLimit(tree *guide.Node) float64 {
	type expansion struct {
		limit float64
		work  int64
	}
	var expansions []expansion
	highest := r.openLimit
	// trim drops the expansions that cannot be afforded, so that the walk need not go below them.
	trim := func() {
		slices.SortFunc(expansions, func(a, b expansion) int { return cmp.Compare(a.limit, b.limit) })
		left := r.allowance
		for k, e := range expansions {
			if left -= e.work; left < 0 {
				highest, expansions = min(highest, e.limit), expansions[:k]
				break
			}
		}
		expansions = slices.Grow(expansions, len(expansions))
	}
	var walk func(node *guide.Node, limit float64)
	walk = func(node *guide.Node, limit float64) {
		if node == nil || node.Branch == nil || max(limit, node.Branch.Limit) >= highest {
			return
		}
		limit = max(limit, node.Branch.Limit)
		down, up := node.Branch.Children()
		if expansions = append(expansions, expansion{limit, r.replayCost(down) + r.replayCost(up)}); len(expansions) == cap(expansions) {
			trim()
		}
		walk(down, limit)
		walk(up, limit)
	}
	walk(tree, math.Inf(-1))
	trim()
	return highest
}

// replayCost estimates the work of proving one node and writing that down.
func (r *Replay) replayCost(node *guide.Node) int64 {
	if node == nil {
		return 0
	}
	work := 500 + 200*int64(len(node.Inferences))
	for _, w := range node.Weights {
		if row := r.rowByID(w.Row); row != nil {
			work += 40 + 2*int64(len(row.form))
		}
	}
	return work
}

// refuteBelowCutoff refutes a guide's tree. If only a bound is asked for,
// it is the tree's as far as that can be afforded, or else the root's.
func (r *Replay) refuteBelowCutoff(tree *guide.Node) *proof {
	var root guide.Node
	rootLimit := r.openLimit
	if tree != nil {
		if root = (guide.Node{Inferences: tree.Inferences, Weights: tree.Weights}); tree.Branch != nil {
			rootLimit = tree.Branch.Limit
		}
	}
	if r.aim == treeBound && !r.aimBelow(r.affordableLimit(tree)) {
		return nil
	}
	p := r.refute(tree)
	if r.treeRefuted = p != nil; r.aim != treeBound {
		return p
	}
	if r.aim = rootBound; p == nil && !r.settled() && r.aimBelow(rootLimit) {
		r.concessions = 0
		return r.refute(&root)
	}
	return p
}
