package omega

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// The sides of a row, or of a variable.
const (
	upper = 0 // bounds the form
	lower = 1 // bounds its negation
)

// row holds the strongest bound on each side of one primitive form, whose first
// coefficient is positive. A row is dead once an elimination has rewritten it.
type row struct {
	form   linear.Form
	bounds [2]*fact
	top    linear.Entry // the summand that is projected first
	effort int64
	hash   uint64
	older  *row // the row before it with the same hash
	dead   bool
}

// constraint returns one side of the row.
func (r *row) constraint(side int) constraint {
	if side == lower {
		return constraint{r.form.Neg(), r.bounds[lower]}
	}
	return constraint{r.form, r.bounds[upper]}
}

// database is the backtrackable store of constraints.
//
// No two live rows have the same form. A row is in the bucket of its top
// variable, and buckets, like rows, are in the order of creation. The values of
// the first `assigned` variables of the order satisfy their buckets' live rows.
type database struct {
	rows    []*row
	byHash  map[uint64]*row
	buckets [][]*row

	order    []linear.Var // the last is projected first
	rank     []int        // the inverse of order
	ordered  bool         // order was chosen for the present inputs
	values   []num.Rat    // whole for integer variables
	assigned int

	equalities   []*row // rows whose bounds have met, still to be eliminated
	eliminations []*elimination
	conflict     *fact

	trail []change
	held  int // at least the bytes in use
}

// change is an entry of the trail.
type change struct {
	kind      changeKind
	side      int8
	row       *row
	installed *fact
	replaced  *fact
}

type changeKind uint8

const (
	created    changeKind = iota // row
	tightened                    // side of row, from replaced to installed
	killed                       // row
	eliminated                   // a variable
)

// level is an input or an open split.
type level struct {
	start int   // the length of the trail before it
	fact  *fact // given or assumed
	other *alternative
}

func (d *database) addVariable() linear.Var {
	v := linear.Var(len(d.order))
	d.order, d.rank = append(d.order, v), append(d.rank, int(v))
	d.buckets, d.values = append(d.buckets, nil), append(d.values, num.Rat{})
	d.ordered = false
	return v
}

// add stores c, unless it is subsumed or there is a conflict already.
func (s *Solver) add(c constraint) {
	switch {
	case s.conflict != nil:
	case len(c.form) == 0:
		if sign := c.value.Sign(); sign < 0 || sign == 0 && c.strict {
			s.conflict = c.fact
		}
	case c.form[0].Coef.Sign() < 0:
		s.tighten(s.rowFor(c.form.Neg()), lower, c.fact)
	default:
		s.tighten(s.rowFor(c.form), upper, c.fact)
	}
}

// rowFor returns the live row of a form, which it makes if there is none.
func (s *Solver) rowFor(form linear.Form) *row {
	hash := form.Hash()
	s.env.Work += int64(12 + len(form))
	for r := s.byHash[hash]; r != nil; r = r.older {
		if !r.dead && r.form.Equal(form) {
			return r
		}
	}
	if s.byHash == nil {
		s.byHash = map[uint64]*row{}
	}
	r := &row{form: form, effort: effort(form), hash: hash, older: s.byHash[hash]}
	s.byHash[hash] = r
	s.rows = append(s.rows, r)
	s.file(r)
	s.trail = append(s.trail, change{kind: created, row: r})
	s.held += r.size()
	s.env.Work += 16 + r.effort
	return r
}

// file puts r in the bucket of its top variable.
func (d *database) file(r *row) {
	r.top = r.form[0]
	for _, e := range r.form[1:] {
		if d.rank[e.Var] > d.rank[r.top.Var] {
			r.top = e
		}
	}
	d.buckets[r.top.Var] = append(d.buckets[r.top.Var], r)
}

// tighten makes f a bound of r if it is stronger than the one there, and notes
// whether the two sides then cross or meet.
func (s *Solver) tighten(r *row, side int, f *fact) {
	old := r.bounds[side]
	if old != nil {
		if order := f.value.Cmp(old.value); order > 0 || order == 0 && (old.strict || !f.strict) {
			return
		}
	}
	r.bounds[side] = f
	s.trail = append(s.trail, change{kind: tightened, side: int8(side), row: r, installed: f, replaced: old})
	s.assigned = min(s.assigned, s.rank[r.top.Var])
	opposite := r.bounds[1-side]
	if opposite == nil {
		return
	}
	switch width := f.value.Add(opposite.value).Sign(); {
	case width < 0 || width == 0 && (f.strict || opposite.strict):
		s.add(s.project(realShadow, r.top.Var, r.constraint(lower), r.constraint(upper)))
	case width == 0:
		s.equalities = append(s.equalities, r)
	}
}

// retract removes all levels but the first depth. With salvage, what was
// derived later from those alone stays, unless it is over variables that an
// elimination undone here brought in.
func (s *Solver) retract(depth int, salvage bool) {
	if depth >= len(s.levels) {
		return
	}
	var kept []change
	start := s.levels[depth].start
	for _, c := range slices.Backward(s.trail[start:]) {
		s.undo(c)
		if c.kind == eliminated {
			kept = kept[:0]
		} else if salvage && c.kind == tightened && c.installed.level <= depth {
			kept = append(kept, c)
		}
	}
	s.env.Work += int64(4 * (len(s.trail) - start))
	s.trail = slices.Delete(s.trail, start, len(s.trail))
	s.levels = slices.Delete(s.levels, depth, len(s.levels))
	s.inputs = min(s.inputs, depth)
	s.conflict, s.equalities = nil, nil
	for _, c := range slices.Backward(kept) {
		if s.conflict == nil {
			s.tighten(s.rowFor(c.row.form), int(c.side), c.installed)
		}
	}
}

func (d *database) undo(c change) {
	switch r := c.row; c.kind {
	case created:
		pop(&d.rows)
		pop(&d.buckets[r.top.Var])
		if r.older == nil {
			delete(d.byHash, r.hash)
		} else {
			d.byHash[r.hash] = r.older
		}
	case tightened:
		r.bounds[c.side] = c.replaced
	case killed:
		r.dead = false
	case eliminated:
		pop(&d.eliminations).unshear(d.values)
		d.assigned = 0
	}
}

// pop removes the last of a stack, and leaves no pointer to it behind.
func pop[T any](stack *[]*T) *T {
	last := len(*stack) - 1
	top := (*stack)[last]
	(*stack)[last], *stack = nil, (*stack)[:last]
	return top
}
