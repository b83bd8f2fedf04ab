package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/engine/enginetest"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/mip/search"
)

type guideFunc func(*guide.Problem, guide.Host) *guide.Node

func (f guideFunc) Search(p *guide.Problem, host guide.Host) *guide.Node { return f(p, host) }

// deafHost keeps the guide's points from the host.
type deafHost struct{ guide.Host }

func (deafHost) Offer([]float64) bool { return false }

// garbling returns the built-in guide, with damage done to each node of its tree.
func garbling(damage func(*guide.Node, *rand.Rand)) guideFunc {
	return func(p *guide.Problem, host guide.Host) *guide.Node {
		random := rand.New(rand.NewPCG(1, 2))
		var walk func(*guide.Node)
		walk = func(n *guide.Node) {
			if n != nil && n.Branch != nil {
				down, up := n.Branch.Children()
				n.Branch = &guide.Branch{Column: n.Branch.Column, Floor: n.Branch.Floor, Limit: n.Branch.Limit, Down: down, Up: up}
				walk(down)
				walk(up)
			}
			if n != nil {
				damage(n, random)
			}
		}
		tree := search.Guide{}.Search(p, host)
		walk(tree)
		return tree
	}
}

func eachWeight(change func(*guide.Weight, *rand.Rand)) guideFunc {
	return garbling(func(n *guide.Node, random *rand.Rand) {
		for i := range n.Weights {
			change(&n.Weights[i], random)
		}
	})
}

func liars() map[string]guideFunc {
	return map[string]guideFunc{
		"silence": func(*guide.Problem, guide.Host) *guide.Node { return nil },
		"false infeasibility": func(*guide.Problem, guide.Host) *guide.Node {
			return &guide.Node{Weights: []guide.Weight{{Row: 0, Value: 1}, {Row: 1, Value: -1}}}
		},
		"hidden points": func(p *guide.Problem, host guide.Host) *guide.Node { return search.Guide{}.Search(p, deafHost{host}) },
		"false points": func(p *guide.Problem, host guide.Host) *guide.Node {
			for _, x := range []float64{0.4, 1e30, math.NaN(), math.Inf(-1)} {
				host.Offer(slices.Repeat([]float64{x}, len(p.Lower)))
			}
			host.Offer(nil)
			host.Report(1, math.NaN())
			return search.Guide{}.Search(p, host)
		},
		"false bounds": func(p *guide.Problem, host guide.Host) *guide.Node {
			lie := guide.Inference{Why: guide.Node{Weights: []guide.Weight{{Row: 0, Value: 1}}}}
			for j, lower := range p.Lower {
				lie.Bounds = append(lie.Bounds, guide.Bound{Column: int32(j), Upper: true, Value: lower})
			}
			lie.Bounds = append(lie.Bounds, guide.Bound{Column: -1}, guide.Bound{Column: 99}, guide.Bound{Value: math.NaN()})
			host.Infer(lie)
			return search.Guide{}.Search(p, host)
		},
		"wrong problem": func(p *guide.Problem, host guide.Host) *guide.Node {
			wrong := *p
			wrong.Rows = slices.Clone(p.Rows)
			for i := range wrong.Rows {
				wrong.Rows[i].Upper -= wrong.Rows[i].Unit
				wrong.Rows[i].Lower = min(wrong.Rows[i].Lower, wrong.Rows[i].Upper)
			}
			return search.Guide{}.Search(&wrong, host)
		},
		"wrong basis": eachWeight(func(w *guide.Weight, random *rand.Rand) { w.Value *= random.NormFloat64() }),
		"not a number": eachWeight(func(w *guide.Weight, random *rand.Rand) {
			w.Value = []float64{math.NaN(), math.Inf(1), 1e300}[random.IntN(3)]
		}),
		"unknown rows": eachWeight(func(w *guide.Weight, random *rand.Rand) { w.Row = random.Int32N(40) - 8 }),
		"wrong branches": garbling(func(n *guide.Node, random *rand.Rand) {
			if b := n.Branch; b != nil && random.IntN(4) == 0 {
				b.Column, b.Floor, b.Limit, b.Down, b.Up = random.Int32N(9)-1, float64(random.IntN(3)-1), math.Inf(1), b.Up, b.Down
			}
		}),
	}
}

func TestLyingGuides(t *testing.T) {
	for name, liar := range liars() {
		t.Run(name, func(t *testing.T) {
			s := Solver{Guide: liar}
			for seed := range uint64(3) {
				requireDecided(t, s, marketSplit(seed, 10, 1+int(seed)), engine.Options{})
			}
			rapid.Check(t, func(t *rapid.T) {
				requireDecided(t, s, enginetest.Draw(t, boxed), engine.Options{})
				requireMinimized(t, s, engine.Options{})
			})
		})
	}
}

func TestInvalidCutsAreDropped(t *testing.T) {
	sys := enginetest.System("ii", enginetest.Row(enginetest.AtMost(4), 2, 3), enginetest.Row(enginetest.AtLeast(2), 1, 1))
	sys.Columns[0].Range, sys.Columns[1].Range = enginetest.Between(0, 3), enginetest.Between(0, 3)
	liar := guideFunc(func(p *guide.Problem, host guide.Host) *guide.Node {
		// x+y <= 2 is the first row halved and rounded. The others are false or malformed.
		weights := []guide.Weight{{Row: 0, Value: 0.5 / p.Rows[0].Unit}, {Row: guide.ClaimID, Value: -1}}
		for _, c := range []struct {
			coef, limit float64
			column      int32
			valid       bool
		}{{1, 2, 1, true}, {1, 1, 1, false}, {math.NaN(), 2, 1, false}, {0.5, 2, 1, false}, {1, 2, 7, false}} {
			row := guide.Row{Index: []int32{0, c.column}, Value: []float64{1, c.coef}, Upper: c.limit, Unit: 1}
			if _, ok := host.AddCut(&guide.Cut{Row: row, Split: row, Down: weights, Up: weights}); ok != c.valid {
				t.Errorf("cut %+v was accepted: %v", c, ok)
			}
		}
		return nil
	})
	trial := requireDecided(t, Solver{Guide: liar}, sys, engine.Options{})
	if got := trial.Env.Stats.Count("mip.cuts.rejected"); got != 4 {
		t.Errorf("%d cuts were rejected, want 4", got)
	}
}
