package simplex

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
)

// Basic reports whether v is basic.
func (s *Simplex) Basic(v Var) bool { return s.vars[v].row != nonbasic }

// Row returns the tableau row of a basic variable as a primitive form that is
// identically zero. The coefficient of v is negative; all others are nonbasic.
func (s *Simplex) Row(v Var) linear.Form {
	if s.vars[v].row == asleep {
		s.wake(v)
		s.markChanged(v)
	}
	r := &s.rows[s.vars[v].row]
	entries := make([]linear.Entry, 0, len(r.cells)+1)
	entries = append(entries, linear.Entry{Var: v, Coef: r.denominator().Neg()})
	for i, c := range r.cells {
		entries = append(entries, linear.Entry{Var: c.v, Coef: r.coef(i)})
	}
	s.Work += 3 * int64(len(entries))
	return linear.NewForm(entries)
}

// AtBound reports whether the nonbasic v stands at its bound on a side. It may
// stand at neither, since values stay where they are when bounds are retracted.
func (s *Simplex) AtBound(v Var, side Side) bool { return s.blocked(v, side) }

// SetValue moves the nonbasic v to a value within its bounds.
func (s *Simplex) SetValue(v Var, value Value) { s.move(v, value) }

// Settle moves each nonbasic variable that has a bound to one, so that after
// the next Check the values are a vertex, as cuts need. It reports whether any moved.
func (s *Simplex) Settle() bool {
	moved := false
	for i, state := range s.vars {
		v := Var(i)
		if state.row == nonbasic && state.bound != [2]int32{} && !s.blocked(v, Lower) && !s.blocked(v, Upper) {
			s.move(v, s.trail[max(state.bound[Lower], state.bound[Upper])].Value)
			moved = true
		}
	}
	s.Work += int64(len(s.vars)) / 4
	return moved
}

// restingValue returns a value at which v, now basic, may become nonbasic.
func (s *Simplex) restingValue(v Var, wanted linear.Position) Value {
	bounds := s.vars[v].bound
	switch {
	case bounds[Upper] != 0 && (wanted == linear.AtUpper || bounds[Lower] == 0):
		return s.trail[bounds[Upper]].Value
	case bounds[Lower] != 0:
		return s.trail[bounds[Lower]].Value
	}
	return Value{}
}

// Seed pivots towards a basis that gives a position for each variable, and
// stops early if told to. The basis may be wrong.
func (s *Simplex) Seed(basis []linear.Position, stop func() bool) {
	s.mayNap = true
	for i, wanted := range basis {
		v := Var(i)
		if wanted == linear.Basic || stop() {
			continue
		}
		if s.vars[v].row == nonbasic {
			s.move(v, s.restingValue(v, wanted))
			continue
		}
		if s.vars[v].row == asleep {
			s.wake(v)
			s.markChanged(v)
		}
		cells, best := s.rows[s.vars[v].row].cells, -1
		for k, c := range cells {
			if basis[c.v] == linear.Basic && (best < 0 || len(s.columns[c.v]) < len(s.columns[cells[best].v])) {
				best = k
			}
		}
		if best >= 0 {
			s.pivot(s.vars[v].row, best, s.restingValue(v, wanted))
		}
	}
}

// Truncate forgets the variables from n on, none of which may have a bound.
func (s *Simplex) Truncate(n int) {
	s.mayNap = true
	for v := Var(len(s.vars) - 1); v >= Var(n); v-- {
		if !s.vars[v].slack {
			continue
		}
		if s.vars[v].row == nonbasic {
			s.makeBasic(v)
		}
		if s.vars[v].row != asleep {
			s.sleep(v)
		}
		s.size -= int64(len(s.forms[v]))
		for _, e := range s.forms[v] {
			s.users[e.Var] = s.users[e.Var][:len(s.users[e.Var])-1]
		}
	}
	// No definition holds a forgotten column now, so each is nonbasic and in no row.
	forgotten := func(v Var) bool { return v >= Var(n) }
	s.suspects = slices.DeleteFunc(s.suspects, forgotten)
	s.moved = slices.DeleteFunc(s.moved, forgotten)
	s.unchecked = slices.DeleteFunc(s.unchecked, forgotten)
	s.vars, s.values, s.forms, s.users = s.vars[:n], s.values[:n], s.forms[:n], s.users[:n]
	s.columns, s.place = s.columns[:n], s.place[:n]
}

// makeBasic exchanges a nonbasic slack for a column. One depends on it, since
// the columns determine every slack.
func (s *Simplex) makeBasic(v Var) {
	best := location{row: -1}
	for _, at := range s.columns[v] {
		r := &s.rows[at.row]
		if !s.vars[r.basic].slack && (best.row < 0 || len(r.cells) < len(s.rows[best.row].cells)) {
			best = at
		}
	}
	leaving := s.rows[best.row].basic
	value := s.Value(leaving)
	if _, out := s.violated(leaving); out || !value.IsInt() {
		value = s.restingValue(leaving, linear.AtLower)
	}
	s.pivot(best.row, int(best.cell), value)
}
