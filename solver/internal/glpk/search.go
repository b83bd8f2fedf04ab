//go:build glpk

package glpk

import (
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/cuts"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const (
	cutRounds    = 12
	cutsPerRound = 60
)

// A recorder rebuilds GLPK's tree. GLPK tells only the solutions of open nodes,
// and not why bounds have changed. But a change to a column that was
// fractional is a branch, and any other comes from the reduced costs. The
// leaves that GLPK prunes unseen are left for the replay to solve again.
type recorder struct {
	*instance
	host      guide.Host
	problem   guide.Problem // with the cuts
	base      int           // the rows before the cuts
	unit      float64       // GLPK's objective is the problem's divided by this
	rounds    int
	latest    []*record // for each of GLPK's nodes, its last state
	root      guide.Node
	variables []variable
	lower     []float64
	upper     []float64
}

// A record is one state of a node.
type record struct {
	parent     *record
	changes    []guide.Bound
	reason     *guide.Node
	objective  float64
	fractional []int32
}

// Search implements guide.Guide. If GLPK meets an error, the tree is as far as it got.
func (g Guide) Search(p *guide.Problem, host guide.Host) *guide.Node {
	return newRecorder(p, host).record(g.Stats)
}

func (r *recorder) record(stats *engine.Stats) *guide.Node {
	if !withInstance(r.run) {
		stats.Add("glpk.errors", 1)
	}
	return &r.root
}

func newRecorder(p *guide.Problem, host guide.Host) *recorder {
	r := &recorder{host: host, problem: *p, base: len(p.Rows), unit: 1}
	r.problem.Rows = slices.Clone(p.Rows)
	// GLPK rounds its bounds if it sees that the costs are whole.
	if _, sharp := guide.Cutoff(&p.Objective, 1); sharp && p.Objective.Unit > 1e-4 {
		r.unit = p.Objective.Unit
	}
	return r
}

func (r *recorder) run(g *instance) {
	r.instance = g
	lp := r.problem.Relax()
	for j := range lp.Cost {
		lp.Cost[j] /= r.unit
	}
	if g.load(lp, r.problem.Integer, nil); g.simplex(r.host.Spend) {
		g.search(r.visitNode)
	}
}

func (r *recorder) visitNode(node, parent int, solved bool, limit float64) (proceed bool) {
	for len(r.latest) <= max(node, parent) {
		r.latest = append(r.latest, nil)
	}
	last := r.latest[node]
	if last == nil {
		last = r.latest[parent]
		r.host.Report(1, limit*r.unit)
	}
	if r.variables = r.read(r.variables); r.failed() {
		return false
	}
	now := r.follow(last)
	if r.latest[node] = now; solved {
		r.study(now)
	}
	return r.host.Spend(r.work())
}

// study notes the solution of a node, and offers it or looks for cuts.
func (r *recorder) study(now *record) {
	n := r.columns
	point, duals := make([]float64, n), make([]float64, r.rows)
	for j := range point {
		point[j] = r.variables[j].value
		if r.problem.Integer[j] && math.Abs(point[j]-math.Round(point[j])) > 1e-6 {
			now.fractional = append(now.fractional, int32(j))
		}
	}
	for i := range duals {
		duals[i] = r.variables[n+i].dual * r.unit
	}
	now.objective, now.reason.Weights = r.objective()*r.unit, guide.Weigh(r.problem.Rows, duals, true)
	if len(now.fractional) == 0 {
		r.host.Offer(point)
	} else if now.reason == &r.root && r.rounds < cutRounds {
		r.rounds++
		r.separate(point, now.fractional)
	}
}

// follow returns the record that comes after last, given the bounds that GLPK has now.
func (r *recorder) follow(last *record) *record {
	if last == nil {
		return &record{reason: &r.root}
	}
	now := &record{parent: last, reason: last.reason, changes: r.changesSince(last)}
	at := slices.IndexFunc(now.changes, func(b guide.Bound) bool { return slices.Contains(last.fractional, b.Column) })
	if last.reason.Branch == nil && len(now.changes) > 0 {
		fixed := slices.Clone(now.changes)
		if at >= 0 {
			fixed = slices.Delete(fixed, at, at+1)
		}
		last.reason.Inferences = append(last.reason.Inferences, guide.Inference{Bounds: fixed, Why: guide.Node{Weights: last.reason.Weights}})
	}
	if at < 0 {
		return now
	}
	side := now.changes[at]
	if last.reason.Branch == nil {
		last.reason.Branch = &guide.Branch{Column: side.Column, Floor: side.Value, Limit: last.objective}
		if !side.Upper {
			last.reason.Branch.Floor--
		}
	}
	if now.reason = new(guide.Node); side.Upper {
		last.reason.Branch.Down = now.reason
	} else {
		last.reason.Branch.Up = now.reason
	}
	return now
}

func (r *recorder) changesSince(last *record) (changes []guide.Bound) {
	r.lower, r.upper = append(r.lower[:0], r.problem.Lower...), append(r.upper[:0], r.problem.Upper...)
	for ; last != nil; last = last.parent {
		for _, b := range last.changes {
			if b.Upper {
				r.upper[b.Column] = min(r.upper[b.Column], b.Value)
			} else {
				r.lower[b.Column] = max(r.lower[b.Column], b.Value)
			}
		}
	}
	for j, v := range r.variables[:r.columns] {
		if v.lower > r.lower[j] {
			changes = append(changes, guide.Bound{Column: int32(j), Value: v.lower})
		}
		if v.upper < r.upper[j] {
			changes = append(changes, guide.Bound{Column: int32(j), Upper: true, Value: v.upper})
		}
	}
	return changes
}

// separate adds a round of our own cuts, since GLPK does not tell how it derives its own.
func (r *recorder) separate(point []float64, fractional []int32) {
	separator := cuts.New(&r.problem, point)
	separator.MIR(r.base, 100*int64(r.entries))
	for _, j := range fractional[:min(len(fractional), cutsPerRound)] {
		if r.variables[j].state == fsimplex.Basic {
			separator.Gomory(r.inverseRow(int(j)))
		}
	}
	separator.Select(cutsPerRound, func(int) float64 { return 0.9 }, func(cut *guide.Cut, _ int) (ok bool) {
		if cut.ID, ok = r.host.AddCut(cut); ok {
			r.problem.Rows = append(r.problem.Rows, cut.Row)
			r.addRow(cut.Index, cut.Value, cut.Lower, cut.Upper)
		}
		return ok
	})
	r.host.Spend(separator.Work)
}
