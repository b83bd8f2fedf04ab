package search

import (
	"container/heap"
	"math"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A partner searches below some of the tree's open nodes on the second core, with an LP and clauses of its own. After
// a short turn it gives back the nodes that it has solved and those that are open. It only reads their ancestors.
type partner struct {
	tree
	batch int // how many nodes it is lent at a time
}

// A visit is a node that a partner has solved, for the tree to store. The children may be nil.
type visit struct {
	node, down, up *node
	reason         guide.Node
}

const longestTurn = 3_000_000

func (t *tree) partnerDue() bool {
	return t.open.Len() >= 4 && t.work-t.start > headStart
}

// sendPartner lends the partner every other one of the best open nodes.
func (t *tree) sendPartner() {
	if t.partner == nil {
		t.partner = &partner{tree: tree{search: t.twin(t.m.base), known: map[int32]*treeCut{}, size: t.size, borrows: true}, batch: 2}
		t.partner.root = rootLP{objective: t.root.objective, x: slices.Clone(t.root.x)}
	}
	p := t.partner
	lent := t.lend(min(p.batch, t.open.Len()/2))
	p.open = frontier{full: t.open.full, bytes: t.open.bytes}
	for _, n := range lent {
		heap.Push(&p.open, n)
	}
	p.floor, p.floorElsewhere, p.rootLower, p.rootUpper = t.floor, t.floor, slices.Clone(t.rootLower), slices.Clone(t.rootUpper)
	p.average, p.typicalGain, p.gainful, p.conflictWeight = t.average, t.typicalGain, t.gainful, t.conflictWeight
	copy(p.history, t.history)
	before, bytes := slices.Clone(t.history), t.open.bytes
	budget := min((t.work-t.start)/8, longestTurn) + 20*int64(len(t.history))
	t.delegate(p.search, true, func() { p.explore(budget) }, func(*excursion) {
		t.open.bytes += p.open.bytes - bytes
		t.takeBack(lent)
		for j := range t.history {
			t.history[j].addDifference(&p.history[j], &before[j])
		}
		t.spend(3 * int64(len(t.history)))
	})
}

// lend takes nodes from the frontier and returns copies, since siblings point to the originals.
func (t *tree) lend(count int) (lent []*node) {
	var kept []*node
	for range count {
		n := *heap.Pop(&t.open).(*node)
		n.lent, n.sibling, t.floorElsewhere = true, nil, min(t.floorElsewhere, n.limit)
		lent, kept = append(lent, &n), append(kept, heap.Pop(&t.open).(*node))
	}
	for _, n := range kept {
		heap.Push(&t.open, n)
	}
	return lent
}

// explore is the partner's turn. A point ends it, so that the next has the new cutoff.
func (p *partner) explore(budget int64) {
	if p.lp == nil {
		p.newLP(nil)
	}
	var n *node
	for deadline := p.work + budget; p.work < deadline && !p.stopped; n = p.visit(n) {
		if n == nil {
			if n = p.pop(); n == nil {
				break
			}
		}
	}
	if p.retreat(0); n != nil {
		heap.Push(&p.open, n)
	}
}

func (t *tree) takeBack(lent []*node) {
	p := t.partner
	for _, v := range p.visits {
		t.record(v)
	}
	t.host.Report(int64(len(p.visits)), t.floor+t.m.offset)
	t.spend(20 * int64(len(p.visits)+p.open.Len()))
	for _, n := range lent {
		if n.lent = false; n.children == 0 && n.index == notOpen {
			t.open.close(n)
		}
	}
	if p.open.Len() == 0 {
		p.batch = min(2*p.batch, 256)
	} else {
		p.batch = max(p.batch*3/4, 2)
	}
	for _, n := range p.open.nodes {
		heap.Push(&t.open, n)
	}
	p.visits, t.floorElsewhere = slices.Delete(p.visits, 0, len(p.visits)), math.Inf(1)
}

// awaitPartner lets work pass until the partner has given back its nodes.
func (t *tree) awaitPartner() {
	for !math.IsInf(t.floorElsewhere, 1) && t.spend(dispatchPeriod) {
		t.listen()
	}
}
