// Package replay is the exact side of a guided search. It imports the guide's
// points, checks its cuts, and turns its tree into a refutation.
//
// The tree is replayed backwards, with the last cutoff: a leaf is closed by
// multipliers rounded from the guide's, and an inference or cut is derived only
// if a leaf has used it. Whatever does not check out is searched exactly, so a
// guide that says nothing, or lies, only makes the answer slow.
package replay

import (
	"math"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/spool"
	"github.com/linproof/linproof/solver/internal/num"
)

// A Replay solves one problem, once.
//
// bounds holds the tightest fact for each side of each column. Those that are
// not given are on the trail, and no two cross unless clash is the last of them.
type Replay struct {
	// Gap is how far below the best point the cutoff may lie, as a share of that point's distance from Origin.
	Gap    float64
	Origin num.Rat

	// Memory is about how many bytes the tree and its proof may take. What is more goes to a temporary file.
	Memory int

	// MayTidy lets the replay call Log.Tidy while it records a long refutation.
	MayTidy bool

	// MayRestate lets the guide end the replay with a system for Restated.
	MayRestate bool

	env             *engine.Env
	sys             *linear.System
	objective       linear.Objective
	start, deadline int64
	problem         *guide.Problem // nil if there is no guide, or floating point cannot hold the system

	bounds []*fact
	trail  []*fact
	clash  *fact
	stages []stage
	depth  int    // the branches in force
	boxes  []*box // the given bounds, and perhaps the tree's own box
	box    *box   // the one in use

	sums    map[linear.Var][]format.Lit // see DeclareSum
	unboxed []*fact                     // the given bounds of those that no box can hold

	rows         []*row  // the system's, and then the cuts in force
	deputed      []int32 // the places there of the cuts that deputies have accepted
	objectiveRow *row    // bounded by the cutoff, once there is a best point
	claim, split *row    // assumed while a cut is being derived
	levered      *row    // the negation of the group being derived

	best      []num.Rat
	bestValue num.Rat   // the infimum of the objective, with the integer columns as in best
	attained  bool      // whether best has that value, which strict bounds may prevent
	ray       []num.Rat // an improving direction of the relaxation, if one was met
	target    num.Rat   // the cutoff asks for an objective below this
	limit     float64   // the guide's highest bound on the objective
	openLimit float64   // its last, which its tree supports

	objectiveIntegral bool

	aim         aim
	turns       *turns // nil unless the replay takes turns
	replayed    int64  // the estimated cost of the nodes replayed so far
	allowance   int64  // what they may cost, if the aim is treeBound
	concessions int    // how often the cutoff of a bound has been lowered for weights that fell short
	treeRefuted bool   // whether only the root's inferences and cuts are left to derive

	restated *restatement // or nil

	spool  spool.Spool // the guide's tree, and the packed proofs
	shared []*fact     // what packed proofs cite from outside themselves
	held   int         // about the bytes of the proofs that are not packed

	relaxation *relaxation
	basis      []fsimplex.State // of the last exact leaf
	pointBasis []fsimplex.State // of the last repaired point

	sum    sum
	hints  []hint
	ratios []float64
	spare  []*fact // inferred in the tree and never needed, to be used again
	cites  []cite

	counts, published [counters]int64
}

const defaultMemory = 256 << 20

// New prepares to minimise an objective or, if its form is empty, to find any point.
func New(env *engine.Env, sys *linear.System, objective linear.Objective, budget int64) *Replay {
	n := len(sys.Columns)
	r := &Replay{
		Memory: defaultMemory,
		env:    env, sys: sys, objective: objective, start: env.Work, deadline: env.Deadline(budget),
		bounds: make([]*fact, 2*n), sum: newSum(n), limit: math.Inf(-1), openLimit: math.Inf(-1),
		objectiveIntegral: sys.Integral(objective.Form),
	}
	for j := range sys.Columns {
		lower, upper := givenFacts(nil, linear.Var(j), &sys.Columns[j].Range)
		r.bounds[2*j], r.bounds[2*j+1] = lower, upper
		if upper != nil && upper.excludes(lower) {
			r.clash = upper
		}
	}
	r.box = &box{bounds: append([]*fact(nil), r.bounds...)}
	r.boxes = []*box{r.box}
	for i := range sys.Rows {
		row := scaledRow(sys.Rows[i].Form)
		row.lower, row.upper = givenFacts(row.form, 0, &sys.Rows[i].Range)
		r.rows = append(r.rows, row)
		env.Work += 20 + int64(len(row.form))
	}
	r.objectiveRow = scaledRow(objective.Form)
	env.Work += 20 * int64(n)
	return r
}

// DeclareSum says, before the first turn, that a column's term is a sum of leaves. A box bounds only
// leaves, so the column's bounds are cited by name, but for a lower one that is the sum of floors.
func (r *Replay) DeclareSum(column linear.Var, floors []format.Lit) {
	if r.sums == nil {
		r.sums = map[linear.Var][]format.Lit{}
	}
	r.sums[column] = floors
	for _, upper := range [...]bool{false, true} {
		if at := slot(column, upper); upper || floors == nil {
			r.unboxed, r.box.bounds[at] = append(r.unboxed, r.box.bounds[at]), nil
		}
	}
}

func givenFacts(form linear.Form, column linear.Var, bounds *linear.Range) (lower, upper *fact) {
	convert := func(b linear.Bound, upper bool) *fact {
		if !b.Present() {
			return nil
		}
		f := newFact(given, form, column, upper, b.Value)
		f.strict, f.lit = b.Strict, b.Lit
		return f
	}
	return convert(bounds.Lower, false), convert(bounds.Upper, true)
}

// Run solves the problem with a guide, which may be nil. Without an objective,
// a point is Feasible. Unbounded has a ray of the relaxation, and perhaps no point.
func (r *Replay) Run(g guide.Guide) linear.Outcome {
	defer func() {
		r.counts[filedBytes] = r.spool.Filed()
		r.spool.Clear()
		r.publish()
	}()
	r.spool.Resident = r.Memory / 4
	r.counts[attempts]++
	p := r.refuteCrossedRow()
	if p == nil {
		var tree *guide.Node
		if g != nil && r.clash == nil {
			if r.problem = r.approximate(); r.problem == nil {
				r.counts[failedRange]++
			} else {
				tree = g.Search(r.problem, r)
			}
		}
		if r.restated != nil {
			r.counts[attempts]-- // the next replay counts it
			r.counts[restatements]++
			return linear.Outcome{}
		}
		if !r.halted() || r.aim == treeBound && !r.settled() {
			r.counts[replays]++
			p = r.refuteRoot(tree)
		}
	}
	return r.outcome(p)
}

func (r *Replay) refuteCrossedRow() *proof {
	for _, row := range r.rows {
		if one := num.NewInt(1); row.upper != nil && row.upper.excludes(row.lower) {
			return r.leaf([]cite{{row.lower, one}, {row.upper, one}})
		}
	}
	return nil
}

// unfinished returns the best point and the guide's bound.
func (r *Replay) unfinished() linear.Outcome {
	out := linear.Outcome{Values: r.best, Ray: r.ray}
	if r.best != nil {
		out.Value = r.objective.Form.Eval(r.best)
	}
	if limit := (r.limit - guide.Tolerance(r.limit)) / r.objectiveRow.unit; math.Abs(limit) < math.MaxFloat64 {
		out.Limit, out.HasLimit = num.FromFloat(limit), true
		if r.objectiveIntegral {
			out.Limit = out.Limit.Ceil().Rat()
		}
		if r.hasCutoff() && out.Limit.Cmp(r.target) > 0 {
			out.Limit = r.target
		}
	}
	return out
}

func (r *Replay) outcome(p *proof) linear.Outcome {
	out := r.unfinished()
	if p == nil && !r.settled() {
		r.counts[failedBudget]++
		return out
	}
	r.counts[successes]++
	out.Limit, out.HasLimit = num.Rat{}, false
	switch {
	case r.ray != nil:
		out.Status = linear.Unbounded
		return out
	case r.settled():
		out.Status = linear.Feasible
		return out
	case r.best == nil && !(r.hasCutoff() && r.objectiveRow.upper.needed):
		out.Status = linear.Infeasible
	case r.best == nil || r.target.Cmp(r.bestValue) < 0:
		out.Limit, out.HasLimit = r.target, true
	case !r.attained:
		out.Status, out.Limit, out.HasLimit = linear.Feasible, r.bestValue, true
		return out
	default:
		out.Status = linear.Optimal
	}
	if r.hasCutoff() {
		r.objectiveRow.upper.lit = r.env.Better(r.sys, r.objective, r.target).Lit
	}
	r.counts[replaysSucceeded]++
	out.Step, out.Used = r.emit(p)
	return out
}

// Spend implements guide.Host.
func (r *Replay) Spend(work int64) bool {
	r.env.Work += max(work, 0)
	return !r.halted() && r.aim == optimum
}

// Spool implements guide.Host.
func (r *Replay) Spool() *spool.Spool { return &r.spool }

// Report implements guide.Host.
func (r *Replay) Report(nodes int64, limit float64) {
	r.counts[guideNodes] += nodes
	r.env.Progress.Nodes.Add(nodes)
	if r.openLimit = limit; limit > r.limit {
		r.limit = limit
	}
	if r.best != nil && r.limit > math.Inf(-1) {
		best, offset := r.bestValue.Float64()*r.objectiveRow.unit, -r.Origin.Float64()*r.objectiveRow.unit
		gap := max(best-r.limit, 0) / max(math.Abs(best+offset), math.Abs(r.limit+offset), 1e-9)
		r.env.Progress.Gap.Store(math.Float64bits(gap))
	}
}

// Boxed reports whether every integer column now has two bounds, so that branching is sure to end.
func (r *Replay) Boxed() bool {
	for j := range r.sys.Columns {
		if r.sys.Columns[j].Integer && (r.bounds[2*j] == nil || r.bounds[2*j+1] == nil) {
			return false
		}
	}
	return true
}
