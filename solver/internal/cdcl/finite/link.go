package finite

import (
	"slices"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/cdcl/sat"
)

// Range is a term, and bounds on it that hold at level 0.
type Range struct {
	Term        format.Term
	Least, Most int64
}

// link is an equation sides[0] - sides[1] = offset.
type link struct {
	sides [2]*domain
	ends  [2]int32 // its place in the ends of each
}

// end is a link as seen from one side: the equation says that other is that side less offset.
type end struct {
	other    *domain
	offset   int64
	equation sat.Lit
	link     int32
	side     uint8
}

// The literals of a link, after those of the values of its sides 0 and 1.
const equationOfLink = 2

// Link has an equation that says x - y = offset propagate between the values of
// x and y. It then holds in a model exactly if its literal is true.
func (t *Theory) Link(equation sat.Lit, x, y Range, offset int64) {
	a, b := t.domain(x.Term, x.Least, x.Most), t.domain(y.Term, y.Least, y.Most)
	id := int32(len(t.links))
	t.links = append(t.links, link{[2]*domain{a, b}, [2]int32{int32(len(a.ends)), int32(len(b.ends))}})
	a.ends, b.ends = append(a.ends, end{b, offset, equation, id, 0}), append(b.ends, end{a, -offset, equation, id, 1})
	t.watch(watch{lit: equation, owner: id, kind: onLink})
	t.watch(watch{lit: equation.Not(), owner: id, kind: onLink})
	t.head = 0
}

// Covers reports whether a term has literals for all of a range, or has none yet.
func (t *Theory) Covers(r Range) bool {
	d := t.domainOf[r.Term]
	return d == nil || d.holds(r.Least) && d.holds(r.Most)
}

func (t *Theory) unlinkFrom(first int) {
	for _, l := range slices.Backward(t.links[first:]) {
		for i, d := range l.sides {
			d.ends = d.ends[:l.ends[i]]
		}
	}
	t.links = t.links[:first]
}

func (t *Theory) wakeLink(id int32) {
	l := &t.links[id]
	for i, d := range l.sides {
		if k, ok := t.fixed(d); ok {
			t.propagateLink(&d.ends[l.ends[i]], k)
		}
	}
}

// propagateLink follows a link from a side that has the value k. The equation
// and the matching value of the other side are then true together or not at all.
func (t *Theory) propagateLink(e *end, k int64) {
	if !e.other.holds(k - e.offset) {
		return
	}
	match := e.other.is(k - e.offset)
	matched, equated := t.sat.Value(match), t.sat.Value(e.equation)
	if matched == equated {
		return
	}
	why := cause{kind: valueLinked, owner: e.link, value: k - int64(e.side)*e.offset, target: 1 - e.side, denied: 1 - e.side}
	if equated < 0 || matched > 0 {
		why.denied = equationOfLink
	}
	switch {
	case equated > 0:
		t.conclude(match, why)
	case equated < 0:
		t.conclude(match.Not(), why)
	case matched > 0:
		why.target = equationOfLink
		t.conclude(e.equation, why)
	default:
		why.target = equationOfLink
		t.conclude(e.equation.Not(), why)
	}
}

func (t *Theory) explainLink(why cause) proofs.Step {
	l := &t.links[why.owner]
	e := &l.sides[0].ends[l.ends[0]]
	lits := [...]format.Lit{equals(t.env, l.sides[0].term, why.value), equals(t.env, e.other.term, why.value-e.offset), t.sat.Name(e.equation)}
	lits[why.denied] = lits[why.denied].Not()
	t.clause = append(t.clause[:0], lits[why.target].Not(), lits[(why.target+1)%3].Not(), lits[(why.target+2)%3].Not())
	if t.env.Log == nil {
		return 0
	}
	return t.encoder.Subtract(lits[0], lits[1], lits[equationOfLink])
}
