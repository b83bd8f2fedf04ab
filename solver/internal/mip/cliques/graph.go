// Package cliques holds a conflict graph, whose edges join literals that cannot both be true, and
// finds cliques in it (Atamtürk, Nemhauser and Savelsbergh). At most one literal of a clique is true.
package cliques

// A Literal is a number below the size of its graph. The negation of l is l^1.
type Literal = int32

// A Clique is the number of a clique that has been added to a graph.
type Clique = int32

// A Graph is stored as cliques, so a long row costs its length and not its pairs.
type Graph struct {
	// Work counts effort as engine.Env does.
	Work int64

	members []Literal
	starts  []int32    // of each clique in members, and of the next
	holding [][]Clique // for each literal
	degree  []int      // for each literal, the sizes of its cliques
	marks   []int32    // a literal is marked if this is stamp
	stamp   int32
}

// New returns a graph with no edges.
func New(size int) *Graph {
	return &Graph{starts: []int32{0}, holding: make([][]Clique, size), degree: make([]int, size), marks: make([]int32, size)}
}

// Add joins each two of some literals. Cliques are numbered in the order in which they are added.
func (g *Graph) Add(literals ...Literal) {
	for _, l := range literals {
		g.holding[l], g.degree[l] = append(g.holding[l], Clique(g.Len())), g.degree[l]+len(literals)
	}
	g.members = append(g.members, literals...)
	g.starts = append(g.starts, int32(len(g.members)))
	g.Work += 2 * int64(len(literals))
}

// Len returns the number of cliques that have been added.
func (g *Graph) Len() int { return len(g.starts) - 1 }

// Members returns the literals of a clique.
func (g *Graph) Members(c Clique) []Literal { return g.members[g.starts[c]:g.starts[c+1]] }

// Holding returns the cliques that hold a literal.
func (g *Graph) Holding(l Literal) []Clique { return g.holding[l] }

// Mark marks some literals, and no others.
func (g *Graph) Mark(literals []Literal) {
	g.stamp++
	for _, l := range literals {
		g.marks[l] = g.stamp
	}
}

// MarkNeighbours marks the literals that are joined to l, and no others.
func (g *Graph) MarkNeighbours(l Literal) {
	g.stamp++
	for _, c := range g.holding[l] {
		for _, other := range g.Members(c) {
			g.marks[other] = g.stamp
		}
	}
	g.marks[l], g.marks[l^1] = 0, 0
	g.Work += int64(len(g.holding[l])/2 + g.degree[l]/6 + 1)
}

// Marked reports whether the last marking took in l.
func (g *Graph) Marked(l Literal) bool { return g.marks[l] == g.stamp }

// Unmark takes l out of the last marking.
func (g *Graph) Unmark(l Literal) { g.marks[l] = 0 }

// Extend appends to a clique up to most literals that are joined to all the others. It takes
// those with the least cost first, and none whose cost is negative.
func (g *Graph) Extend(clique []Literal, most int, cost func(Literal) float64) []Literal {
	first := clique[0]
	for _, l := range clique {
		if g.degree[l] < g.degree[first] {
			first = l
		}
	}
	var candidates []Literal
	g.MarkNeighbours(first)
	for _, c := range g.holding[first] {
		for _, l := range g.Members(c) {
			if g.Marked(l) && cost(l) >= 0 {
				candidates = append(candidates, l)
			}
			g.Unmark(l)
		}
	}
	g.Work += int64(g.degree[first] / 2)
	for _, l := range clique {
		if l != first {
			candidates = g.neighboursAmong(l, candidates)
		}
	}
	for ; most > 0 && len(candidates) > 0; most-- {
		next, least := candidates[0], cost(candidates[0])
		for _, l := range candidates {
			if c := cost(l); c < least {
				next, least = l, c
			}
		}
		clique, candidates = append(clique, next), g.neighboursAmong(next, candidates)
	}
	return clique
}

// neighboursAmong filters candidates in place.
func (g *Graph) neighboursAmong(l Literal, candidates []Literal) []Literal {
	if len(candidates) == 0 {
		return nil
	}
	g.MarkNeighbours(l)
	kept := candidates[:0]
	for _, other := range candidates {
		if g.Marked(other) {
			kept = append(kept, other)
		}
	}
	g.Work += int64(len(candidates) / 2)
	return kept
}

// Within returns the added cliques that are subsets of a clique.
func (g *Graph) Within(clique []Literal) (subsets []Clique) {
	g.Mark(clique)
	for _, l := range clique {
	cliques:
		for _, c := range g.holding[l] {
			if members := g.Members(c); members[0] == l {
				for _, other := range members {
					if !g.Marked(other) {
						continue cliques
					}
				}
				subsets = append(subsets, c)
			}
		}
		g.Work += int64(len(g.holding[l]))
	}
	return subsets
}
