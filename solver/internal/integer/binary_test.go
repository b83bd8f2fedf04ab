package integer_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	lt "github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/integer"
	"github.com/linproof/linproof/solver/internal/linear"
)

// plants meets a demand from n plants that each have a capacity and a cost of opening.
// It returns the system for a limit on that cost, and the least cost.
func plants(seed uint64, n int) (within func(limit int64) *linear.System, least int64) {
	const demand = 200
	random := rand.New(rand.NewPCG(seed, 2))
	capacities, costs := make([]int64, n), make([]int64, n)
	cheapest := make([]int64, demand+1) // by demand
	for d := range demand {
		cheapest[d+1] = 1 << 30
	}
	for i := range n {
		capacities[i], costs[i] = 10+random.Int64N(30), 20+random.Int64N(30)
		for d := int64(demand); d > 0; d-- {
			cheapest[d] = min(cheapest[d], cheapest[max(d-capacities[i], 0)]+costs[i])
		}
	}
	return func(limit int64) *linear.System {
		var rows []linear.Row
		supply := make([]int64, 2*n)
		for i := range n {
			opens := make([]int64, 2*n)
			opens[i], opens[n+i], supply[n+i] = capacities[i], -1, 1
			rows = append(rows, lt.Row(lt.AtLeast(0), opens...))
		}
		rows = append(rows, lt.Row(lt.Between(demand, demand), supply...), lt.Row(lt.AtMost(limit), costs...))
		sys := lt.System(strings.Repeat("i", n)+strings.Repeat("r", n), rows...)
		for i := range n {
			sys.Columns[i].Range, sys.Columns[n+i].Range = lt.Between(0, 1), lt.AtLeast(0)
		}
		return sys
	}, cheapest[demand]
}

func TestBranchAndCutLeadsOnALimitedCost(t *testing.T) {
	for seed := range uint64(6) {
		within, least := plants(seed, 20)
		for slack, want := range []linear.Status{linear.Infeasible, linear.Feasible} {
			trial := lt.Pose(t, within(least-1+int64(slack)), engine.Options{})
			outcome := integer.New(trial.Env).Decide(trial.System, nil, 1<<26)
			if trial.Check(outcome); outcome.Status != want {
				t.Errorf("seed %d: %v, want %v", seed, outcome.Status, want)
			}
			if work := trial.Env.Stats.Count("integer.branch.work"); work != 0 {
				t.Errorf("seed %d: plain branching did %d work", seed, work)
			}
		}
	}
}
