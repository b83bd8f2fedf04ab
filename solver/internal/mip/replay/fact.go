package replay

import (
	"math"

	"github.com/linproof/linproof/format"
	"github.com/linproof/linproof/proofs"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/mip/guide"
	"github.com/linproof/linproof/solver/internal/num"
)

// origin says why a fact holds.
type origin uint8

const (
	given   origin = iota // a bound of the system, or the cutoff
	assumed               // a side of a branch, or the negation of a fact being derived
	derived               // follows from earlier facts; only checked once it is needed
)

// A fact bounds a column or, if form is set, a primitive form. A fact about
// integer columns only is whole and not strict, as the checker reads it.
type fact struct {
	form          linear.Form
	column        linear.Var
	upper, strict bool
	origin        origin
	needed, cited bool    // some refutation rests on it; and does so by name, not through a box
	inBox         [2]bool // whether each of the two boxes must hold it
	unpacked      bool    // whether it was read from a packed proof, which alone cites it
	shared        uint32  // its place in Replay.shared, plus 1
	value         num.Rat
	approx        float64

	weaker *fact  // the column's bound before this one
	group  *group // if set, refutations cite the group in its place
	proof  *proof // of a derived fact: the refutation of its negation

	negates *fact // of an assumed fact: the fact whose literal is the opposite
	lit     format.Lit
	step    proofs.Step
	hyps    []format.Lit // what step assumes
}

// A group stands for several columns that one reason fixes at their given
// bounds: it says that their distances from these bounds sum to 0 at most. So
// one step fixes them all, and a refutation cites one fact for any number.
type group struct {
	fact
	weight num.Int // scratch: the multiplier in the refutation being built
}

// A proof refutes facts: by a weighted sum, in which a box cancels what is
// left, or by a branch. A large one may be packed.
type proof struct {
	cites    []cite
	box      *box
	fork     *fork
	packed   *packed
	rounding *rounding // if set, the sum needs no box, and is rounded to the fact being derived
}

type rounding struct {
	rule        format.Rule
	denominator num.Int // of the weights
}

type cite struct {
	fact   *fact
	weight num.Int
}

type fork struct {
	below    *fact // assumed by down; up assumes its negation
	down, up *proof
}

// A box is a conjunction of column bounds that refutations use without naming them.
type box struct {
	index   int
	bounds  []*fact // by slot; nil where there is none
	members []*fact // those that some refutation needs
	lit     format.Lit
}

// A row is a primitive form with its bounds, either of which may be nil.
type row struct {
	form         linear.Form
	lower, upper *fact
	unit         float64 // the guide's row is the form times unit
	norm         float64 // the greatest magnitude of a coefficient
}

func newRow(form linear.Form, unit float64) *row {
	r := &row{form: form, unit: unit}
	for _, e := range form {
		r.norm = max(r.norm, math.Abs(e.Coef.Float64()))
	}
	return r
}

// side returns the bound that a multiplier of the given sign uses.
func (r *row) side(positive bool) *fact {
	if positive {
		return r.upper
	}
	return r.lower
}

// with returns the row with f as its only bound.
func (r row) with(f *fact) *row {
	r.lower, r.upper = f, nil
	if f.upper {
		r.lower, r.upper = nil, f
	}
	return &r
}

func newFact(from origin, form linear.Form, column linear.Var, upper bool, value num.Rat) *fact {
	return &fact{origin: from, form: form, column: column, upper: upper, value: value, approx: value.Float64()}
}

// slot returns the index of one side of a column.
func slot(column linear.Var, upper bool) int {
	if upper {
		return 2*int(column) + 1
	}
	return 2 * int(column)
}

// asUpperBound returns a fact's normal form.
func (f *fact) asUpperBound() (linear.Form, num.Rat) {
	form := f.form
	if form == nil {
		form = linear.Unit(f.column)
	}
	if f.upper {
		return form, f.value
	}
	return form.Neg(), f.value.Neg()
}

// same reports whether two facts bound one form by one value.
func (f *fact) same(g *fact) bool {
	if f == g || f.approx != g.approx && f.approx != -g.approx {
		return f == g
	}
	form, value := f.asUpperBound()
	other, otherValue := g.asUpperBound()
	return value.Cmp(otherValue) == 0 && form.Equal(other)
}

// tighter reports whether f says more than g, a bound on the same side or nil.
func (f *fact) tighter(g *fact) bool {
	if g == nil {
		return true
	}
	order := f.value.Cmp(g.value)
	return order != 0 && order < 0 == f.upper || order == 0 && f.strict && !g.strict
}

// excludes reports whether f contradicts g, a bound on the other side or nil.
func (f *fact) excludes(g *fact) bool {
	if g == nil {
		return false
	}
	order := f.value.Cmp(g.value)
	return order != 0 && order < 0 == f.upper || order == 0 && (f.strict || g.strict)
}

func (r *Replay) integral(f *fact) bool {
	if f.form == nil {
		return r.sys.Columns[f.column].Integer
	}
	return r.sys.Integral(f.form)
}

// negate returns the assumption that f does not hold.
func (r *Replay) negate(f *fact) *fact {
	value, strict := f.value, !f.strict
	if r.integral(f) {
		step := num.Whole(1)
		if !f.upper {
			step = step.Neg()
		}
		value, strict = value.Add(step), false
	}
	negation := newFact(assumed, f.form, f.column, !f.upper, value)
	negation.strict, negation.negates = strict, f
	return negation
}

// push makes f the column's bound, if it is tighter than the present one.
// Nothing can be pushed on top of a clash.
func (r *Replay) push(f *fact) bool {
	at := slot(f.column, f.upper)
	if r.clash != nil || !f.tighter(r.bounds[at]) {
		return false
	}
	f.weaker, r.bounds[at] = r.bounds[at], f
	r.trail = append(r.trail, f)
	if f.excludes(r.bounds[at^1]) {
		r.clash = f
	}
	return true
}

// popTo retracts all but the first n bounds of the trail.
func (r *Replay) popTo(n int) {
	for i := len(r.trail) - 1; i >= n; i-- {
		f := r.trail[i]
		r.bounds[slot(f.column, f.upper)], f.weaker = f.weaker, nil
		if r.clash == f {
			r.clash = nil
		}
	}
	r.trail = r.trail[:n]
}

// exactBound reads a guide's bound, or returns nil if it makes no sense.
func (r *Replay) exactBound(from origin, b guide.Bound) *fact {
	if b.Column < 0 || int(b.Column) >= len(r.sys.Columns) || !(math.Abs(b.Value) < 1<<52) {
		return nil
	}
	value := num.Whole(int64(math.Round(b.Value)))
	if !r.sys.Columns[b.Column].Integer {
		value = num.NewRat(int64(math.Round(b.Value*guide.RealGrid)), guide.RealGrid)
	}
	if last := len(r.spare) - 1; last >= 0 {
		f := r.spare[last]
		*f, r.spare = *newFact(from, nil, linear.Var(b.Column), b.Upper, value), r.spare[:last]
		return f
	}
	return newFact(from, nil, linear.Var(b.Column), b.Upper, value)
}
