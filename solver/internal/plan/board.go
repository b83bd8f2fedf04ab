package plan

import (
	"math"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A point is a model of a problem, whichever engine has found it.
type point interface {
	Value(symbol format.Term) num.Rat
	Truth(symbol format.Term) bool
	// Ray is the slope of a symbol, if the point is posted as unbounded or at an open level.
	Ray(symbol format.Term) num.Rat
}

// A refutation is a step that refutes the literals of used. These are set even if no log is kept.
type refutation struct {
	step proofs.Step
	used []format.Lit
}

// A board is what the engines of one problem share: the best point, and the best proved bound.
// The problem is settled once the two meet.
type board struct {
	env  *engine.Env
	goal goal
	gap  num.Rat // the relative distance between floor and ceiling that is near enough
	kept bool    // as in a Question

	// interrupted is set once a stop has abandoned the clause-learning solver halfway, so that it can prove no more.
	interrupted bool

	// step divides the difference of any two costs, if an engine has found that; otherwise it is 0.
	step num.Rat

	// verdict is Unknown until the problem is settled. With a goal, Feasible means that points
	// approach the ceiling, and none reaches it.
	verdict linear.Status

	incumbent point // or nil
	ceiling   level // the incumbent's

	floored bool
	floor   level      // no point is below it
	proof   refutation // of Infeasible, or else of the floor's cutoff; kept until the last turn

	estimated bool
	estimate  num.Rat // a floor that an engine believes and has not proved
}

// settled reports whether there is a verdict, or a floor within the gap.
func (b *board) settled() bool {
	return b.verdict != linear.Unknown || b.floored && b.suffices(b.floor)
}

// suffices reports whether a floor at l would settle the problem.
func (b *board) suffices(l level) bool {
	return b.incumbent != nil && !l.below(level{b.ceiling.cost.Sub(b.allowance()), b.ceiling.open})
}

// allowance is how far under the ceiling a floor may be: the gap times the smaller magnitude of
// the two. An open ceiling is no point's cost, so it allows nothing.
func (b *board) allowance() num.Rat {
	if b.gap.IsZero() || b.ceiling.open {
		return num.Rat{}
	}
	factor := b.gap.Add(num.Whole(1))
	if b.ceiling.cost.Sign() > 0 {
		factor = factor.Inv()
	}
	return b.ceiling.cost.Sub(b.ceiling.cost.Mul(factor))
}

// target is a floor that suffices, is nearly the lowest such, and is easily spelled.
func (b *board) target() level {
	if allowance := b.allowance(); !allowance.IsZero() {
		return b.under(allowance)
	}
	return b.ceiling
}

// under returns a level that is at most so far under the ceiling: a cost that points can have, or
// else a short decimal.
func (b *board) under(distance num.Rat) level {
	if !b.step.IsZero() {
		return level{cost: b.ceiling.cost.Sub(b.step.MulInt(distance.Quo(b.step).Floor()))}
	}
	cost, digits := b.ceiling.cost.Sub(distance), math.Floor(math.Log10(distance.Float64()))-1
	if math.IsInf(digits, 0) {
		return level{cost: cost}
	}
	unit := num.Whole(1)
	for range int(math.Abs(digits)) {
		unit = unit.Mul(num.Whole(10))
	}
	if digits < 0 {
		unit = unit.Inv()
	}
	return level{cost: unit.MulInt(cost.Quo(unit).Ceil())}
}

// lowest returns the highest cost that no point is known or believed to be below.
func (b *board) lowest() (cost num.Rat, ok bool) {
	if b.floored && (!b.estimated || b.floor.cost.Cmp(b.estimate) > 0) {
		return b.floor.cost, true
	}
	return b.estimate, b.estimated
}

// showGap tells the line of progress how far apart the incumbent and the lowest cost are.
func (b *board) showGap() {
	if lowest, ok := b.lowest(); ok && b.incumbent != nil {
		high, low := b.ceiling.cost.Float64(), lowest.Float64()
		b.env.Progress.Gap.Store(math.Float64bits(max(high-low, 0) / max(math.Abs(high), math.Abs(low), 1e-9)))
	}
}

// improves reports whether a point at l would become the incumbent.
func (b *board) improves(l level) bool { return b.incumbent == nil || l.below(b.ceiling) }

// postPoint offers a point at a level, which means nothing without a goal.
func (b *board) postPoint(p point, l level) {
	if !b.improves(l) {
		return
	}
	b.incumbent, b.ceiling = p, l
	if b.goal.term == 0 {
		b.verdict = linear.Feasible
	}
	b.close()
}

// postUnbounded settles the problem with a point whose ray improves the cost for ever.
func (b *board) postUnbounded(p point) { b.incumbent, b.verdict = p, linear.Unbounded }

// postInfeasible settles the problem with a refutation of what is in force.
func (b *board) postInfeasible(proof refutation) {
	b.keep(proof)
	b.verdict = linear.Infeasible
}

// postFloor offers a refutation of what is in force together with the cutoff of l.
func (b *board) postFloor(l level, proof refutation) {
	if b.floored && !b.floor.below(l) {
		return
	}
	b.floored, b.floor = true, l
	b.keep(proof)
	b.close()
}

// postEstimate offers a floor without a proof.
func (b *board) postEstimate(cost num.Rat) {
	if !b.estimated || cost.Cmp(b.estimate) > 0 {
		b.estimated, b.estimate = true, cost
		b.showGap()
	}
}

func (b *board) keep(proof refutation) {
	b.env.Log.Keep(proof.step)
	b.env.Log.Drop(b.proof.step)
	b.proof = proof
}

// close settles the problem if the floor has reached the ceiling.
func (b *board) close() {
	if b.showGap(); b.incumbent == nil || !b.floored || b.floor.below(b.ceiling) {
		return
	}
	b.lowerFloor(b.ceiling)
	if b.verdict = linear.Optimal; b.ceiling.open {
		b.verdict = linear.Feasible
	}
}

// lowerFloor restates the proof for a level that is no higher.
func (b *board) lowerFloor(l level) {
	old, lower := b.goal.cutoff(b.env, b.floor), b.goal.cutoff(b.env, l)
	b.floor = l
	if old == lower || !slices.Contains(b.proof.used, old) {
		return
	}
	used := slices.DeleteFunc(slices.Clone(b.proof.used), func(l format.Lit) bool { return l == old })
	used = append(used, lower)
	implied := b.env.Log.Farkas([]format.Lit{lower, old.Not()}, []int64{1, 1})
	b.keep(refutation{b.env.Log.Add(used, nil, proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{implied, b.proof.step}}), used})
}
