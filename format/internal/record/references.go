package record

import (
	"fmt"
	"iter"

	"github.com/linproof/linproof/format/internal/model"
	"github.com/linproof/linproof/format/internal/table"
	"github.com/linproof/linproof/format/internal/term"
)

// References resolves the names in a certificate: sN by the Numbering, and tN by the term records
// so far. Names prove nothing: a step is judged on whichever terms they resolve to.
type References struct {
	*Numbering
	derived   []term.Term // by the N of tN, less one
	args      []term.Term
	survivors int // the size of what the last Compact moved
}

// NewReferences returns references in which no term has a name yet.
func NewReferences(terms *term.Terms) *References { return &References{Numbering: NewNumbering(terms)} }

// Define builds the term of a term record, and gives it its name.
func (rs *References) Define(r *Record) (t term.Term, err error) {
	if int(r.ID) != len(rs.derived)+1 {
		return 0, fmt.Errorf("the next term must be t%d", len(rs.derived)+1)
	}
	rs.args = rs.args[:0]
	for _, ref := range r.Args {
		switch ref.Kind() {
		case RefInt:
			t = rs.terms.Number(r.Numbers[ref.Index()])
		case RefReal:
			t = term.NumberOfSort(rs.terms, r.Numbers[ref.Index()], term.Real)
		default:
			if t = rs.resolve(ref); t == 0 {
				return 0, undefinedRef(ref)
			}
		}
		rs.args = append(rs.args, t)
	}
	if r.Op == term.OpSymbol {
		t = rs.terms.Symbol(string(r.Text), r.Sort)
	} else if t, err = rs.terms.Apply(r.Op, rs.args...); err != nil {
		return 0, err
	}
	rs.derived = table.Push(rs.derived, t)
	return t, nil
}

// Compact forgets the terms from index keep on, but for those that a tN or one of the clauses
// needs, which move; no such term may have an sN. The clauses have so many literals in all. So that
// its time stays in proportion to the terms made, it mostly does nothing, and reports false.
func (rs *References) Compact(keep, literals int, clauses iter.Seq[[]term.Lit]) bool {
	const least = 1 << 14
	old := term.Size(rs.terms, keep)
	if term.Size(rs.terms, rs.terms.Len())-old-rs.survivors < least+(old+rs.survivors+literals+len(rs.derived))/4 {
		return false
	}
	term.Compact(rs.terms, keep, func(move func(term.Term) term.Term) {
		for i, t := range rs.derived {
			rs.derived[i] = move(t)
		}
		for clause := range clauses {
			for i, l := range clause {
				clause[i] = term.Pos(move(l.Term())) | l&1
			}
		}
	})
	rs.survivors = term.Size(rs.terms, rs.terms.Len()) - old
	return true
}

// AppendLits appends the literals that refs name.
func (rs *References) AppendLits(lits []term.Lit, refs ...Ref) ([]term.Lit, error) {
	for _, ref := range refs {
		t := rs.resolve(ref)
		if t == 0 {
			return lits, undefinedRef(ref)
		}
		lits = append(lits, rs.terms.Lit(t)^term.Lit(ref&1))
	}
	return lits, nil
}

// resolve returns the term that ref names, or 0.
func (rs *References) resolve(ref Ref) term.Term {
	switch n := ref.Index(); {
	case ref.Kind() == RefSource:
		return rs.Term(n)
	case ref.Kind() == RefDerived && n-1 < uint32(len(rs.derived)):
		return rs.derived[n-1]
	case ref.Kind() == RefTruth:
		return term.Term(n)
	}
	return 0
}

func undefinedRef(ref Ref) error {
	if ref.Kind() == RefSource {
		return fmt.Errorf("the source has no term s%d here", ref.Index())
	}
	return fmt.Errorf("there is no term t%d yet", ref.Index())
}

// Numbering gives the terms of a source their names in a certificate: s1, s2 and so on. The writer and the checker must
// make the same calls in the same order.
//
// order[n-1] is the term with number n, and numbers is its inverse, with 0 for a term that has none.
type Numbering struct {
	terms   *term.Terms
	order   []term.Term
	numbers []uint32
	scopes  []int // len(order) at each Push
	path    []visit
}

// visit is a term on the path of a depth-first walk, and its next argument.
type visit struct {
	term term.Term
	next uint32
}

// NewNumbering returns a numbering in which no term has a number yet.
func NewNumbering(terms *term.Terms) *Numbering { return &Numbering{terms: terms} }

// Add numbers the subterms of t that have no number yet, in post-order from
// left to right. Numbers, true and false get none.
func (n *Numbering) Add(t term.Term) {
	if more := int(t) + 1 - len(n.numbers); more > 0 {
		n.numbers = table.Room(n.numbers, more)[:t+1]
		n.order = table.Room(n.order, more)
	}
	if !n.wants(t) {
		return
	}
	path := append(n.path, visit{term: t})
	for len(path) > 0 {
		top := &path[len(path)-1]
		args, i := n.terms.Args(top.term), top.next
		for int(i) < len(args) && !n.wants(args[i]) {
			i++
		}
		if int(i) < len(args) {
			top.next = i + 1
			path = append(path, visit{term: args[i]})
			continue
		}
		n.order = append(n.order, top.term)
		n.numbers[top.term] = uint32(len(n.order))
		path = path[:len(path)-1]
	}
	n.path = path
}

func (n *Numbering) wants(t term.Term) bool {
	return n.numbers[t] == 0 && t > term.False && n.terms.Op(t) != term.OpNumber
}

// AddModel numbers the columns of m, then its objective, then its assertions.
func (n *Numbering) AddModel(m *model.Model) {
	for i := range m.Columns {
		n.Add(m.Columns[i].Term)
	}
	n.Add(m.Objective)
	for _, t := range m.Assertions {
		n.Add(t)
	}
}

// Push opens a scope.
func (n *Numbering) Push() { n.scopes = append(n.scopes, len(n.order)) }

// Pop closes count open scopes, and forgets the numbers given in them.
func (n *Numbering) Pop(count int) {
	if count > 0 {
		depth := len(n.scopes) - count
		n.forget(n.scopes[depth])
		n.scopes = n.scopes[:depth]
	}
}

// Reset forgets every number and scope.
func (n *Numbering) Reset() {
	n.forget(0)
	n.scopes = n.scopes[:0]
}

func (n *Numbering) forget(keep int) {
	for _, t := range n.order[keep:] {
		n.numbers[t] = 0
	}
	n.order = n.order[:keep]
}

// Len returns the greatest number in use.
func (n *Numbering) Len() int { return len(n.order) }

// Term returns the term with this number, or 0 if there is none.
func (n *Numbering) Term(number uint32) term.Term {
	if number == 0 || uint64(number) > uint64(len(n.order)) {
		return 0
	}
	return n.order[number-1]
}

// Number returns the number of t, or 0 if it has none.
func (n *Numbering) Number(t term.Term) uint32 {
	if int(t) >= len(n.numbers) {
		return 0
	}
	return n.numbers[t]
}
