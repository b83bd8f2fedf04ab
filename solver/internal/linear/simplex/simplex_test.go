package simplex

import (
	"math/rand/v2"
	"testing"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// trial drives a simplex at random, and verifies each answer by its evidence.
type trial struct {
	t       testing.TB
	random  *rand.Rand
	size    int64 // of coefficients
	simplex *Simplex
	columns []Var
	bounds  []testBound // by tag
}

type testBound struct {
	v      Var
	side   Side
	value  num.Rat
	strict bool
}

func newTrial(t testing.TB, seed uint64, size int64) *trial {
	return &trial{t: t, random: rand.New(rand.NewPCG(seed, 1)), size: size, simplex: New()}
}

func (r *trial) grow(columns, slacks, length int) {
	for range columns {
		r.columns = append(r.columns, r.simplex.AddColumn())
	}
	for range slacks {
		var entries []linear.Entry
		for range 1 + r.random.IntN(length) {
			coef := num.NewInt(r.random.Int64N(2*r.size+1) - r.size)
			entries = append(entries, linear.Entry{Var: r.columns[r.random.IntN(len(r.columns))], Coef: coef})
		}
		if form, _ := linear.NewForm(entries).Primitive(); len(form) > 0 {
			r.simplex.AddSlack(form)
		}
	}
}

func (r *trial) form(v Var) linear.Form {
	if f := r.simplex.Form(v); f != nil {
		return f
	}
	return linear.Unit(v)
}

func (r *trial) assertRandom() bool {
	b := testBound{Var(r.random.IntN(r.simplex.Len())), Side(r.random.IntN(2)), num.NewRat(r.random.Int64N(30)-8, 1+r.random.Int64N(3)), r.random.IntN(3) == 0}
	if b.side == Lower {
		b.value = b.value.Neg()
	}
	r.bounds = append(r.bounds, b)
	offset := 0
	if b.strict {
		offset = 1 - 2*int(b.side)
	}
	return r.simplex.Assert(b.v, b.side, NewValue(b.value, offset), Tag(len(r.bounds)-1))
}

func (r *trial) verifyPoint() {
	point := r.simplex.Point()
	for _, b := range r.bounds {
		if order := r.form(b.v).Eval(point).Cmp(b.value) * (2*int(b.side) - 1); order > 0 || order == 0 && b.strict {
			r.t.Fatalf("the point violates %+v", b)
		}
	}
}

func (r *trial) verifyConflict() {
	var sum linear.Form
	var constant num.Rat
	strict := false
	tags, multipliers := r.simplex.Conflict()
	for i, tag := range tags {
		b := r.bounds[tag]
		if multipliers[i].Sign() <= 0 {
			r.t.Fatalf("multiplier %v", multipliers[i])
		}
		weight := multipliers[i].Mul(num.NewInt(2*int64(b.side) - 1))
		sum = linear.Combine(num.NewInt(1), sum, weight, r.form(b.v))
		constant, strict = constant.Add(b.value.MulInt(weight)), strict || b.strict
	}
	if len(sum) > 0 || constant.Sign() > 0 || constant.IsZero() && !strict {
		r.t.Fatalf("the conflict sums to %v <= %v", sum, constant)
	}
}

// run asserts bounds in batches, and retracts each batch that conflicts.
func (r *trial) run(batches int, check func() linear.Status) (conflicts int) {
	for range batches {
		mark, count, ok := r.simplex.Mark(), len(r.bounds), true
		for i := 0; i < 4 && ok; i++ {
			ok = r.assertRandom()
		}
		if ok && check() == linear.Feasible {
			r.verifyPoint()
			continue
		}
		r.verifyConflict()
		conflicts++
		r.simplex.Backtrack(mark)
		r.bounds = r.bounds[:count]
	}
	return conflicts
}

func TestEveryRuleGivesEvidence(t *testing.T) {
	rules := map[string]func(s *Simplex) linear.Status{
		"greedy":   func(s *Simplex) linear.Status { return s.Check(engine.Unlimited) },
		"downhill": func(s *Simplex) linear.Status { s.steps, s.greedySteps = 50, 50; return s.Resume(engine.Unlimited) },
		"Bland":    func(s *Simplex) linear.Status { s.steps, s.greedySteps = 0, 0; return s.Resume(engine.Unlimited) },
	}
	for name, rule := range rules {
		t.Run(name, func(t *testing.T) {
			conflicts := 0
			for seed := range uint64(90) {
				r := newTrial(t, seed, []int64{1, 50, 1 << 40}[seed%3])
				r.grow(8, 20, 5)
				conflicts += r.run(25, func() linear.Status { return rule(r.simplex) })
			}
			if conflicts == 0 {
				t.Fatal("no conflict was tried")
			}
		})
	}
}

func TestTruncateAndWrongSeedsKeepAnswersRight(t *testing.T) {
	for seed := range uint64(60) {
		r := newTrial(t, seed, []int64{1, 9, 1 << 35}[seed%3])
		check := func() linear.Status { return r.simplex.Check(engine.Unlimited) }
		r.grow(5, 6, 3)
		for range 6 {
			r.run(1, check)
			vars, columns, mark, bounds := r.simplex.Len(), len(r.columns), r.simplex.Mark(), len(r.bounds)
			r.grow(3, 8, 4)
			r.run(4, check)
			basis := make([]linear.Position, r.simplex.Len())
			for i := range basis {
				basis[i] = linear.Position(r.random.IntN(6) % 4)
			}
			r.simplex.Seed(basis, func() bool { return false })
			r.run(2, check)
			r.simplex.Backtrack(mark)
			r.simplex.Truncate(vars)
			r.columns, r.bounds = r.columns[:columns], r.bounds[:bounds]
		}
	}
}

func BenchmarkCheck(b *testing.B) {
	for b.Loop() {
		r := newTrial(b, 1, 1)
		r.grow(150, 600, 3)
		for range 400 {
			mark := r.simplex.Mark()
			if !r.assertRandom() || r.simplex.Check(engine.Unlimited) != linear.Feasible {
				r.simplex.Backtrack(mark)
			}
		}
	}
}
