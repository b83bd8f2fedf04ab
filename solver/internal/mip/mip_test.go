package mip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/glpk"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

var boxed = enginetest.Shape{Columns: 5, Rows: 5, Coefficient: 9, Box: 3, Reals: true}

func eachGuide(t *testing.T, test func(*testing.T, engine.Options)) {
	for lp, name := range engine.GuideNames() {
		if engine.Guide(lp) != engine.GuideGLPK || glpk.Available {
			t.Run(name, func(t *testing.T) { test(t, engine.Options{LP: engine.Guide(lp)}) })
		}
	}
}

// Minimize makes a run of one turn.
func (s Solver) Minimize(env *engine.Env, sys *linear.System, objective linear.Objective) linear.Outcome {
	run := s.Start(env, sys, objective)
	defer run.Close()
	return run.Turn(engine.Unlimited)
}

func objectiveOf(trial *enginetest.Trial, coefs ...int64) linear.Objective {
	form, _ := enginetest.Form(coefs...).Primitive()
	o := linear.Objective{Form: form, Scale: num.Whole(1), Term: trial.Env.Terms.Number(num.Int{}.Number())}
	if len(form) > 0 {
		o.Term = trial.Env.Sum(trial.System.Columns, form)
	}
	return o
}

// marketSplit returns a system of equations over binary columns that takes some branching.
func marketSplit(seed uint64, columns, rows int) *linear.System {
	random := rand.New(rand.NewPCG(seed, 0))
	sys := &linear.System{}
	for range columns {
		sys.Columns = append(sys.Columns, linear.Column{Integer: true, Range: enginetest.Between(0, 1)})
	}
	for range rows {
		coefs, total := []int64{1}, int64(1)
		for len(coefs) < columns {
			coefs = append(coefs, 1+random.Int64N(60))
			total += coefs[len(coefs)-1]
		}
		sys.Rows = append(sys.Rows, enginetest.Row(enginetest.Between(total/2, total/2), coefs...))
	}
	return sys
}

func requireDecided(t enginetest.T, s Solver, sys *linear.System, options engine.Options) *enginetest.Trial {
	t.Helper()
	trial := enginetest.Pose(t, sys, options)
	out := s.Feasible(trial.Env, trial.System, engine.Unlimited)
	if want := enginetest.BruteForce(trial.System); out.Status != want {
		t.Fatalf("got %v, want %v for\n%s", out.Status, want, trial.Source)
	}
	trial.Check(out)
	return trial
}

func requireMinimized(t *rapid.T, s Solver, options engine.Options) {
	trial := enginetest.Pose(t, enginetest.Draw(t, boxed), options)
	sys, n := trial.System, len(trial.System.Columns)
	objective := objectiveOf(trial, rapid.SliceOfN(rapid.Int64Range(-9, 9), n, n).Draw(t, "costs")...)
	out := s.Minimize(trial.Env, sys, objective)
	within := func(limit linear.Bound) bool {
		narrowed := linear.System{Columns: slices.Clone(sys.Columns), Rows: slices.Clone(sys.Rows)}
		narrowed.Restrict(objective.Form, linear.Range{Upper: limit}, num.Rat{})
		return enginetest.BruteForce(&narrowed) == linear.Feasible
	}
	right := out.Status == linear.Infeasible || out.Values != nil && sys.Satisfied(out.Values)
	switch out.Status {
	case linear.Infeasible:
		trial.Check(out)
	case linear.Optimal:
		right = right && objective.Form.Eval(out.Values).Cmp(out.Value) == 0 &&
			(len(objective.Form) == 0 || !within(linear.Bound{Value: out.Value, Strict: true, Lit: 1}))
	case linear.Feasible:
		near := out.Limit.Add(num.NewRat(1, 1_000_000))
		right = right && out.HasLimit && !within(linear.Bound{Value: out.Limit, Lit: 1}) && within(linear.Bound{Value: near, Lit: 1})
	case linear.Unbounded:
		far := slices.Clone(out.Values)
		for j := range far {
			far[j] = far[j].Add(out.Ray[j].MulInt(num.NewInt(1 << 40)))
		}
		right = right && sys.Satisfied(far) && objective.Form.Eval(out.Ray).Sign() < 0
	default:
		right = false
	}
	if !right {
		t.Fatalf("wrong outcome %+v for %v in\n%s", out, objective.Form, trial.Source)
	}
}

func TestFeasibleAgreesWithBruteForce(t *testing.T) {
	eachGuide(t, func(t *testing.T, options engine.Options) {
		rapid.Check(t, func(t *rapid.T) { requireDecided(t, Solver{}, enginetest.Draw(t, boxed), options) })
	})
}

func TestMinimizeAgreesWithBruteForce(t *testing.T) {
	eachGuide(t, func(t *testing.T, options engine.Options) {
		rapid.Check(t, func(t *rapid.T) { requireMinimized(t, Solver{}, options) })
	})
}

func TestUnboundedColumnsGiveNoWrongAnswer(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		trial := enginetest.Pose(t, enginetest.Draw(t, enginetest.Shape{Columns: 4, Rows: 5, Coefficient: 12, Reals: true}), engine.Options{})
		if out := Feasible(trial.Env, trial.System, 300_000); out.Status != linear.Unknown {
			trial.Check(out)
		}
	})
}

func TestHugeCoefficients(t *testing.T) {
	eachGuide(t, func(t *testing.T, options engine.Options) {
		rapid.Check(t, func(t *rapid.T) {
			requireDecided(t, Solver{}, enginetest.Draw(t, enginetest.Shape{Columns: 3, Rows: 3, Coefficient: 1 << 57, Box: 2, Reals: true}), options)
		})
	})
}

func TestCoefficientsBeyondFloatingPoint(t *testing.T) {
	huge := num.NewInt(3)
	for range 11 {
		huge = huge.Mul(huge)
	}
	sys := marketSplit(1, 6, 1)
	sys.Rows[0].Form[3].Coef = huge
	if trial := requireDecided(t, Solver{}, sys, engine.Options{}); trial.Env.Stats.Count("mip.failed.range") != 1 {
		t.Errorf("the guide was not passed over: %v", trial.Env.Stats.Counters())
	}
}

func TestTreeIsReplayedWithoutExactSolving(t *testing.T) {
	trial := enginetest.Pose(t, marketSplit(1, 18, 3), engine.Options{})
	out := Feasible(trial.Env, trial.System, engine.Unlimited)
	if rules := trial.Check(out); out.Status != linear.Infeasible || rules["branch"] == 0 {
		t.Errorf("got %v by %v", out.Status, rules)
	}
	if stats := &trial.Env.Stats; stats.Count("mip.leaves.exact") != 0 || stats.Count("mip.replay.successes") != 1 {
		t.Errorf("counters are %v", stats.Counters())
	}
}

func TestConflictLeavesOutUnrelatedBounds(t *testing.T) {
	sys := enginetest.System("iiii",
		enginetest.Row(enginetest.Between(27, 45), 11, 13, 0, 0),
		enginetest.Row(enginetest.Between(-10, 4), 7, -9, 0, 0),
		enginetest.Row(enginetest.Between(0, 50), 0, 0, 2, 3))
	for j := range sys.Columns {
		sys.Columns[j].Range = enginetest.Between(-20, 20)
	}
	trial := enginetest.Pose(t, sys, engine.Options{})
	out := Feasible(trial.Env, trial.System, engine.Unlimited)
	trial.Check(out)
	for _, i := range []int{2, 3, 6} {
		if r := trial.System.Range(i); slices.Contains(out.Used, r.Lower.Lit) || slices.Contains(out.Used, r.Upper.Lit) {
			t.Errorf("the conflict uses variable %d", i)
		}
	}
}

func TestBudgetIsKept(t *testing.T) {
	eachGuide(t, func(t *testing.T, options engine.Options) {
		const budget = 500_000
		trial := enginetest.Pose(t, marketSplit(2, 40, 5), options)
		if out := Feasible(trial.Env, trial.System, budget); out.Status != linear.Unknown || trial.Env.Work > 2*budget {
			t.Errorf("got %v after %d units of work", out.Status, trial.Env.Work)
		}
		if trial.Env.Stats.Count("mip.failed.unfinished") != 1 {
			t.Errorf("counters are %v", trial.Env.Stats.Counters())
		}
	})
}
