package difference

import (
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Node is an unknown.
type Node int32

// Edge says that To exceeds From by at most Weight.
type Edge struct {
	From, To Node
	Weight   int64
}

// PathLimit bounds the sum of the magnitudes of the weights on a path. With
// potentials kept within driftLimit, no sum overflows.
const (
	PathLimit  = 1 << 56
	driftLimit = 1 << 58
)

// direction is along the edges or against them.
type direction int

const (
	forward direction = iota
	backward
)

// sign is the factor of a potential in a reduced cost, at the end that a search leaves.
func (d direction) sign() int64 { return 1 - 2*int64(d) }

// arc is an edge that holds, as seen from one of its ends.
type arc struct {
	weight int64
	other  Node
	place  int32 // in graph.active
}

// activeEdge is an edge that holds, and the literal that says so.
type activeEdge struct {
	Edge
	lit sat.Lit
}

// graph is a stack of edges without a negative cycle. The potentials satisfy
// every edge, so they are a model, and they make every reduced cost
// potential[From] + Weight - potential[To] at least 0, as Dijkstra's search needs.
// Taking an edge away leaves them valid.
type graph struct {
	potential []int64
	arcs      [2][][]arc // by direction and node, oldest first
	active    []activeEdge

	searches  [2]search
	path      []sat.Lit // the last cycle or path found
	distances []int64
	scanned   int64 // arcs looked at, ever
}

// resize adds nodes, or drops the newest, which must have no edges.
func (g *graph) resize(nodes int) {
	g.potential = resized(g.potential, nodes)
	for d := range g.arcs {
		g.searches[d].reset()
		g.arcs[d] = resized(g.arcs[d], nodes)
		g.searches[d].labels = resized(g.searches[d].labels, nodes)
	}
}

func resized[T any](items []T, n int) []T { return grow.To(items, n)[:n] }

func (g *graph) reducedCost(e Edge) int64 { return g.potential[e.From] + e.Weight - g.potential[e.To] }

// push adds an edge without a look at the potentials.
func (g *graph) push(e Edge, l sat.Lit) {
	place := int32(len(g.active))
	g.active = grow.Push(g.active, activeEdge{e, l})
	g.arcs[forward][e.From] = append(g.arcs[forward][e.From], arc{e.Weight, e.To, place})
	g.arcs[backward][e.To] = append(g.arcs[backward][e.To], arc{e.Weight, e.From, place})
}

// truncate keeps the oldest n edges.
func (g *graph) truncate(n int) {
	for _, e := range g.active[n:] {
		out, in := &g.arcs[forward][e.From], &g.arcs[backward][e.To]
		*out, *in = (*out)[:len(*out)-1], (*in)[:len(*in)-1]
	}
	g.active = g.active[:n]
}

// insert adds an edge, or returns false and leaves in path the negative cycle that it closes.
//
// Cotton and Maler mend a violated edge by lowering its head and what that
// drags along. Here its tail rises too, and the cheaper side goes further, so
// that a chain costs the same from either end, and a hub seldom moves.
func (g *graph) insert(e Edge, l sat.Lit) bool {
	violation := -g.reducedCost(e)
	if violation <= 0 {
		g.push(e, l)
		return true
	}
	down, up := &g.searches[forward], &g.searches[backward]
	down.start(e.To)
	up.start(e.From)
	var effort [2]int
	for down.radius(violation)+up.radius(violation) < violation {
		d := forward
		if effort[forward]+len(g.arcs[forward][down.heap[0].node]) > effort[backward]+len(g.arcs[backward][up.heap[0].node]) {
			d = backward
		}
		x := g.searches[d].settle()
		effort[d] += len(g.arcs[d][x]) + 1
		if meeting, met := g.spread(d, x, violation); met {
			g.path = append(g.path[:0], l)
			g.trace(forward, meeting)
			g.trace(backward, meeting)
			return false
		}
	}
	fall := down.radius(violation)
	drifted := g.shift(forward, fall)
	drifted = g.shift(backward, violation-fall) || drifted
	if g.push(e, l); drifted {
		g.recentre()
	}
	return true
}

// spread relaxes the arcs of a settled node up to a limit, and stops at a node
// that the opposite search reaches within what is left of it.
func (g *graph) spread(d direction, x Node, limit int64) (meeting Node, met bool) {
	own, opposite, sign := &g.searches[d], g.searches[1-d].labels, d.sign()
	base := own.labels[x].distance + sign*g.potential[x]
	g.scanned += int64(len(g.arcs[d][x])) + settleCost
	for _, a := range g.arcs[d][x] {
		distance := base + a.weight - sign*g.potential[a.other]
		if distance >= limit || !own.improve(a.other, distance, a.place) {
			continue
		}
		if far := &opposite[a.other]; far.state != unseen && distance+far.distance < limit {
			return a.other, true
		}
	}
	return 0, false
}

// shift moves the nodes within a radius of a search's start by what is left of
// the radius, and reports whether one has drifted too far.
func (g *graph) shift(d direction, radius int64) (drifted bool) {
	s := &g.searches[d]
	for _, x := range s.seen {
		if by := radius - s.labels[x].distance; by > 0 {
			g.potential[x] -= d.sign() * by
			drifted = drifted || max(g.potential[x], -g.potential[x]) > driftLimit
		}
	}
	return drifted
}

// trace appends to path the edges by which a search came to x.
func (g *graph) trace(d direction, x Node) {
	for labels := g.searches[d].labels; labels[x].via >= 0; {
		e := &g.active[labels[x].via]
		g.path = append(g.path, e.lit)
		x ^= e.From ^ e.To
	}
}

// Distances returns the weight of the lightest path from a node to each. It is valid until the next call.
func (g *graph) Distances(from Node) []int64 { return g.measure(forward, from) }

// DistancesTo is Distances for the paths that end at a node.
func (g *graph) DistancesTo(to Node) []int64 { return g.measure(backward, to) }

func (g *graph) measure(d direction, from Node) []int64 {
	g.distances = resized(g.distances, len(g.potential))
	for x := range g.distances {
		g.distances[x] = Unreachable
	}
	s := &g.searches[d]
	g.searches[1-d].reset()
	for s.start(from); s.radius(-1) >= 0; {
		to := s.settle()
		g.distances[to] = s.labels[to].distance + d.sign()*(g.potential[to]-g.potential[from])
		g.spread(d, to, Unreachable)
	}
	return g.distances
}

// connect leaves in path edges from among the oldest n that entail e. There must be such.
func (g *graph) connect(e Edge, n int32) {
	s, limit := &g.searches[forward], g.reducedCost(e)
	for s.start(e.From); s.labels[e.To].state == unseen; {
		s.radius(0)
		x := s.settle()
		base := s.labels[x].distance + g.potential[x]
		g.scanned += int64(len(g.arcs[forward][x])) + settleCost
		for _, a := range g.arcs[forward][x] {
			if a.place >= n {
				break
			}
			if distance := base + a.weight - g.potential[a.other]; distance <= limit {
				s.improve(a.other, distance, a.place)
			}
		}
	}
	g.path = g.path[:0]
	g.trace(forward, e.To)
}
