package pb

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

func binaries(n int) *linear.System {
	sys := &linear.System{}
	for range n {
		sys.Columns = append(sys.Columns, linear.Column{Integer: true, Range: enginetest.Between(0, 1)})
	}
	return sys
}

// draw returns a system with clauses, cardinalities and weighted rows, and an objective. Some columns are shifted or fixed.
func draw(random *rand.Rand) (*linear.System, linear.Form) {
	sys := binaries(4 + random.IntN(22))
	near := make([]num.Rat, len(sys.Columns))
	for j := range sys.Columns {
		low, width := int64(0), int64(min(random.IntN(20), 1))
		if random.IntN(8) == 0 {
			low = random.Int64N(9) - 4
		}
		sys.Columns[j].Range, near[j] = enginetest.Between(low, low+width), num.NewRat(2*low+width, 2)
	}
	form := func(length int, largest int64) linear.Form {
		coefs := make([]int64, len(near))
		for range length {
			coefs[random.IntN(len(coefs))] = (1 + random.Int64N(largest)) * (2*random.Int64N(2) - 1)
		}
		f, _ := enginetest.Form(coefs...).Primitive()
		return f
	}
	magnitudes := []int64{1, 1, 1, 3, 20, 1 << 20, 1 << 45}
	for range 1 + random.IntN(2*len(near)) {
		largest := magnitudes[random.IntN(len(magnitudes))]
		f := form(2+random.IntN(10), largest)
		middle, _ := f.Eval(near).Floor().Int64()
		r := enginetest.AtLeast(middle - random.Int64N(largest+1))
		if random.IntN(10) == 0 {
			r.Upper = enginetest.At(middle + random.Int64N(largest+1))
		}
		sys.Rows = append(sys.Rows, linear.Row{Form: f, Range: r})
	}
	return sys, form(2*len(near), magnitudes[random.IntN(len(magnitudes))])
}

// minimize returns the outcome that ends a descent in short turns, and the best point.
func minimize(t *testing.T, trial *enginetest.Trial, form linear.Form) (last, best linear.Outcome) {
	env, sys := trial.Env, trial.System
	s := New(env, sys, linear.Objective{Form: form, Term: env.Sum(sys.Columns, form), Scale: num.Whole(1)}, env.Given)
	s.keptRows = 3
	defer s.Close()
	for last.Status != linear.Infeasible {
		if last = s.Search(300); last.Status == linear.Feasible {
			if !sys.Satisfied(last.Values) || best.Values != nil && last.Value.Cmp(best.Value) >= 0 {
				t.Fatalf("%v is no better point of\n%s", last.Values, trial.Source)
			}
			best = last
			s.Demand(best.Value)
		}
		if last.Status != linear.Infeasible {
			env.Log.Tidy()
		}
	}
	return last, best
}

// checkOptimum has the best point verified, and that the last step refutes no more than it lists.
func checkOptimum(trial *enginetest.Trial, last, best linear.Outcome) {
	log := trial.Env.Log
	log.Keep(log.Add(last.Used, nil, proofs.Reason{Rule: format.RuleResolve, From: []proofs.Step{last.Step}}))
	log.Tidy() // which writes it
	trial.Check(best)
}

// TestRandomSystems relies on the checker, which judges the refutation of anything better than the best point.
func TestRandomSystems(t *testing.T) {
	var planes, optima int64
	for seed := range uint64(300) {
		sys, form := draw(rand.New(rand.NewPCG(seed, 0)))
		if !Suits(sys, form) {
			t.Fatalf("seed %d does not suit", seed)
		}
		trial := enginetest.Pose(t, sys, engine.Options{})
		last, best := minimize(t, trial, form)
		if planes += trial.Env.Stats.Count("pb.planes"); best.Values == nil {
			trial.Check(last)
			continue
		}
		optima++
		checkOptimum(trial, last, best)
		if want := trial.Env.Compare(format.OpLt, trial.Env.Sum(trial.System.Columns, form), best.Value); len(last.Used) != 1 || last.Used[0] != want {
			t.Fatalf("seed %d: the refutation does not assume just the cutoff", seed)
		}
	}
	if planes < 200 || optima < 100 {
		t.Errorf("only %d cutting planes and %d optima", planes, optima)
	}
}

// pigeons returns a system in which each pigeon has a hole, and each hole a row from its weights.
func pigeons(holes int, weight func(pigeon int) int64, capacity int64) *linear.System {
	sys := binaries((holes + 1) * holes)
	for pigeon := range holes + 1 {
		coefs := make([]int64, len(sys.Columns))
		for hole := range holes {
			coefs[pigeon*holes+hole] = 1
		}
		sys.Rows = append(sys.Rows, enginetest.Row(enginetest.AtLeast(1), coefs...))
	}
	for hole := range holes {
		coefs := make([]int64, len(sys.Columns))
		for pigeon := range holes + 1 {
			coefs[pigeon*holes+hole] = weight(pigeon)
		}
		sys.Rows = append(sys.Rows, enginetest.Row(enginetest.AtMost(capacity), coefs...))
	}
	return sys
}

// Resolution needs millions of conflicts for each of these.
func TestCountingTakesFewConflicts(t *testing.T) {
	const holes = 14
	for name, sys := range map[string]*linear.System{
		"plain":    pigeons(holes, func(int) int64 { return 1 }, 1),
		"weighted": pigeons(holes, func(pigeon int) int64 { return 499 + 7*int64(pigeon) }, 1000),
	} {
		trial := enginetest.Pose(t, sys, engine.Options{})
		s := New(trial.Env, trial.System, linear.Objective{}, trial.Env.Given)
		trial.Check(s.Search(10_000_000))
		if s.search.Conflicts > 5*holes {
			t.Errorf("%s: %d conflicts", name, s.search.Conflicts)
		}
	}
}

func TestSuits(t *testing.T) {
	for name, spoil := range map[string]func(*linear.System){
		"a real column":    func(sys *linear.System) { sys.Columns[0].Integer = false },
		"three values":     func(sys *linear.System) { sys.Columns[0].Range = enginetest.Between(0, 2) },
		"crossed bounds":   func(sys *linear.System) { sys.Columns[0].Range = enginetest.Between(1, 0) },
		"no upper bound":   func(sys *linear.System) { sys.Columns[0].Range = enginetest.AtLeast(0) },
		"a huge weight":    func(sys *linear.System) { sys.Rows[0] = enginetest.Row(enginetest.AtMost(1), 1, 1<<61) },
		"a huge least sum": func(sys *linear.System) { sys.Columns[0].Range = enginetest.Between(1<<61, 1<<61+1) },
	} {
		sys := pigeons(2, func(int) int64 { return 1 }, 1)
		if spoil(sys); Suits(sys, nil) {
			t.Errorf("a system with %s suits", name)
		}
	}
}

func TestLongObjectiveTakesLinearWork(t *testing.T) {
	const n = 3000
	sys, ones := binaries(n), slices.Repeat([]int64{1}, n)
	sys.Rows = append(sys.Rows, enginetest.Row(enginetest.AtLeast(1), ones...))
	trial := enginetest.Pose(t, sys, engine.Options{})
	last, best := minimize(t, trial, enginetest.Form(ones...))
	if checkOptimum(trial, last, best); best.Value.Cmp(num.Whole(1)) != 0 || trial.Env.Work > 200*n {
		t.Errorf("the optimum is %s, after %d work", best.Value, trial.Env.Work)
	}
}
