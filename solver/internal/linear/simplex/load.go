package simplex

import "github.com/linproof/linproof/solver/internal/linear"

// Load returns a simplex whose variables are the columns and then the rows of
// sys, with each bound tagged by its literal. If two bounds cross, it returns
// false, and Conflict is set.
func Load(sys *linear.System) (*Simplex, bool) {
	s := New()
	s.Expect(len(sys.Columns) + len(sys.Rows))
	for range sys.Columns {
		s.AddColumn()
	}
	for i := range sys.Rows {
		s.AddSlack(sys.Rows[i].Form)
	}
	for v := range s.Len() {
		if r := sys.Range(v); !s.AssertBound(Var(v), Lower, r.Lower) || !s.AssertBound(Var(v), Upper, r.Upper) {
			return s, false
		}
	}
	return s, true
}

// AssertBound is Assert for a bound that may be absent, tagged by its literal.
func (s *Simplex) AssertBound(v Var, side Side, b linear.Bound) bool {
	offset := 0
	if b.Strict {
		offset = 1 - 2*int(side)
	}
	return !b.Present() || s.Assert(v, side, NewValue(b.Value, offset), Tag(b.Lit))
}
