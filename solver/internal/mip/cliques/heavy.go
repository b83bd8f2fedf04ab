package cliques

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	maxVertices = 1024 // the heaviest literals that a search looks at
	leastWeight = 1e-4
	heavy       = 1.02
)

// A set has a bit for each vertex of a support.
type set []uint64

func (s set) add(v int) { s[v/64] |= 1 << (v % 64) }

// A support is the part of a graph that has weight. Its vertices are numbered by falling weight.
type support struct {
	*Graph
	literals []Literal
	weights  []float64
	adjacent []set
	levels   []set // the candidates at each depth of the search
	chosen   []Literal
	best     []Literal
	most     float64
	steps    int // that the search from one vertex has left
}

// Heavy returns cliques whose weights sum to clearly more than 1: for each literal in none of
// them yet, the heaviest that a short search finds.
func (g *Graph) Heavy(weight []float64) (found [][]Literal) {
	s := g.support(weight)
	covered := make([]bool, len(weight))
	for v, l := range s.literals {
		if covered[l] {
			continue
		}
		s.chosen, s.best, s.most, s.steps = append(s.chosen[:0], l), nil, heavy, 60
		copy(s.level(0), s.adjacent[v])
		if s.grow(0, s.weights[v]); s.best != nil {
			found = append(found, s.best)
			for _, member := range s.best {
				covered[member] = true
			}
		}
	}
	return found
}

func (g *Graph) support(weight []float64) *support {
	s := &support{Graph: g}
	for l, w := range weight {
		if w > leastWeight && len(g.holding[l]) > 0 {
			s.literals = append(s.literals, Literal(l))
		}
	}
	slices.SortStableFunc(s.literals, func(a, b Literal) int { return cmp.Compare(weight[b], weight[a]) })
	s.literals = s.literals[:min(len(s.literals), maxVertices)]
	words := (len(s.literals) + 63) / 64
	vertex, matrix := make([]int32, len(weight)), make(set, words*len(s.literals))
	for v, l := range s.literals {
		vertex[l] = int32(v) + 1
		s.weights, s.adjacent = append(s.weights, weight[l]), append(s.adjacent, matrix[v*words:(v+1)*words])
	}
	seen, inside := make([]bool, g.Len()), make(set, words)
	var vertices []int
	for _, l := range s.literals {
		for _, c := range g.holding[l] {
			if seen[c] {
				continue
			}
			seen[c], vertices = true, vertices[:0]
			clear(inside)
			for _, member := range g.Members(c) {
				if v := int(vertex[member]) - 1; v >= 0 {
					vertices = append(vertices, v)
					inside.add(v)
				}
			}
			for _, v := range vertices {
				for w, word := range inside {
					s.adjacent[v][w] |= word
				}
			}
			g.Work += int64(2 + (len(g.Members(c))+len(vertices)*words)/6)
		}
	}
	for v := range s.literals {
		s.adjacent[v][v/64] &^= 1 << (v % 64)
	}
	g.Work += int64(len(weight)+g.Len()) / 6
	return s
}

func (s *support) level(depth int) set {
	if depth == len(s.levels) {
		s.levels = append(s.levels, make(set, len(s.adjacent[0])))
	}
	return s.levels[depth]
}

// grow adds candidates to the chosen literals, the heaviest first, while they could beat the best clique.
func (s *support) grow(depth int, weight float64) {
	candidates, next := s.level(depth), s.level(depth+1)
	rest, count := 0.0, 0
	for w, word := range candidates {
		for ; word != 0; word &= word - 1 {
			rest, count = rest+s.weights[64*w+bits.TrailingZeros64(word)], count+1
		}
	}
	s.Work += int64(2 + (count+len(candidates))/3)
	if count == 0 && weight > s.most {
		s.best, s.most = slices.Clone(s.chosen), weight+1e-6
	}
	for w := range candidates {
		for candidates[w] != 0 && weight+rest > s.most && s.steps > 0 {
			v := 64*w + bits.TrailingZeros64(candidates[w])
			candidates[w] &= candidates[w] - 1
			for k := range next {
				next[k] = candidates[k] & s.adjacent[v][k]
			}
			s.chosen = append(s.chosen, s.literals[v])
			s.grow(depth+1, weight+s.weights[v])
			s.chosen, rest = s.chosen[:depth+1], rest-s.weights[v]
			s.steps--
		}
	}
}
