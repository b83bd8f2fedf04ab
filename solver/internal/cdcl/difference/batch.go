package difference

import "slices"

// twig is a node's place in a forest of shortest paths, which is kept as a ring in preorder.
type twig struct {
	previous, next Node
	depth          int32 // 0 if it is out of the forest
	via            int32 // the place of the edge from its parent
	queued         bool
	rests          int64 // until this count of arcs scanned, if it is a hub
}

// hubDegree is the number of edges from which a node is not scanned in every pass. Else zero, which
// improves at each step of a wave along a chain of bounded nodes, would make that quadratic.
const hubDegree = 32

// admit mends the potentials for the edges that were pushed from a place on.
// If there is a negative cycle it takes those edges away again, leaves the
// cycle in path, and returns false.
//
// One edge at a time can cost a long chain quadratic time. This is Bellman and
// Ford's algorithm with Tarjan's subtree disassembly: a node that improves
// takes its descendants out of the forest, so that no stale value is passed on,
// and finds a cycle as soon as the forest would have one.
func (g *graph) admit(first int) bool {
	root, saved := Node(len(g.potential)), slices.Clone(g.potential)
	forest := make([]twig, root+1)
	for x := range root + 1 {
		forest[x] = twig{previous: (x + root) % (root + 1), next: (x + 1) % (root + 1), depth: 1}
	}
	forest[root].depth = 0
	var queue, later []Node
	for _, e := range g.active[first:] {
		if !forest[e.From].queued && g.reducedCost(e.Edge) < 0 {
			forest[e.From].queued = true
			queue = append(queue, e.From)
		}
	}
	g.scanned += int64(len(forest) + len(g.active) - first)
	for busy := false; len(queue) > 0; queue, later = later, queue[:0] {
		othersWait := busy
		busy = false
		for _, x := range queue {
			if forest[x].queued = false; forest[x].depth == 0 {
				continue
			}
			degree := int64(len(g.arcs[forward][x]))
			if g.scanned++; othersWait && degree >= hubDegree && g.scanned < forest[x].rests {
				forest[x].queued, later = true, append(later, x)
				continue
			}
			g.scanned += degree
			forest[x].rests, busy = g.scanned+degree, true
			for _, a := range g.arcs[forward][x] {
				value := g.potential[x] + a.weight
				if value >= g.potential[a.other] {
					continue
				}
				if !graft(forest, a.other, x, a.place) {
					g.traceCycle(forest, a.place)
					g.potential = saved
					g.truncate(first)
					return false
				}
				if g.potential[a.other] = value; !forest[a.other].queued {
					forest[a.other].queued = true
					later = append(later, a.other)
				}
			}
		}
	}
	if slices.Min(g.potential) < -driftLimit {
		g.recentre()
	}
	return true
}

// graft makes y a leaf under parent, and returns false if parent descends from y.
func graft(forest []twig, y, parent Node, via int32) bool {
	if old := forest[y]; old.depth > 0 {
		after := old.next
		for ; forest[after].depth > old.depth; after = forest[after].next {
			if after == parent {
				return false
			}
			forest[after].depth = 0
		}
		forest[old.previous].next, forest[after].previous = after, old.previous
	}
	after := forest[parent].next
	forest[y] = twig{parent, after, forest[parent].depth + 1, via, forest[y].queued, forest[y].rests}
	forest[parent].next, forest[after].previous = y, y
	return true
}

// traceCycle leaves in path the edge at a place, and the branch from its head down to its tail.
func (g *graph) traceCycle(forest []twig, place int32) {
	closing := g.active[place]
	g.path = append(g.path[:0], closing.lit)
	for x := closing.From; x != closing.To; x = g.active[forest[x].via].From {
		g.path = append(g.path, g.active[forest[x].via].lit)
	}
}

// recentre replaces the potentials by the greatest that are nowhere positive.
func (g *graph) recentre() {
	clear(g.potential)
	g.admit(0)
}
