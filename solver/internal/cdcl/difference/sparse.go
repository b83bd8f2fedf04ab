package difference

import (
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/grow"
)

// reach bounds the arcs that a search for consequences looks at, in each direction.
const reach = 300

// neighbourhood finds the candidates at a node.
type neighbourhood struct {
	mentions  [2][][]mention // by direction and node
	mentioned int            // the candidates before it are in mentions
	nearer    [2][]Node
}

// mention is a candidate, as seen from one of its ends.
type mention struct {
	weight int64
	other  Node
	lit    sat.Lit
}

func (t *Theory) mentionAll() {
	for d := range t.mentions {
		t.mentions[d] = grow.To(t.mentions[d], t.Nodes())
	}
	for ; t.mentioned < len(t.candidates); t.mentioned++ {
		if c, l := &t.candidates[t.mentioned], sat.Lit(t.mentioned); c.From != c.To {
			t.mentions[forward][c.From] = append(t.mentions[forward][c.From], mention{c.Weight, c.To, l})
			t.mentions[backward][c.To] = append(t.mentions[backward][c.To], mention{c.Weight, c.From, l})
		}
	}
}

// unmention keeps the mentions of the first n candidates.
func (t *Theory) unmention(n int) {
	for ; t.mentioned > n; t.mentioned-- {
		if c := &t.candidates[t.mentioned-1]; c.From != c.To {
			out, in := &t.mentions[forward][c.From], &t.mentions[backward][c.To]
			*out, *in = (*out)[:len(*out)-1], (*in)[:len(*in)-1]
		}
	}
}

// propagateNear implies the literals that the newest edge entails nearby, after
// Cotton and Maler. Such a literal leads from a node that the edge has brought
// nearer to its head to one that it has brought nearer to its tail.
func (t *Theory) propagateNear(e Edge) {
	t.mentionAll()
	var mentions [2]int
	for d, from := range [...]Node{e.From, e.To} {
		t.findNearer(direction(d), from)
		for _, x := range t.nearer[d] {
			mentions[d] += len(t.mentions[1-d][x])
		}
	}
	d := forward
	if mentions[backward] < mentions[forward] {
		d = backward
	}
	t.scanned += int64(mentions[d])
	own, opposite, twice := t.searches[d].labels, t.searches[1-d].labels, t.reducedCost(e)
	for _, x := range t.nearer[d] {
		base := own[x].distance>>1 - twice + d.sign()*t.potential[x]
		for _, m := range t.mentions[1-d][x] {
			if far := &opposite[m.other]; far.state != unseen && base+far.distance>>1-d.sign()*t.potential[m.other] <= m.weight {
				t.imply(m.lit)
			}
		}
	}
}

// findNearer lists nodes to which every shortest path from one end of the
// newest edge starts with that edge. Distances are doubled, and odd for such
// paths, so that a tie goes to the others. It ends when no odd one is queued.
func (t *Theory) findNearer(d direction, from Node) {
	s, sign, newest := &t.searches[d], d.sign(), int32(len(t.active)-1)
	nearer, odd, deadline := t.nearer[d][:0], 0, t.scanned+reach
	for s.start(from); s.radius(-1) >= 0; {
		x := s.settle()
		distance := s.labels[x].distance
		if distance&1 != 0 {
			nearer = append(nearer, x)
			odd--
		}
		arcs := t.arcs[d][x]
		if x == from && len(arcs) > reach {
			arcs = arcs[len(arcs)-1:]
		}
		if t.scanned += int64(min(len(arcs), reach)) + settleCost; t.scanned > deadline && x != from {
			break
		}
		for _, a := range arcs {
			next, old := distance+2*(a.weight+sign*(t.potential[x]-t.potential[a.other])), s.labels[a.other]
			if a.place == newest {
				next |= 1
			}
			if s.improve(a.other, next, a.place) {
				if odd += int(next & 1); old.state == queued {
					odd -= int(old.distance & 1)
				}
			}
		}
		if odd == 0 {
			break
		}
	}
	t.nearer[d] = nearer
}
