package record

import (
	"fmt"
	"iter"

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
