package mip

import (
	"maps"
	"runtime"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/search"
)

// countingHost counts the cuts that deputies hand over.
type countingHost struct {
	guide.Host
	handed *int
}

type countingDeputy struct {
	guide.Deputy
	taken  int
	handed *int
}

func (h countingHost) Deputy() guide.Deputy {
	return &countingDeputy{Deputy: h.Host.Deputy(), handed: h.handed}
}

func (d *countingDeputy) AddCut(cut *guide.Cut) (int32, bool) {
	d.taken++
	return d.Deputy.AddCut(cut)
}

func (d *countingDeputy) HandOver() {
	*d.handed += d.taken
	d.Deputy.HandOver()
}

func counting(handed *int) Solver {
	return Solver{Guide: guideFunc(func(p *guide.Problem, host guide.Host) *guide.Node {
		return search.Guide{}.Search(p, countingHost{host, handed})
	})}
}

func TestPartnerGivesTheSameProofOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var rules [2]map[string]int
	var work [2]int64
	for k := range 2 {
		runtime.GOMAXPROCS(1 + 3*k)
		handed := 0
		trial := enginetest.Pose(t, marketSplit(1, 24, 4), engine.Options{})
		out := counting(&handed).Feasible(trial.Env, trial.System, engine.Unlimited)
		rules[k], work[k] = trial.Check(out), trial.Env.Work
		// A node that was lost between the cores, or a clause under a wrong ID, would have to be solved again.
		if stats := &trial.Env.Stats; out.Status != linear.Infeasible || handed == 0 || stats.Count("mip.leaves.resolved")+stats.Count("mip.leaves.exact") != 0 {
			t.Errorf("got %v with %d cuts from the second core, and the counters %v", out.Status, handed, stats.Counters())
		}
	}
	if work[0] != work[1] || !maps.Equal(rules[0], rules[1]) {
		t.Errorf("the work is %v, and the steps are %v", work, rules)
	}
}

func TestBoundCoversTheNodesThatAreLent(t *testing.T) {
	sys, costs := coveringOf(5, 40, 6, 1)
	for _, work := range []int64{3_000_000, 5_000_000} {
		handed := 0
		var stats *engine.Stats
		got := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
			stats = &trial.Env.Stats
			run := counting(&handed).Start(trial.Env, trial.System, objective)
			run.Turn(work)
			return run.Prove(engine.Unlimited)
		})
		if got.Status != linear.Unknown || got.rules["branch"] < 10 || handed == 0 || stats.Count("mip.leaves.branched") != 0 {
			t.Errorf("after %d, got %v by %v, with %d cuts from the second core and the counters %v", work, got.Status, got.rules, handed, stats.Counters())
		}
	}
}
