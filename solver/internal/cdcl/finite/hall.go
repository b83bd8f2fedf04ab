package finite

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/engine"
)

// crowd is a set of members that is one too many for an interval, or for the
// interval without some of its values.
type crowd struct {
	group       *group
	members     []int32
	least, most int64
	missing     []int64
	lowerFirst  bool // the literal to be implied is on the first member's lower bound, not its upper
}

// span is the present bounds of a member.
type span struct {
	least, most int64
	member      int32
}

type hallScratch struct {
	spans  []span
	starts []int64
}

func (t *Theory) markDirty(g *group) {
	if !g.dirty {
		g.dirty = true
		t.dirty = append(t.dirty, g)
	}
}

// spanOf finds the bounds of a domain by bisection. One outside the window is infinite.
func (t *Theory) spanOf(d *domain) (least, most int64) {
	low := sort.Search(len(d.bounds), func(i int) bool { return t.sat.Value(d.bounds[i]) >= 0 })
	high := sort.Search(len(d.bounds), func(i int) bool { return t.sat.Value(d.bounds[i]) > 0 })
	least, most = d.least-1+int64(low), d.least-1+int64(high)
	if low == 0 || low == len(d.bounds) {
		least = math.MinInt64
	}
	if high == 0 || high == len(d.bounds) {
		most = math.MaxInt64
	}
	return least, most
}

// propagateIntervals looks for a Hall interval: one that holds the bounds of as
// many members as it has values, so that all others must stay out. That takes
// quadratic time and seldom finds one, so each failure doubles the rest before the next look.
func (t *Theory) propagateIntervals(g *group) {
	if t.sat.Value(g.lit) <= 0 {
		return
	}
	if g.rest > 0 && t.sat.Level() > t.sat.Assumptions() {
		g.rest--
		return
	}
	if t.findInterval(g) {
		g.patience = 0
		t.counts.intervals++
		t.markDirty(g)
	} else {
		g.rest, g.patience = g.patience, min(2*g.patience+1, len(g.members)*len(g.members))
	}
}

func (t *Theory) findInterval(g *group) bool {
	spans, starts := t.hall.spans[:0], t.hall.starts[:0]
	for i, d := range g.domains {
		if d == nil {
			continue
		}
		least, most := t.spanOf(d)
		if spans = append(spans, span{least, most, int32(i)}); least != math.MinInt64 {
			starts = append(starts, least)
		}
	}
	slices.SortFunc(spans, func(a, b span) int { return cmp.Or(cmp.Compare(a.most, b.most), int(a.member-b.member)) })
	slices.Sort(starts)
	starts = slices.Compact(starts)
	t.hall = hallScratch{spans, starts}
	t.charge(len(spans) * (40 + len(starts)) / 4)
	for _, least := range slices.Backward(starts) {
		count, open := int64(0), false
		for i, s := range spans {
			if s.least < least || s.most == math.MaxInt64 {
				continue
			}
			// The literals of the values deal with intervals that fixed members fill.
			if count, open = count+1, open || s.least < s.most; open && count == s.most-least+1 {
				if t.clear(g, spans, i, least) {
					return true
				}
				open = false
			}
		}
	}
	return false
}

// clear moves the bounds of other members out of the Hall interval that starts
// at least and ends with spans[last], and reports whether there were any.
func (t *Theory) clear(g *group, spans []span, last int, least int64) (moved bool) {
	most := spans[last].most
	inside := func(i int) bool { return i <= last && spans[i].least >= least }
	t.charge(len(spans) / 4)
	for i, s := range spans {
		starts, ends := least <= s.least && s.least <= most, least <= s.most && s.most <= most
		if inside(i) || !starts && !ends || t.sat.Refuted() {
			continue
		}
		c := crowd{group: g, members: []int32{s.member}, least: least, most: most, lowerFirst: !starts}
		for j := range last + 1 {
			if inside(j) {
				c.members = append(c.members, spans[j].member)
			}
		}
		moved = t.expel(c) || moved
	}
	return moved
}

// expel denies the one bound of a crowd that is not known to hold.
func (t *Theory) expel(c crowd) bool {
	first := c.group.domains[c.members[0]]
	target := first.atMost(min(c.most, first.most)).Not()
	if c.lowerFirst {
		target = first.atMost(max(c.least, first.least) - 1)
	}
	// The bounds of an ite need not imply one another by propagation.
	for i, member := range c.members {
		d := c.group.domains[member]
		above, below := t.sat.Value(d.atMost(max(c.least, d.least)-1)) < 0, t.sat.Value(d.atMost(min(c.most, d.most))) > 0
		if !above && (i > 0 || !c.lowerFirst) || !below && (i > 0 || c.lowerFirst) {
			return false
		}
	}
	if t.sat.Value(target) > 0 {
		return false
	}
	t.crowds = append(t.crowds, c)
	t.conclude(target, cause{kind: hallInterval, first: int32(len(t.crowds) - 1)})
	return true
}

// bounds returns the literals that put a member within the crowd's interval.
func (c *crowd) bounds(env *engine.Env, member int32) (lower, upper format.Lit) {
	d := c.group.domains[member]
	return atMost(env, d.term, max(c.least, d.least)-1).Not(), atMost(env, d.term, min(c.most, d.most))
}

// spellCrowd appends the literals of which one must be true, if the group holds.
func (t *Theory) spellCrowd(c *crowd) {
	for _, member := range c.members {
		for _, k := range c.missing {
			if d := c.group.domains[member]; d.holds(k) {
				t.clause = append(t.clause, equals(t.env, d.term, k))
			}
		}
	}
	for _, member := range c.members {
		lower, upper := c.bounds(t.env, member)
		if c.lowerFirst {
			lower, upper = upper, lower
		}
		t.clause = append(t.clause, upper.Not(), lower.Not())
	}
}

func (t *Theory) explainCrowd(c *crowd) proofs.Step {
	t.clause = t.clause[:0]
	t.spellCrowd(c)
	if t.clause = append(t.clause, format.Pos(c.group.term).Not()); t.env.Log == nil {
		return 0
	}
	return t.refuteCrowd(c, t.clause)
}
