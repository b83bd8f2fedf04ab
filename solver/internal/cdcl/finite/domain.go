package finite

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
	"github.com/linproof/linproof/solver/internal/engine"
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/num"
)

// domain has the literals of an integer term for a window of values. Only its
// bounds' literals say whether the term lies in the window.
type domain struct {
	term        format.Term
	least, most int64
	values      []sat.Lit // term = least + i
	bounds      []sat.Lit // term <= least - 1 + i
	latest      int64     // the value whose literal last became true

	memberships []membership
	ends        []end
}

type membership struct {
	group  *group
	member int32
}

func (d *domain) holds(k int64) bool { return d.least <= k && k <= d.most }

func (d *domain) is(k int64) sat.Lit { return d.values[k-d.least] }

func (d *domain) atMost(k int64) sat.Lit { return d.bounds[k-d.least+1] }

func equals(env *engine.Env, t format.Term, k int64) format.Lit {
	return env.Compare(format.OpEq, t, num.Whole(k))
}

func atMost(env *engine.Env, t format.Term, k int64) format.Lit {
	return env.Compare(format.OpLe, t, num.Whole(k))
}

type watchKind uint8

const (
	onValue watchKind = iota
	onBound
	onGroup
	onLink
)

// watch is an entry in the list of a literal, visited when that becomes true.
// Terms such as x and x + 1 share their literals.
type watch struct {
	lit   sat.Lit
	next  int32
	owner int32 // a domain, group or link
	index int32 // in the domain's values
	kind  watchKind
}

type domainTable struct {
	domains    []*domain
	literals   int // for the values of all domains
	domainOf   map[format.Term]*domain
	watches    []watch // watches[0] is unused
	firstWatch []int32 // by literal; it may be shorter than their number
}

func (d *domainTable) watch(w watch) {
	d.firstWatch = grow.To(d.firstWatch, int(w.lit)+1)
	w.next, d.firstWatch[w.lit] = d.firstWatch[w.lit], int32(len(d.watches))
	d.watches = grow.Push(d.watches, w)
}

func (d *domainTable) truncate(domains, watches int) {
	for _, w := range slices.Backward(d.watches[watches:]) {
		d.firstWatch[w.lit] = w.next
	}
	for _, gone := range d.domains[domains:] {
		delete(d.domainOf, gone.term)
		d.literals -= len(gone.values)
	}
	d.domains, d.watches = d.domains[:domains], d.watches[:watches]
}

// domain returns the domain of a term, and makes one for the window if it has none.
func (t *Theory) domain(term format.Term, least, most int64) *domain {
	if d := t.domainOf[term]; d != nil {
		return d
	}
	d, id := &domain{term: term, least: least, most: most, latest: least}, int32(len(t.domains))
	t.domains, t.domainOf[term] = append(t.domains, d), d
	for k := least - 1; k <= most; k++ {
		l := t.encoder.Decided(atMost(t.env, term, k))
		d.bounds = append(d.bounds, l)
		t.watch(watch{lit: l, owner: id, kind: onBound})
		t.watch(watch{lit: l.Not(), owner: id, kind: onBound})
	}
	for k := least; k <= most; k++ {
		l := t.encoder.Decided(equals(t.env, term, k))
		if d.values = append(d.values, l); t.sat.Value(l) > 0 {
			d.latest = k
		}
		t.watch(watch{lit: l, owner: id, index: int32(k - least), kind: onValue})
	}
	t.literals += len(d.values)
	t.counts.values += int64(len(d.values))
	t.charge(workPerValue * len(d.values))
	return d
}

// probe finds the values that clauses such as (or (= x 1) (= x 3)) rule out, where no bounds are given.
func (t *Theory) probe(d *domain) {
	below, above := t.sat.Probe(d.atMost(d.least-1)), t.sat.Probe(d.atMost(d.most).Not())
	for i := 0; i < len(d.values) && (below || above); i++ {
		t.sat.Probe(d.values[i])
	}
}

// fixed returns the value of a domain, if one of its literals is known to be true.
func (t *Theory) fixed(d *domain) (int64, bool) { return d.latest, t.sat.Value(d.is(d.latest)) > 0 }
