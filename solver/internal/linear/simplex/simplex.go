// Package simplex is an incremental exact simplex over δ-rationals, after
// Dutertre and de Moura, with the sum-of-infeasibilities pivoting of King,
// Barrett and Dutertre for checks that the cheap rule does not finish.
//
// It differs from theirs in keeping the tableau small. A slack that is basic
// and within its bounds has no row: it sleeps, is evaluated from its definition
// when one of its columns moves, and gets a row when it is found out of bounds.
package simplex

import (
	"github.com/linproof/linproof/solver/internal/grow"
	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// Var is a column, or a slack that stands for a form over columns.
type Var = linear.Var

// Tag is the caller's name for a bound; conflicts are reported in tags.
type Tag = uint32

// Side tells a lower bound from an upper one.
type Side uint8

// The two sides.
const (
	Lower Side = iota
	Upper
)

// Other returns the opposite side.
func (s Side) Other() Side { return s ^ 1 }

// Bound is an asserted bound.
type Bound struct {
	Value    Value
	Tag      Tag
	Var      Var
	Previous int32 // the place on the trail of the bound that this one tightened, or 0
	Side     Side
}

// The states of a variable that has no row.
const (
	nonbasic int32 = -1
	asleep   int32 = -2
)

// variable holds what the inner loops ask of a Var. A nonbasic variable is
// always within its bounds, and at 0, at a present or former bound, or at an
// integer, so values have no denominators but those of the bounds.
type variable struct {
	bound   [2]int32 // places on the trail, by Side; 0 for none
	row     int32    // its row if basic, else nonbasic or asleep
	slack   bool
	suspect bool // listed in suspects
	stale   bool // a column listed in moved, or a sleeping slack listed in unchecked
	napper  bool // a slack whose definition is short enough to evaluate again and again
}

// longestNapper is the longest definition whose slack goes back to sleep.
const longestNapper = 24

// Simplex decides a growing and shrinking set of bounds.
type Simplex struct {
	// Work counts effort in the units of engine.Env.Work, and Pivots the pivots.
	Work, Pivots int64

	vars   []variable
	values []Value       // exact for nonbasic variables, and for columns that are not stale
	forms  []linear.Form // the definition of each slack
	users  [][]Var       // for each column, the slacks whose definitions hold it, oldest first
	trail  []Bound       // trail[0] is unused

	tableau

	suspects  []Var // basic variables that may be out of bounds
	moved     []Var // columns whose sleeping users have not been told of their new value
	unchecked []Var // sleeping slacks that may be out of bounds
	mayNap    bool  // cleared late in a check, so that it ends

	steps, greedySteps int // of the present check
	size               int64

	blamed      []Tag
	multipliers []num.Int
	gradient    []float64
}

// New returns a simplex with no variables.
func New() *Simplex { return &Simplex{trail: make([]Bound, 1)} }

// Len returns the number of variables.
func (s *Simplex) Len() int { return len(s.vars) }

// Size returns the number of entries in all definitions.
func (s *Simplex) Size() int64 { return s.size }

// Expect makes room for n more variables.
func (s *Simplex) Expect(n int) {
	if len(s.vars)+n <= cap(s.vars) {
		return
	}
	s.vars = grow.Room(s.vars, n)
	n = cap(s.vars) - len(s.vars)
	s.values, s.forms, s.users = grow.Room(s.values, n), grow.Room(s.forms, n), grow.Room(s.users, n)
	s.columns, s.place, s.trail = grow.Room(s.columns, n), grow.Room(s.place, n), grow.Room(s.trail, n)
}

// AddColumn adds an unbounded unknown.
func (s *Simplex) AddColumn() Var { return s.add(variable{row: nonbasic}, nil) }

// AddSlack adds a variable that equals a form over columns, and keeps the form.
func (s *Simplex) AddSlack(f linear.Form) Var {
	v := s.add(variable{row: asleep, slack: true, napper: len(f) <= longestNapper}, f)
	s.size += int64(len(f))
	for _, e := range f {
		s.users[e.Var] = append(s.users[e.Var], v)
	}
	return v
}

func (s *Simplex) add(state variable, f linear.Form) Var {
	s.Expect(1)
	s.vars = append(s.vars, state)
	s.values = append(s.values, Value{})
	s.forms = append(s.forms, f)
	s.users = append(s.users, nil)
	s.columns = append(s.columns, nil)
	s.place = append(s.place, 0)
	return Var(len(s.vars) - 1)
}

// Form returns the definition of a slack, or nil for a column.
func (s *Simplex) Form(v Var) linear.Form { return s.forms[v] }

// Users returns the slacks whose definitions hold the column v.
func (s *Simplex) Users(v Var) []Var { return s.users[v] }

// Mark returns the length of the trail of bounds, for Backtrack.
func (s *Simplex) Mark() int { return len(s.trail) }

// At returns the bound at a place on the trail, from 1 to Mark()-1.
func (s *Simplex) At(place int32) *Bound { return &s.trail[place] }

// Place returns the place on the trail of v's tightest bound on a side, or 0.
func (s *Simplex) Place(v Var, side Side) int32 { return s.vars[v].bound[side&1] }

// Backtrack retracts the bounds asserted since mark. Values and basis stay.
func (s *Simplex) Backtrack(mark int) {
	for i := len(s.trail) - 1; i >= mark; i-- {
		b := &s.trail[i]
		s.vars[b.Var].bound[b.Side&1] = b.Previous
	}
	s.trail = s.trail[:mark]
}

// beyond reports whether x lies strictly outside a bound of the given side.
func beyond(x *Value, side Side, bound *Value) bool {
	return x.Cmp(bound) == 2*int(side)-1
}

// Assert bounds v, unless it is bounded as tightly already. It returns false,
// and sets Conflict, if the bound crosses v's opposite one.
func (s *Simplex) Assert(v Var, side Side, value Value, tag Tag) bool {
	state := &s.vars[v]
	previous := state.bound[side&1]
	if previous != 0 && !beyond(&s.trail[previous].Value, side, &value) {
		return true
	}
	if opposite := state.bound[side.Other()&1]; opposite != 0 && beyond(&s.trail[opposite].Value, side, &value) {
		s.blamed = append(s.blamed[:0], tag, s.trail[opposite].Tag)
		s.multipliers = append(s.multipliers[:0], num.NewInt(1), num.NewInt(1))
		return false
	}
	state.bound[side&1] = int32(len(s.trail))
	s.trail = grow.Push(s.trail, Bound{Value: value, Tag: tag, Var: v, Previous: previous, Side: side})
	switch state.row {
	case asleep:
		s.markUnchecked(v)
	case nonbasic:
		if beyond(&s.values[v], side, &value) {
			s.move(v, value)
		}
	default:
		s.markSuspect(v)
	}
	return true
}

// Conflict returns the bounds of the last conflict, with positive Farkas
// multipliers. The slices are valid until the next Assert or Check.
func (s *Simplex) Conflict() ([]Tag, []num.Int) { return s.blamed, s.multipliers }

// move gives the nonbasic v a new value.
func (s *Simplex) move(v Var, value Value) {
	change := combine(1, &value, -1, &s.values[v])
	s.values[v] = value
	s.markMoved(v)
	for _, at := range s.columns[v] {
		r := &s.rows[at.row]
		if r.wide == nil {
			r.sum = combine(1, &r.sum, r.cells[at.cell].coef, &change)
		} else {
			r.sum = combineInts(num.NewInt(1), &r.sum, r.coef(int(at.cell)), &change)
			s.Work += 20
		}
		s.markChanged(r.basic)
	}
	s.Work += int64(len(s.columns[v])) + 1
}

func (s *Simplex) markChanged(basic Var) {
	s.markMoved(basic)
	if s.vars[basic].bound != [2]int32{} {
		s.markSuspect(basic)
	}
}

func (s *Simplex) markSuspect(v Var) {
	if state := &s.vars[v]; !state.suspect {
		state.suspect = true
		s.suspects = append(s.suspects, v)
	}
}

func (s *Simplex) markMoved(v Var) {
	if state := &s.vars[v]; !state.stale && !state.slack {
		state.stale = true
		s.moved = append(s.moved, v)
	}
}

func (s *Simplex) markUnchecked(v Var) {
	if state := &s.vars[v]; !state.stale {
		state.stale = true
		s.unchecked = append(s.unchecked, v)
	}
}

// Value returns the present value of v.
func (s *Simplex) Value(v Var) Value {
	switch state := s.vars[v]; {
	case state.row == asleep:
		s.announceMoves()
		return s.evaluate(v)
	case state.row != nonbasic && (state.slack || state.stale):
		r := &s.rows[state.row]
		return r.sum.over(r.denominator())
	}
	return s.values[v]
}

// Point returns a rational value for each column (and 0 for each slack) that
// is within all bounds. The last Check must have returned Feasible.
func (s *Simplex) Point() []num.Rat {
	s.announceMoves()
	point := make([]num.Rat, len(s.vars))
	var delta num.Rat
	for v, state := range s.vars {
		if state.slack {
			continue
		}
		value := s.values[v]
		point[v] = value.Real()
		if value.Strict() {
			if delta.IsZero() {
				delta = s.safeDelta()
			}
			point[v] = point[v].Add(value.Delta().Mul(delta))
		}
	}
	return point
}

// safeDelta returns a power of two, so that models stay short, that can stand for δ.
func (s *Simplex) safeDelta() num.Rat {
	delta, half := num.Whole(1), num.NewRat(1, 2)
	for v, state := range s.vars {
		if state.bound == [2]int32{} {
			continue
		}
		value := s.Value(Var(v))
		for side, place := range state.bound {
			if place == 0 || !value.Strict() && !s.trail[place].Value.Strict() {
				continue
			}
			sign := int64(1 - 2*side)
			gap := combine(sign, &value, -sign, &s.trail[place].Value)
			if loss := gap.Delta(); loss.Sign() < 0 {
				for most := gap.Real().Quo(loss.Neg()); delta.Cmp(most) > 0; {
					delta = delta.Mul(half)
				}
			}
		}
	}
	return delta
}
