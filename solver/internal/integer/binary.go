package integer

import (
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/integer/derive"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip"
	"github.com/linproof/linproof/solver/internal/num"
)

// mixedBinary reports whether p has many 0-1 columns, and otherwise only reals. That is a task for
// branch and cut: the other techniques pivot over all those reals exactly, and find no better directions.
func mixedBinary(p *derive.Problem) bool {
	const many = 16
	binary, reals := countBinary(p), 0
	for v := range p.Columns {
		if !p.Columns[v].Integer {
			reals++
		}
	}
	return binary >= many && reals > 0 && binary+reals == len(p.Columns)
}

// branchAndCut is mip.Feasible. Where one row limits a cost, it minimises that cost until it has a
// point, since branching and cutting choose by how far the objective moves.
func branchAndCut(env *engine.Env, sys *linear.System, budget int64) linear.Outcome {
	cost := limitedCost(sys)
	if cost == nil {
		return mip.Feasible(env, sys, budget)
	}
	run := mip.Solver{}.Start(env, sys, linear.Objective{Form: cost, Term: env.Sum(sys.Columns, cost), Scale: num.Whole(1)})
	defer run.Close()
	const slice = 50_000
	for deadline := env.Deadline(budget); !run.Ended() && !env.Exhausted(deadline); {
		switch out := run.Turn(min(slice, deadline-env.Work)); {
		case out.Values != nil:
			return linear.Outcome{Status: linear.Feasible, Values: out.Point()}
		case out.Status == linear.Infeasible:
			return out
		}
	}
	return linear.Outcome{}
}

// limitedCost returns the form that a row bounds from above, if that row is more than twice as
// long as any other inequality and holds a fair part of the columns. Otherwise it returns nil.
func limitedCost(sys *linear.System) linear.Form {
	var longest *linear.Row
	first, second := 0, 0
	for i := range sys.Rows {
		switch row := &sys.Rows[i]; {
		case row.Lower.Present() == row.Upper.Present():
		case len(row.Form) > first:
			longest, first, second = row, len(row.Form), first
		default:
			second = max(second, len(row.Form))
		}
	}
	switch {
	case first <= 2*second || 8*first < len(sys.Columns):
		return nil
	case longest.Lower.Present():
		return longest.Form.Neg()
	}
	return longest.Form
}
