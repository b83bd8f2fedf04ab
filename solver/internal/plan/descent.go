package plan

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/cdcl"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/num"
)

// A descent optimises from above, by asking the search for ever cheaper models.
//
// A modest question asks for any improvement, and its refutation ends the descent. A bold one asks
// for a stride of improvement. Strides double while models keep coming, and never pass half the way
// to the floor, so the number of questions is logarithmic. A bold question just past the optimum is
// as hard as the last modest one and does not replace it, so it is given up early.
type descent struct {
	*problem
	stride num.Rat // 0 if the next question is modest
	streak int     // of questions that have had a model
	spent  int64   // on all questions
	wasted int64   // on the present one, if it is bold
}

// The work that a bold question may take: a constant, plus a share of the descent's so far.
const leastPatience, patienceShare = 30_000, 8

// modestStreak is the number of models in a row after which questions get bold.
const modestStreak = 2

func startDescent(p *problem) contender {
	p.searchObjective()
	return &descent{problem: p}
}

func (d *descent) turn(budget int64) state {
	for deadline := d.env.Deadline(budget); !d.settled(); {
		aim, bold := d.aim()
		start, before, limit := d.env.Work, d.ceiling, deadline
		if bold {
			limit = min(limit, d.env.Deadline(leastPatience+d.spent/patienceShare-d.wasted))
		}
		first := d.incumbent == nil
		status := d.ask(aim, limit-start)
		d.spent, d.wasted = d.spent+d.env.Work-start, d.wasted+d.env.Work-start
		switch {
		case status == linear.Unknown && (d.env.Exhausted(deadline) || !bold):
			return d.afterUnknown(deadline)
		case status != linear.Feasible:
			d.stride, d.streak = num.Rat{}, 0
		case !first:
			if d.streak++; d.streak >= modestStreak {
				d.stride = before.cost.Sub(d.ceiling.cost).Mul(num.Whole(2))
			}
		}
		d.wasted = 0
	}
	return retired
}

// aim returns the level below which the next question wants a model, or nil for anywhere.
func (d *descent) aim() (_ *level, bold bool) {
	if d.incumbent == nil {
		return nil, false
	}
	stride, modest := d.stride, d.target()
	if lowest, ok := d.lowest(); ok {
		if half := d.ceiling.cost.Sub(lowest).Mul(num.NewRat(1, 2)); half.Cmp(stride) < 0 {
			stride = half
		}
	}
	if stride.Sign() > 0 {
		if aim := d.under(stride); aim.below(modest) {
			return &aim, true
		}
	}
	return &modest, false
}

// ask looks for a model below a level, which may be nil, and posts the answer.
func (d *descent) ask(aim *level, budget int64) linear.Status {
	assumptions := d.assumptions
	if aim != nil {
		assumptions = append(slices.Clip(assumptions), d.goal.cutoff(d.env, *aim).Term())
	}
	if best, ok := d.incumbent.(*cdcl.Model); ok {
		d.clauses.Prefer(best)
	}
	status := d.clauses.CheckWithin(assumptions, budget)
	d.clauses.Prefer(nil)
	switch {
	case status == linear.Unknown:
	case status == linear.Feasible:
		d.postModel()
	case aim == nil:
		d.postInfeasible(d.searchRefutation())
	default:
		d.postFloor(*aim, d.searchRefutation())
	}
	return status
}

// bisections is the number of questions among which proveFloor shares its work.
const bisections = 12

// proveFloor starts from the bound of the relaxation, and bisects between the floor and the lowest
// level that has proved too hard.
func (d *descent) proveFloor(budget int64) {
	if d.interrupted {
		return
	}
	root, form := d.clauses.Root(*d.objective)
	if relaxed := (lp.Solver{Budget: max(budget/4, 1)}).Solve(d.env, root, form); relaxed.Status == linear.Optimal || relaxed.Status == linear.Feasible {
		if aim := (level{cost: d.goal.costOf(d.objective.Objective, relaxed.Infimum)}); !d.floored || d.floor.below(aim) {
			d.ask(&aim, engine.Unlimited)
		}
	}
	hard := d.ceiling
	for i := 0; i < bisections && d.floored && d.incumbent != nil && !d.settled() && !d.env.Stop.Load(); i++ {
		if d.ceiling.below(hard) {
			hard = d.ceiling
		}
		half := hard.cost.Sub(d.floor.cost).Mul(num.NewRat(1, 2))
		if half.Sign() <= 0 {
			break
		}
		if aim := d.under(d.ceiling.cost.Sub(hard.cost).Add(half)); !d.floor.below(aim) {
			break
		} else if d.ask(&aim, budget/2/bisections) == linear.Unknown {
			hard = aim
		}
	}
}

func (*descent) release() {}
