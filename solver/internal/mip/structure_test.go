package mip

import (
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// A builder makes a problem of a kind that calls for some technique of the guide.
type builder struct {
	linear.System
	*rand.Rand
	costs []int64
}

func (b *builder) column(integer bool, upper, cost int64) int {
	b.Columns = append(b.Columns, linear.Column{Integer: integer, Range: enginetest.Between(0, upper)})
	b.costs = append(b.costs, cost)
	return len(b.costs) - 1
}

func (b *builder) row(bounds linear.Range, coefs map[int]int64) {
	dense := make([]int64, len(b.costs))
	for j, a := range coefs {
		dense[j] = a
	}
	b.Restrict(enginetest.Form(dense...), bounds, num.Rat{})
}

// stableSet states a graph by its edges, so that cliques and odd cycles have to be found.
func (b *builder) stableSet() {
	for j := range 45 {
		b.column(true, 1, -1-b.Int64N(3))
		for other := range j {
			if b.IntN(4) == 0 {
				b.row(enginetest.AtMost(1), map[int]int64{other: 1, j: 1})
			}
		}
	}
}

// facilities opens each facility by one weak row, so that variable bounds have to be found.
func (b *builder) facilities() {
	demands := make([]map[int]int64, 12)
	for k := range demands {
		demands[k] = map[int]int64{}
	}
	for range 7 {
		supply := map[int]int64{b.column(true, 1, 60+b.Int64N(60)): -40 - b.Int64N(20)}
		for _, demand := range demands {
			flow := b.column(false, 100, 1+b.Int64N(9))
			supply[flow], demand[flow] = 1, 1
		}
		b.row(enginetest.AtMost(0), supply)
	}
	for _, demand := range demands {
		amount := 3 + b.Int64N(15)
		b.row(enginetest.Between(amount, amount), demand)
	}
}

// clauses has many conflicts, over literals of both signs and with a wide column between them.
func (b *builder) clauses() {
	const columns = 36
	for range columns {
		b.column(true, 1, b.Int64N(5))
	}
	for range 4 * columns {
		coefs, limit := map[int]int64{}, int64(-1)
		for _, j := range b.Perm(columns)[:3] {
			if coefs[j] = 2*b.Int64N(2) - 1; coefs[j] > 0 {
				limit++
			}
		}
		if b.IntN(10) == 0 {
			wide := b.column(b.IntN(2) == 0, 3, 0)
			coefs[wide] = -1
			b.row(enginetest.AtMost(3), map[int]int64{wide: 1, b.IntN(columns): 3})
		}
		b.row(enginetest.AtMost(limit), coefs)
	}
}

func minimize(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
	return Solver{}.Minimize(trial.Env, trial.System, objective)
}

// Exact solving would make up for a wrong reason, so there must be next to none.
func TestReasonsOfTheGuideHold(t *testing.T) {
	for name, build := range map[string]func(*builder){
		"stable set": (*builder).stableSet, "facilities": (*builder).facilities, "clauses": (*builder).clauses,
	} {
		t.Run(name, func(t *testing.T) {
			used := int64(0)
			for seed := range uint64(4) {
				b := &builder{Rand: rand.New(rand.NewPCG(seed, 0))}
				build(b)
				var stats *engine.Stats
				requireBound(t, &b.System, b.costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
					stats = &trial.Env.Stats
					return minimize(trial, objective)
				})
				if used += stats.Count("mip.cuts.used"); stats.Count("mip.leaves.branched") > 0 || stats.Count("mip.leaves.exact") > 3 {
					t.Errorf("seed %d has the counters %v", seed, stats.Counters())
				}
			}
			if used == 0 {
				t.Error("no cut was used")
			}
		})
	}
}

func TestShortCutsAreOneStep(t *testing.T) {
	rules := map[string]int{}
	for seed := range uint64(4) {
		b := &builder{Rand: rand.New(rand.NewPCG(seed, 0))}
		[]func(*builder){(*builder).stableSet, (*builder).facilities}[seed%2](b)
		for rule, count := range requireBound(t, &b.System, b.costs, minimize).rules {
			rules[rule] += count
		}
	}
	if rules["gomory"] == 0 || rules["mir"] == 0 {
		t.Errorf("the steps are %v", rules)
	}
}
