package search

import (
	"cmp"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/lp/fsimplex"
	"github.com/linproof/linproof/solver/internal/mip/guide"
)

const (
	maxIdleNodes  = 8 // for which a cut may be slack and stay in the LP
	maxNodeRounds = 2 // of cuts at one node
	maxRecalled   = 5 // from the pool at a time
)

// A start is the relaxation that a node leaves to its children. The LP holds the cuts of the present
// node and few others, since what is tight in one part of the tree is seldom so in another.
type start struct {
	basis []fsimplex.State // of the columns and of the rows that are no cuts
	cuts  []*guide.Row     // those that are tight
}

func (s *start) bytes() int { return 64 + cap(s.basis) + 8*cap(s.cuts) }

// A treeCut is a cut that has been in the tree's LP.
type treeCut struct {
	*guide.Row
	tight int64 // the last node at which it was
	inLP  bool
}

// trackCuts notes the cuts that are new to the LP, and those that are tight.
func (t *tree) trackCuts() {
	for _, row := range t.m.Rows[t.m.base+len(t.cuts):] {
		c := t.known[row.ID]
		if c == nil || c.inLP {
			c = &treeCut{Row: new(row)}
			t.known[row.ID] = c
		}
		c.inLP, c.tight, t.cuts = true, t.nodes, append(t.cuts, c)
	}
	for k, c := range t.cuts {
		if !t.slack(t.m.base + k) {
			c.tight = t.nodes
		}
	}
}

func (t *tree) saveStart() *start {
	t.trackCuts()
	t.states = t.lp.Basis(t.states)
	from := &start{basis: slices.Clone(t.states[:len(t.m.Lower)+t.m.base])}
	for k, c := range t.cuts {
		if !t.slack(t.m.base + k) {
			from.cuts = append(from.cuts, c.Row)
		}
	}
	return from
}

// restoreStart gives the LP the cuts and the basis of a start.
func (t *tree) restoreStart(from *start) {
	t.synchronize()
	t.trackCuts()
	for _, cut := range from.cuts {
		c := t.known[cut.ID]
		if c == nil {
			c = &treeCut{Row: cut}
			t.known[cut.ID] = c
		}
		if !c.inLP {
			t.takeFromPool(c.ID)
			t.addRow(*cut)
			c.inLP, t.cuts = true, append(t.cuts, c)
		}
		c.tight = t.nodes + 1
	}
	t.states = append(t.states[:0], from.basis...)
	for _, c := range t.cuts {
		state := fsimplex.Basic
		if c.tight > t.nodes {
			state = fsimplex.AtUpper
		}
		c.tight, t.states = min(c.tight, t.nodes), append(t.states, state)
	}
	t.lp.SetBasis(t.states)
	t.dropIdleCuts(maxIdleNodes)
}

// dropIdleCuts moves the cuts that have been slack for more than some nodes to the pool, if that lightens the LP enough.
func (t *tree) dropIdleCuts(nodes int64) {
	idle := func(c *treeCut) bool { return t.nodes-c.tight > nodes }
	saved := int64(0)
	for _, c := range t.cuts {
		if idle(c) {
			saved += int64(len(c.Index)) + 10
		}
	}
	if 10*saved < t.size {
		return
	}
	t.dropCuts(func(i int) bool {
		c := t.cuts[i-t.m.base]
		c.inLP = !idle(c)
		return !c.inLP
	})
	t.cuts = slices.DeleteFunc(t.cuts, idle)
	t.dom.work += t.size / 4
}

// cutNode spends a share of the work on cuts that the node's solution violates, if cuts did much at the root: first
// on those of the pool, and then on new ones, which hold throughout the tree. It reports whether the LP has changed.
func (t *tree) cutNode(first bool) bool {
	e, start := &t.effort, t.work
	if t.aside || t.cutShare() < strongCutShare {
		return false
	}
	if first && 5*e.recalls < e.nodes {
		recalled := t.recall()
		t.spend(0)
		if e.recalls += t.work - start; recalled {
			return true
		}
	}
	if 10*e.cuts >= e.nodes || t.cutRoom <= 0 {
		return false
	}
	defer func(start int64) { e.cuts += t.work - start }(t.work)
	t.trackCuts()
	if t.dropIdleCuts(0); t.solve(0) != fsimplex.Optimal {
		return true
	}
	return t.separate(separation{lower: t.rootLower, upper: t.rootUpper, limit: 20, deep: true, parallelism: narrowAngle}) > 0
}

// recall puts back the cuts of the pool that the LP's solution violates most, and reports whether there was any.
func (s *search) recall() bool {
	type violated struct {
		place    int
		distance float64
	}
	var found []violated
	for k := range s.pool {
		row := &s.pool[k]
		s.dom.work += 1 + int64(len(row.Index))/8
		if excess := row.Activity(s.x) - row.Upper; excess > 1e-6 {
			norm := 0.0
			for _, a := range row.Value {
				norm += a * a
			}
			if distance := excess / math.Sqrt(norm); distance > 1e-3 {
				found = append(found, violated{k, distance})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b violated) int { return cmp.Compare(b.distance, a.distance) })
	first := len(s.m.Rows)
	for _, v := range found[:min(len(found), maxRecalled)] {
		s.addRow(s.pool[v.place])
	}
	for _, row := range s.m.Rows[first:] {
		s.takeFromPool(row.ID)
	}
	return len(found) > 0
}
