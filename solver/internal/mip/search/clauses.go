package search

import (
	"cmp"
	"slices"

	"github.com/linproof/linproof/solver/internal/mip/guide"
)

// A clause says that not all of its literals are true. Its first two are watched.
type clause struct {
	literals []literal
	why      *guide.Node    // refutes them all, until the host has accepted the clause
	weights  []guide.Weight // that cite it, from then on
	used     int64          // when it last propagated, by the count of clauses learned
}

// A clauseWatch has another of the clause's literals. While that is false, the clause needs no look.
type clauseWatch struct {
	clause  int32
	blocker literal
}

// clauses are what a domain has learned from conflicts. The reason for clause k is k past the last side.
type clauses struct {
	learned  []clause
	watchers [][]clauseWatch // of each literal
	checked  int             // the changes on the trail whose watchers have been looked at
	count    int64           // of all that were ever learned
	hits     int64           // how often one has propagated or failed
	size     int             // of those that are held, with their reasons
}

const (
	maxClauses    = 4000
	maxClauseSize = 2 << 20
)

// The literals of a clause are over columns that were binary when the domain was made, so
// a literal is true once its slot has changed.
func (d *domain) holds(l literal) bool { return d.latest[l] >= 0 }

// addClause learns a clause whose literals are true, with the latest first.
func (d *domain) addClause(literals []literal, why *guide.Node) {
	if d.watchers == nil {
		d.watchers = make([][]clauseWatch, len(d.latest))
	}
	d.count++
	d.learned = append(d.learned, clause{literals: literals, why: why, used: d.count})
	d.watchClause(int32(len(d.learned) - 1))
}

func (d *domain) watchClause(k int32) {
	c := &d.learned[k]
	a, b := c.literals[0], c.literals[1%len(c.literals)]
	d.watchers[a] = append(d.watchers[a], clauseWatch{k, b})
	if a != b {
		d.watchers[b] = append(d.watchers[b], clauseWatch{k, a})
	}
	if d.size += len(c.literals); c.why != nil {
		d.size += len(c.why.Weights) + 8*len(c.why.Inferences)
	}
}

// forgetClauses drops the half that has been idle longest, if there are too many.
// The changes on the trail that a clause has made count as decided from then on.
func (d *domain) forgetClauses() {
	if len(d.learned) < maxClauses && d.size < maxClauseSize {
		return
	}
	for at := range d.trail {
		if int(d.trail[at].reason) >= len(d.sides) {
			d.trail[at].reason = decided
		}
	}
	age := func(c clause) int64 { return (d.count - c.used + 1) * int64(len(c.literals)) }
	slices.SortStableFunc(d.learned, func(a, b clause) int { return cmp.Compare(age(a), age(b)) })
	d.learned, d.size = slices.Delete(d.learned, len(d.learned)/2, len(d.learned)), 0
	for l := range d.watchers {
		d.watchers[l] = d.watchers[l][:0]
	}
	for k := range int32(len(d.learned)) {
		d.watchClause(k)
	}
	d.work += 50 * int64(len(d.learned))
}

// propagateClauses looks at the watchers of each new change, and returns false on a conflict.
func (d *domain) propagateClauses() bool {
	for ; d.checked < len(d.trail) && d.watchers != nil; d.checked++ {
		if l := d.trail[d.checked].slot; len(d.watchers[l]) > 0 && !d.visitWatchers(l) {
			return false
		}
	}
	return true
}

func (d *domain) visitWatchers(l literal) (consistent bool) {
	watchers := d.watchers[l]
	kept := watchers[:0]
	defer func() { d.watchers[l] = kept }()
	d.work += 1 + int64(len(watchers))/4
	for at, w := range watchers {
		if d.holds(w.blocker ^ 1) {
			kept = append(kept, w)
			continue
		}
		c := &d.learned[w.clause]
		literals, second := c.literals, 1%len(c.literals)
		if literals[0] == l {
			literals[0], literals[second] = literals[second], l
		}
		other, k := literals[0], 2
		if w.blocker = other; d.holds(other ^ 1) {
			kept = append(kept, w)
			continue
		}
		for k < len(literals) && d.holds(literals[k]) {
			k++
		}
		if d.work += 2 + int64(k)/4; k < len(literals) {
			literals[1], literals[k] = literals[k], l
			d.watchers[literals[1]] = append(d.watchers[literals[1]], w)
			continue
		}
		kept, c.used, d.hits = append(kept, w), d.count, d.hits+1
		reason := int32(len(d.sides)) + w.clause
		if d.holds(other) {
			d.conflict, kept = reason, append(kept, watchers[at+1:]...)
			return false
		}
		d.tighten(other^1, *d.bound(other), reason)
	}
	return true
}

// reasonWeights returns the weights that a side or a clause is. The host gets a clause when it is first cited.
func (s *search) reasonWeights(reason int32) []guide.Weight {
	d := s.dom
	if int(reason) < len(d.sides) {
		if d.sideWeights == nil {
			d.sideWeights = make([]guide.Weight, len(d.sides))
		}
		d.sideWeights[reason] = guide.Weight{Row: d.sides[reason].row.ID, Value: d.sides[reason].sign}
		return d.sideWeights[reason : reason+1 : reason+1]
	}
	c := &d.learned[int(reason)-len(d.sides)]
	if c.why != nil {
		cut := guide.Cut{Row: s.m.atMost(len(c.literals)-1, c.literals), Why: c.why}
		s.admit(&cut)
		c.weights, c.why = []guide.Weight{{Row: cut.ID, Value: 1}}, nil
	} else if c.weights == nil {
		c.weights = []guide.Weight{} // an excursion keeps no reasons, but a conflict is never nil
	}
	return c.weights
}

// reasonSlots appends the slots on whose bounds a side or a clause draws.
func (d *domain) reasonSlots(reason int32, to []int32) []int32 {
	if int(reason) >= len(d.sides) {
		return append(to, d.learned[int(reason)-len(d.sides)].literals...)
	}
	s := &d.sides[reason]
	for k, j := range s.row.Index {
		to = append(to, slotOf(j, s.sign*s.row.Value[k] < 0))
	}
	return to
}
