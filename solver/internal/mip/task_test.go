package mip

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/replay"
	"github.com/linproof/linproof/solver/internal/mip/search"
	"github.com/linproof/linproof/solver/internal/num"
)

func (b *builder) between(low, high int64) int64 { return low + b.Int64N(high-low+1) }

// definitions has columns that equations define: fixed ones, chains of pairs, slacks and free ones.
func (b *builder) definitions() {
	for range 6 {
		b.column(true, 3, b.between(-9, 9))
	}
	b.column(b.IntN(2) == 0, 0, 1)
	for range 8 {
		coefs := map[int]int64{}
		for range 1 + b.IntN(3) {
			coefs[b.IntN(len(b.costs))] = b.between(1, 4)
		}
		defined := b.column(b.IntN(3) == 0, b.between(5, 60), b.between(-3, 3))
		if coefs[defined] = -b.between(1, 3); b.IntN(4) == 0 {
			b.Columns[defined].Range = linear.Range{}
		}
		constant := b.between(-1, 3)
		b.row(enginetest.Between(constant, constant), coefs)
	}
	for range 3 {
		coefs := map[int]int64{}
		for range 4 {
			coefs[b.IntN(len(b.costs))] = b.between(1, 7)
		}
		b.row(enginetest.Between(b.between(0, 9), b.between(20, 50)), coefs)
	}
}

// modes gives each job a machine and one of some modes, of which most are slow and dear at once. Some
// pairs of jobs and machines exclude each other, mode by mode.
func (b *builder) modes() {
	const jobs, machines, modes = 7, 3, 4
	var options [jobs * machines][]int
	loads := [machines]map[int]int64{{}, {}, {}}
	for job := range jobs {
		choice := map[int]int64{}
		for machine, load := range loads {
			size, cost := b.between(5, 20), b.between(1, 20)
			for range modes {
				j := b.column(true, 1, cost+b.between(0, 2))
				choice[j], load[j], options[job*machines+machine] = 1, size+b.between(0, 2), append(options[job*machines+machine], j)
			}
		}
		b.row(enginetest.Between(1, 1), choice)
	}
	for _, load := range loads {
		b.row(enginetest.AtMost(b.between(28, 42)), load)
	}
	lone := b.column(true, 1, -5)
	b.Columns[lone].Upper = linear.Bound{}
	options[0] = append(options[0][:1+b.IntN(modes)], lone)
	for range 8 {
		pair := b.Perm(len(options))
		for _, j := range options[pair[0]] {
			for _, k := range options[pair[1]] {
				b.row(enginetest.AtMost(1), map[int]int64{j: 1, k: 1})
			}
		}
	}
	b.row(enginetest.AtMost(1), map[int]int64{lone: 1, 1 + b.IntN(lone-1): 1})
}

// singleSources serves each customer from one place, so that a flow is all or nothing, which no row says.
func (b *builder) singleSources() {
	supplies := []map[int]int64{{}, {}, {}, {}}
	for range 9 {
		amount, demand, choice := b.between(3, 17), map[int]int64{}, map[int]int64{}
		for k, supply := range supplies {
			flow, open := b.column(k == 0, 100, b.between(1, 9)), b.column(true, 1, b.between(0, 5))
			supply[flow], demand[flow], choice[open] = 1, 1, 1
			b.row(enginetest.AtMost(0), map[int]int64{flow: 1, open: -100})
		}
		b.row(enginetest.Between(amount, amount), demand)
		b.row(enginetest.Between(1, 1), choice)
	}
	for k, supply := range supplies {
		b.row(enginetest.AtMost(10+8*int64(k)+b.between(0, 9)), supply)
	}
}

func TestSmallerProblemsKeepTheOptimum(t *testing.T) {
	for counter, build := range map[string]func(*builder){
		"mip.columns.substituted": (*builder).definitions, "mip.columns.merged": (*builder).modes, "mip.restatements": (*builder).singleSources,
	} {
		t.Run(counter, func(t *testing.T) {
			const seeds = 30
			reduced := 0
			for seed := range uint64(seeds) {
				b := &builder{Rand: rand.New(rand.NewPCG(seed, 0))}
				build(b)
				trial := enginetest.Pose(t, &b.System, engine.Options{})
				objective := objectiveOf(trial, b.costs...)
				want := replay.New(trial.Env, trial.System, objective, engine.Unlimited).Run(search.Guide{})
				var stats *engine.Stats
				got := requireBound(t, &b.System, b.costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
					stats = &trial.Env.Stats
					return minimize(trial, objective)
				})
				if got.Status != want.Status || got.Status == linear.Optimal &&
					(got.Value.Cmp(want.Value) != 0 || !b.Satisfied(got.Values) || objective.Form.Eval(got.Values).Cmp(want.Value) != 0) {
					t.Fatalf("seed %d gives %v %v at %v, want %v %v", seed, got.Status, got.Value, got.Values, want.Status, want.Value)
				}
				if stats.Count(counter) > 0 && stats.Count("mip.attempts") == 1 {
					reduced++
				}
			}
			if reduced < seeds/2 {
				t.Errorf("only %d of %d were reduced", reduced, seeds)
			}
		})
	}
}

func TestSmallerProblemsTakePointsAndProveBounds(t *testing.T) {
	for _, build := range []func(*builder){(*builder).modes, (*builder).singleSources} {
		b := &builder{Rand: rand.New(rand.NewPCG(1, 0))}
		build(b)
		best := requireBound(t, &b.System, b.costs, minimize)
		got := requireBound(t, &b.System, b.costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
			run := Solver{}.Start(trial.Env, trial.System, objective)
			for !run.Turn(1000).HasLimit && !run.Ended() {
			}
			run.Offer(best.Values)
			return run.Prove(engine.Unlimited)
		})
		if got.Value.Cmp(best.Value) != 0 || got.Limit.Cmp(best.Value) > 0 || !b.Satisfied(got.Values) {
			t.Errorf("got the bounds %v and %v around %v", got.Limit, got.Value, best.Value)
		}
	}
}

// A hint that is false must not outlive the restatement that rests on it.
func TestFalseRestatementIsAbandoned(t *testing.T) {
	sys, costs := covering(3, 0)
	want := requireBound(t, sys, costs, minimize)
	wrong := guide.Bound{Column: int32(slices.IndexFunc(want.Values, func(x num.Rat) bool { return !x.IsZero() })), Upper: true}
	searches := 0
	got := requireBound(t, sys, costs, func(trial *enginetest.Trial, objective linear.Objective) linear.Outcome {
		searches = 0
		return Solver{Guide: guideFunc(func(p *guide.Problem, host guide.Host) *guide.Node {
			if searches++; searches > 1 {
				return search.Guide{}.Search(p, host)
			}
			host.Infer(guide.Inference{Bounds: []guide.Bound{wrong}})
			host.Restate(func() []guide.Equation { return []guide.Equation{{AtMost: 0, AtLeast: 1}, {AtMost: 99}} })
			return nil
		})}.Minimize(trial.Env, trial.System, objective)
	})
	if got.Status != linear.Optimal || got.Value.Cmp(want.Value) != 0 || searches != 3 {
		t.Errorf("%d searches gave %v %v, want %v", searches, got.Status, got.Value, want.Value)
	}
}

func TestRowOfOneColumnAgainstItsBounds(t *testing.T) {
	sys := enginetest.System("ri", enginetest.Row(enginetest.Between(5, 5), 1))
	sys.Columns[0].Range, sys.Columns[1].Range = enginetest.AtMost(2), enginetest.Between(0, 1)
	if got := requireBound(t, sys, []int64{0, 1}, minimize); got.Status != linear.Infeasible {
		t.Errorf("got %v", got.Status)
	}
}

func TestRayOfAReductionIsLifted(t *testing.T) {
	sys := &linear.System{
		Columns: []linear.Column{{Integer: true, Range: enginetest.AtLeast(0)}, {}, {Integer: true, Range: enginetest.Between(0, 3)}},
		Rows:    []linear.Row{enginetest.Row(enginetest.Between(5, 5), 2, -3), enginetest.Row(enginetest.AtLeast(1), 0, 1, 1)},
	}
	trial := enginetest.Pose(t, sys, engine.Options{})
	objective := objectiveOf(trial, 0, -1, 1)
	out := minimize(trial, objective)
	if out.Status != linear.Unbounded || trial.Env.Stats.Count("mip.columns.substituted") == 0 {
		t.Fatalf("got %+v", out)
	}
	far := slices.Clone(out.Values)
	for j := range far {
		far[j] = far[j].Add(out.Ray[j].MulInt(num.NewInt(1000)))
	}
	if !sys.Satisfied(far) || objective.Form.Eval(out.Ray).Sign() >= 0 {
		t.Errorf("the ray %v from %v does not improve", out.Ray, out.Values)
	}
}
