package replay

import (
	"math"
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// maxDepth keeps an exact search of unbounded columns from exhausting the stack.
const maxDepth = 20_000

// solveLeaf refutes a leaf that the guide's weights do not close: by solving its
// relaxation again, then by solving it exactly, and then by branching.
func (r *Replay) solveLeaf(weights []guide.Weight) *proof {
	var fresh []guide.Weight
	var below *fact
	if !r.sum.tied {
		fresh, below = r.resolve()
	}
	if slack, ok := r.weigh(fresh); ok {
		r.counts[leavesResolved]++
		return r.commit(slack)
	}
	if below != nil && r.depth < maxDepth {
		r.counts[leavesBranched]++
		return r.fork(below, nil, nil)
	}
	for !r.halted() {
		r.counts[leavesExact]++
		rows := r.leafRows(weights)
		result := r.solveExactly(rows)
		switch result.Status {
		case linear.Unknown:
			if r.env.Stop.Load() && r.aim != rootBound {
				continue
			}
			return nil
		case linear.Unbounded:
			r.ray = ratios(result.Ray, num.NewInt(1))
			return nil
		}
		if p := r.refuteExactly(rows, &result); p != nil {
			return p
		}
		point := ratios(result.Point, result.Denominator)
		if below := r.splitAt(point); below != nil && r.depth < maxDepth {
			r.counts[leavesBranched]++
			r.env.Progress.Nodes.Add(1)
			return r.fork(below, &guide.Node{Weights: weights}, &guide.Node{Weights: weights})
		} else if below != nil || !r.Improve(point) && (!r.env.Stop.Load() || r.aim == rootBound) {
			return nil
		} else if p := r.refuteExactly(rows, &result); p != nil {
			return p
		}
	}
	return nil
}

func ratios(numerators []num.Int, denominator num.Int) []num.Rat {
	values := make([]num.Rat, len(numerators))
	for j, n := range numerators {
		values[j] = num.Ratio(n, denominator)
	}
	return values
}

// leafRows returns the system's rows, what is assumed, and only those cuts that the guide relied on.
func (r *Replay) leafRows(weights []guide.Weight) []*row {
	rows := slices.Clone(r.rows[:len(r.sys.Rows)])
	for _, w := range weights {
		if row := r.rowByID(w.Row); row != nil && int(w.Row) >= len(r.sys.Rows) {
			rows = append(rows, row)
		}
	}
	for _, assumption := range [...]*row{r.claim, r.split, r.levered} {
		if assumption != nil {
			rows = append(rows, assumption)
		}
	}
	if r.hasCutoff() && r.anyStrict(rows) {
		// An infimum that is not attained gives no point, but below the cutoff any point will do.
		rows = append(rows, r.objectiveRow)
	}
	return rows
}

func (r *Replay) anyStrict(rows []*row) bool {
	strict := func(f *fact) bool { return f != nil && f.strict }
	return slices.ContainsFunc(r.bounds, strict) ||
		slices.ContainsFunc(rows, func(row *row) bool { return strict(row.lower) || strict(row.upper) })
}

func (r *Replay) solveExactly(rows []*row) lp.Result {
	convert := func(lower, upper *fact) (bounds linear.Range) {
		if lower != nil {
			bounds.Lower = linear.Bound{Value: lower.value, Strict: lower.strict, Lit: format.Pos(format.True)}
		}
		if upper != nil {
			bounds.Upper = linear.Bound{Value: upper.value, Strict: upper.strict, Lit: format.Pos(format.True)}
		}
		return bounds
	}
	sys := linear.System{Columns: make([]linear.Column, len(r.sys.Columns)), Rows: make([]linear.Row, len(rows))}
	for j := range sys.Columns {
		sys.Columns[j].Range = convert(r.bounds[2*j], r.bounds[2*j+1])
	}
	for i, row := range rows {
		sys.Rows[i] = linear.Row{Form: row.form, Range: convert(row.lower, row.upper)}
	}
	size := len(sys.Columns) + len(r.sys.Rows)
	r.env.Work += 10 * int64(size)
	if r.basis == nil && r.best != nil {
		// The first leaf to be solved exactly is most often the one that holds the best point.
		r.basis = basisAt(&sys, approximatePoint(r.best))
	}
	result := lp.Solver{Start: r.basis, Budget: r.remaining()}.Solve(r.env, &sys, r.objective.Form)
	r.basis = result.Basis[:min(size, len(result.Basis))]
	return result
}

// refuteExactly returns the proof that an exact solution's multipliers give, if they reach the cutoff.
func (r *Replay) refuteExactly(rows []*row, result *lp.Result) *proof {
	if result.Multipliers == nil || result.Status != linear.Infeasible && !r.hasCutoff() {
		return nil
	}
	r.sum.clear()
	if result.Status != linear.Infeasible {
		r.sum.add(r.objectiveRow, result.Weight)
	}
	for i, row := range rows {
		r.env.Work += r.sum.add(row, result.Multipliers[len(r.sys.Columns)+i].Neg())
	}
	if slack, ok := r.contradiction(); ok {
		return r.commit(slack)
	}
	return nil
}

// mostFractional returns the integer column to branch on, or -1 if none is fractional. Narrow ranges come first.
func (r *Replay) mostFractional(fraction func(column int) (part float64, fractional bool)) int {
	column, best := -1, math.Inf(1)
	for j := range r.sys.Columns {
		if !r.sys.Columns[j].Integer {
			continue
		}
		if part, fractional := fraction(j); fractional {
			lower, upper := approximateRange(r.bounds[2*j], r.bounds[2*j+1], 1)
			if cost := math.Abs(part-0.5) + math.Log2(min(upper-lower, maxBound)+1); column < 0 || cost < best {
				column, best = j, cost
			}
		}
	}
	return column
}

// splitAt returns the lower side of a branch that cuts off a point, or nil if there is none.
func (r *Replay) splitAt(point []num.Rat) *fact {
	column := r.mostFractional(func(j int) (float64, bool) { return point[j].Frac().Float64(), !point[j].IsInt() })
	if column < 0 {
		return nil
	}
	return newFact(assumed, nil, linear.Var(column), true, point[column].Floor().Rat())
}
