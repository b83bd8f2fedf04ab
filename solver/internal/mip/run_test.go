package mip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// covering returns a problem with several knapsack rows that takes a tree. Its last columns are real.
func covering(seed uint64, reals int) (sys *linear.System, costs []int64) {
	return coveringOf(seed, 24, 4, reals)
}

func coveringOf(seed uint64, columns, rows, reals int) (sys *linear.System, costs []int64) {
	random := rand.New(rand.NewPCG(seed, 0))
	sys, costs = &linear.System{}, make([]int64, columns)
	for j := range columns {
		sys.Columns = append(sys.Columns, linear.Column{Integer: j >= reals, Range: enginetest.Between(0, 1)})
	}
	for range rows {
		coefs := make([]int64, columns)
		for j := range coefs {
			coefs[j] = 1 + random.Int64N(99)
			costs[j] += coefs[j] + random.Int64N(9)
		}
		sys.Rows = append(sys.Rows, enginetest.Row(enginetest.AtLeast(20*int64(columns)), coefs...))
	}
	return sys, costs
}

// A bound is a verified outcome, with its steps counted by rule.
type bound struct {
	linear.Outcome
	rules map[string]int
}

// requireBound has the checker verify the bound that solve proves. Runs repeat, so a second one
// can work under a source that asserts an objective below the first one's limit.
func requireBound(t *testing.T, sys *linear.System, costs []int64, solve func(*enginetest.Trial, linear.Objective) linear.Outcome) bound {
	t.Helper()
	limitOf := func(out linear.Outcome) num.Rat {
		if out.Status == linear.Optimal {
			return out.Value
		}
		return out.Limit
	}
	trial := enginetest.Pose(t, sys, engine.Options{})
	objective := objectiveOf(trial, costs...)
	first := solve(trial, objective)
	if first.Used == nil {
		t.Fatalf("nothing is proved in %+v", first)
	}
	if first.Status == linear.Infeasible {
		return bound{first, trial.Check(first)}
	}
	row := linear.Row{Form: objective.Form, Range: linear.Range{Upper: trial.Env.Better(sys, objective, limitOf(first))}}
	trial = enginetest.Pose(t, &linear.System{Columns: sys.Columns, Rows: append(slices.Clone(sys.Rows), row)}, engine.Options{})
	asserted := trial.System.Rows[len(sys.Rows)].Upper.Lit
	whole := trial.System.Rows
	trial.System.Rows, objective = whole[:len(sys.Rows)], objectiveOf(trial, costs...)
	out := solve(trial, objective)
	trial.System.Rows = whole
	if better := trial.Env.Better(trial.System, objective, limitOf(out)).Lit; better != asserted {
		implied := trial.Env.Farkas([]format.Lit{asserted, better.Not()}, []num.Int{num.NewInt(1), num.NewInt(1)})
		out.Used = append(slices.DeleteFunc(out.Used, func(l format.Lit) bool { return l == better }), asserted)
		out.Step = trial.Env.Log.Add(out.Used, nil, proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{implied, out.Step}})
	}
	first.Limit = limitOf(first)
	return bound{first, trial.Check(linear.Outcome{Status: linear.Infeasible, Step: out.Step, Used: out.Used})}
}

func TestTurnsChangeNothing(t *testing.T) {
	sys, costs := covering(1, 2)
	whole, parts := enginetest.Pose(t, sys, engine.Options{}), enginetest.Pose(t, sys, engine.Options{})
	want := Solver{}.Minimize(whole.Env, whole.System, objectiveOf(whole, costs...))
	run := Solver{}.Start(parts.Env, parts.System, objectiveOf(parts, costs...))
	defer run.Close()
	var got linear.Outcome
	turns := 0
	for ; !run.Ended(); turns++ {
		got = run.Turn(20_000)
		if got.HasLimit && got.Limit.Cmp(want.Value) > 0 {
			t.Fatalf("the limit %v is above the optimum %v", got.Limit, want.Value)
		}
	}
	if got.Status != linear.Optimal || got.Value.Cmp(want.Value) != 0 || parts.Env.Work != whole.Env.Work || turns < 10 {
		t.Errorf("%d turns gave %v %v for %d work, want %v for %d", turns, got.Status, got.Value, parts.Env.Work, want.Value, whole.Env.Work)
	}
}

func TestOfferedPointBecomesTheIncumbent(t *testing.T) {
	sys, costs := covering(2, 0)
	trial := enginetest.Pose(t, sys, engine.Options{})
	objective := objectiveOf(trial, costs...)
	best := Solver{}.Minimize(trial.Env, trial.System, objective)
	run := Solver{}.Start(trial.Env, trial.System, objective)
	defer run.Close()
	run.Turn(1)
	if run.Offer(make([]num.Rat, len(costs))) || !run.Offer(best.Values) || run.Offer(best.Values) {
		t.Error("only a feasible point that is better may be taken")
	}
	if out := run.Turn(1); out.Value.Cmp(best.Value) != 0 {
		t.Errorf("the incumbent is %v, want %v", out.Value, best.Value)
	}
	if out := run.Turn(engine.Unlimited); out.Status != linear.Optimal || out.Value.Cmp(best.Value) != 0 {
		t.Errorf("got %v %v, want %v", out.Status, out.Value, best.Value)
	}
}

func TestOfferedPointPrunesAtOnce(t *testing.T) {
	sys, costs := covering(2, 0)
	first := enginetest.Pose(t, sys, engine.Options{})
	best := Solver{}.Minimize(first.Env, first.System, objectiveOf(first, costs...))
	trial := enginetest.Pose(t, sys, engine.Options{})
	run := Solver{}.Start(trial.Env, trial.System, objectiveOf(trial, costs...))
	defer run.Close()
	run.Turn(first.Env.Work / 50)
	run.Offer(best.Values)
	run.Turn(engine.Unlimited)
	// Only the points that were already on their way may be offered in vain.
	if stats := &trial.Env.Stats; stats.Count("mip.points.rejected") > 2 {
		t.Errorf("the counters are %v", stats.Counters())
	}
}

func TestBoundIsProvedAtAnyTime(t *testing.T) {
	for reals := range 2 {
		sys, costs := covering(3, reals)
		trial := enginetest.Pose(t, sys, engine.Options{})
		best := Solver{}.Minimize(trial.Env, trial.System, objectiveOf(trial, costs...))
		for _, percent := range []int64{25, 60, 99} {
			prove := func(budget int64, stop bool) num.Rat {
				return requireBound(t, sys, costs, func(again *enginetest.Trial, objective linear.Objective) linear.Outcome {
					run := Solver{}.Start(again.Env, again.System, objective)
					run.Turn(trial.Env.Work * percent / 100)
					again.Env.Stop.Store(stop)
					return run.Prove(budget)
				}).Limit
			}
			root, cheap, full := prove(engine.Unlimited, true), prove(50_000, false), prove(engine.Unlimited, false)
			if root.Cmp(cheap) > 0 || cheap.Cmp(full) > 0 || full.Cmp(best.Value) > 0 || percent == 60 && root.Cmp(full) == 0 {
				t.Errorf("at %d%% the bounds are %v, %v and %v, and the optimum is %v", percent, root, cheap, full, best.Value)
			}
		}
	}
}

func TestGapEndsTheSearchEarly(t *testing.T) {
	const gap = 0.02
	for reals := range 2 {
		sys, costs := covering(4, reals)
		out := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
			return Solver{Gap: gap}.Minimize(trial.Env, trial.System, objective)
		})
		if got := 1 - out.Limit.Quo(out.Value).Float64(); out.Status != linear.Unknown || got > gap || got < gap/2 {
			t.Errorf("got %v between %v and %v", out.Status, out.Limit, out.Value)
		}
	}
}

// A simplex method's objective can be above what its multipliers prove.
func TestOverstatedBoundIsLoweredNotSearched(t *testing.T) {
	sys, costs := covering(1, 24)
	sys.Columns[0].Integer = true
	var stated float64
	overstating := guideFunc(func(p *guide.Problem, host guide.Host) *guide.Node {
		lp := fsimplex.New(p.Relax())
		lp.Solve()
		stated = lp.Objective() * (1 + 5e-6)
		for host.Report(0, stated); host.Spend(1000); {
		}
		stated /= p.Objective.Unit
		return &guide.Node{Weights: guide.Weigh(p.Rows, lp.ReducedCosts(nil)[len(p.Lower):], true)}
	})
	var stats *engine.Stats
	got := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
		stats = &trial.Env.Stats
		run := Solver{Guide: overstating}.Start(trial.Env, trial.System, objective)
		run.Turn(100_000)
		return run.Prove(engine.Unlimited)
	})
	if got.Limit.Float64() < stated*(1-1e-4) || stats.Count("mip.leaves.exact") > 0 {
		t.Errorf("got %v for %v, with the counters %v", got.Limit, stated, stats.Counters())
	}
}
