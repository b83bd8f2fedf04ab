package difference

import (
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// Unreachable is the distance where there is no path. Two of them and a weight do not overflow.
const Unreachable = 1 << 61

// longestHistory bounds the changes that a matrix remembers, to 64 MB.
const longestHistory = 1 << 22

// matrix holds the distance from every junction to every other, so that each
// literal is implied as soon as the edges entail it.
type matrix struct {
	size    int
	rows    []int32 // by node; -1 if it is no junction
	cells   []cell
	history []change // above level 0
	nearer  []entry  // scratch: the rows that a new edge brings nearer to its tail, and their distances
}

type cell struct {
	distance int64
	first    sat.Lit // the lightest edge from the one node to the other, or 0; candidate.next has the rest
}

type change struct {
	distance int64
	cell     int32
}

func (m *matrix) at(from, to Node) *cell { return &m.cells[int(m.rows[from])*m.size+int(m.rows[to])] }

// holds reports whether there is a matrix, with both ends of an edge.
func (m *matrix) holds(e Edge) bool { return m != nil && m.rows[e.From]|m.rows[e.To] >= 0 }

// rewind undoes all but the first n changes.
func (m *matrix) rewind(n int) {
	for i := len(m.history) - 1; i >= n; i-- {
		m.cells[m.history[i].cell].distance = m.history[i].distance
	}
	m.history = m.history[:n]
}

// buildMatrix finds all distances, at level 0, and implies what they entail.
func (t *Theory) buildMatrix() {
	n := t.junctions.count
	m := &matrix{size: n, rows: make([]int32, t.Nodes()), cells: make([]cell, n*n)}
	members := make([]Node, 0, n)
	for x := range Node(t.Nodes()) {
		if m.rows[x] = -1; t.junctions.has(x) {
			m.rows[x], members = int32(len(members)), append(members, x)
		}
	}
	for _, from := range members {
		distances := t.Distances(from)
		for _, to := range members {
			m.at(from, to).distance = distances[to]
		}
	}
	t.matrix = m
	t.scanned += int64(n*n + len(t.candidates))
	for l, c := range t.candidates {
		if c.From != c.To && m.holds(c.Edge) {
			t.enterInMatrix(sat.Lit(l))
			if m.at(c.From, c.To).distance <= c.Weight {
				t.imply(sat.Lit(l))
			}
		}
	}
}

func (t *Theory) enterInMatrix(l sat.Lit) {
	c := &t.candidates[l]
	link := &t.matrix.at(c.From, c.To).first
	for *link != 0 && t.candidates[*link].Weight < c.Weight {
		link = &t.candidates[*link].next
	}
	c.next, *link = *link, l
}

// shorten brings the distances up to date with the newest edge, and implies what they entail.
func (t *Theory) shorten(e Edge) {
	m, n := t.matrix, t.matrix.size
	nearer, history := m.nearer[:0], m.history
	tail, head := int(m.rows[e.From]), int(m.rows[e.To])
	fromTail, fromHead := m.cells[tail*n:][:n], m.cells[head*n:][:n]
	for y := range fromHead {
		if d := fromHead[y].distance; d != Unreachable && d+e.Weight < fromTail[y].distance {
			nearer = append(nearer, entry{d + e.Weight, Node(y)})
		}
	}
	visited := n
	for start := 0; start < len(m.cells); start += n {
		row := m.cells[start:][:n]
		toTail := row[tail].distance
		if toTail == Unreachable || toTail+e.Weight >= row[head].distance {
			continue
		}
		visited, history = visited+len(nearer), grow.Room(history, len(nearer))
		for _, y := range nearer {
			c, distance := &row[y.node], toTail+y.distance
			if distance >= c.distance {
				continue
			}
			history = append(history, change{c.distance, int32(start) + int32(y.node)})
			c.distance = distance
			// The clauses between the atoms of one pair give the weaker ones.
			for l := c.first; l != 0; l = t.candidates[l].next {
				if t.candidates[l].Weight >= distance {
					t.imply(l)
					break
				}
			}
		}
	}
	t.scanned += int64(visited/2 + len(history) - len(m.history))
	if t.sat.Level() == 0 {
		history = history[:0]
	}
	m.nearer, m.history = nearer, history
}
