package cliques

import (
	"slices"
	"testing"

	"pgregory.net/rapid"
)

const size = 20

// draw returns a graph and its edges. No edge joins a literal to its negation.
func draw(t *rapid.T) (g *Graph, joined *[size][size]bool) {
	g, joined = New(size), new([size][size]bool)
	for range rapid.IntRange(1, 40).Draw(t, "cliques") {
		clique := rapid.SliceOfNDistinct(rapid.Int32Range(0, size-1), 2, 4, func(l Literal) int32 { return l / 2 }).Draw(t, "clique")
		g.Add(clique...)
		for _, a := range clique {
			for _, b := range clique {
				joined[a][b] = a != b
			}
		}
	}
	return g, joined
}

func joinedToAll(joined *[size][size]bool, l Literal, others []Literal) bool {
	return !slices.ContainsFunc(others, func(other Literal) bool { return !joined[l][other] })
}

func requireClique(t *rapid.T, joined *[size][size]bool, clique []Literal) {
	for k, l := range clique {
		if !joinedToAll(joined, l, clique[:k]) {
			t.Fatalf("%v is no clique", clique)
		}
	}
}

func TestExtendedCliqueIsMaximalAndHoldsItsSubsets(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, joined := draw(t)
		clique := g.Extend(slices.Clone(g.Members(0)), size, func(Literal) float64 { return 0 })
		requireClique(t, joined, clique)
		for l := range Literal(size) {
			if joinedToAll(joined, l, clique) {
				t.Fatalf("%v lacks %d", clique, l)
			}
		}
		within := g.Within(clique)
		for c := range Clique(g.Len()) {
			subset := !slices.ContainsFunc(g.Members(c), func(l Literal) bool { return !slices.Contains(clique, l) })
			if subset != slices.Contains(within, c) {
				t.Fatalf("%v has the subsets %v, which is wrong about %v", clique, within, g.Members(c))
			}
		}
	})
}

func TestHeavyFindsTrianglesOfHalves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, joined := draw(t)
		found := g.Heavy(slices.Repeat([]float64{0.5}, size))
		for _, clique := range found {
			if requireClique(t, joined, clique); len(clique) < 3 {
				t.Fatalf("%v is light", clique)
			}
		}
		for c := range Clique(g.Len()) {
			if len(g.Members(c)) > 2 && found == nil {
				t.Fatalf("%v was missed", g.Members(c))
			}
		}
	})
}
