package simplex

import (
	"math"

	"github.com/linproof/linproof/solver/internal/num"
)

// announceMoves brings the values of moved columns up to date, and lists their
// sleeping, bounded users as unchecked.
func (s *Simplex) announceMoves() {
	for _, v := range s.moved {
		state := &s.vars[v]
		state.stale = false
		if state.row != nonbasic {
			r := &s.rows[state.row]
			if r.wide == nil {
				s.values[v] = r.sum.over(num.NewInt(r.den))
			} else {
				s.values[v] = r.sum.overLazily(r.denominator())
			}
		}
		for _, user := range s.users[v] {
			if u := &s.vars[user]; u.row == asleep && !u.stale && u.bound != [2]int32{} {
				u.stale = true
				s.unchecked = append(s.unchecked, user)
			}
		}
		s.Work += int64(len(s.users[v]))/4 + 1
	}
	s.moved = s.moved[:0]
}

// evaluate returns the value of a slack from its definition. No column may be stale.
func (s *Simplex) evaluate(v Var) Value {
	if value, ok := s.evaluatePlain(v); ok {
		return value
	}
	var sum Value
	for _, e := range s.forms[v] {
		sum = combineInts(num.NewInt(1), &sum, e.Coef, &s.values[e.Var])
	}
	s.Work += 3 * int64(len(s.forms[v]))
	return sum
}

// evaluatePlain is evaluate for the usual case of small numbers and no fractions.
func (s *Simplex) evaluatePlain(v Var) (Value, bool) {
	var sum Value
	var coefs, values int64
	form := s.forms[v]
	for i := range form {
		coef, ok := form[i].Coef.Int64()
		x := &s.values[form[i].Var]
		if !ok || x.dLessOne != 0 || x.wide != nil {
			return Value{}, false
		}
		coefs |= fold(coef)
		values |= fold(x.r) | fold(x.e)
		sum.r += coef * x.r
		sum.e += coef * x.e
	}
	s.Work += int64(len(form))/4 + 1
	return sum, bitLen(coefs)+bitLen(values)+bitLen(int64(len(form))) <= 62
}

// estimate returns the real part of a slack's value, give or take margin.
func (s *Simplex) estimate(v Var) (value, margin float64) {
	for _, e := range s.forms[v] {
		term := e.Coef.Float64() * s.values[e.Var].Float64()
		value += term
		margin += math.Abs(term)
	}
	s.Work += int64(len(s.forms[v]))
	return value, margin*1e-9 + 1e-100
}

// Compare returns -1, 0 or 1 as the value of v is less than, equal to or greater than x.
func (s *Simplex) Compare(v Var, x *Value) int {
	switch state := s.vars[v]; state.row {
	case nonbasic:
		return s.values[v].Cmp(x)
	case asleep:
		if len(s.moved) > 0 {
			s.announceMoves()
		}
		value, ok := s.evaluatePlain(v)
		if !ok {
			estimate, margin := s.estimate(v)
			if other := x.Float64(); math.Abs(estimate-other) > margin {
				if order := clearOrder(estimate, other); order != 0 {
					return order
				}
			}
			value = s.evaluate(v)
		}
		return value.Cmp(x)
	default:
		value := s.rows[state.row].value()
		return value.Cmp(x)
	}
}

// value returns the value of the basic variable, far from lowest terms.
func (r *row) value() Value {
	if r.wide == nil && r.den == 1 {
		return r.sum
	}
	return r.sum.overLazily(r.denominator())
}

// violated returns the side on which v is out of bounds, if there is one.
func (s *Simplex) violated(v Var) (Side, bool) {
	state := &s.vars[v]
	lower, upper := state.bound[Lower], state.bound[Upper]
	var value Value
	if state.row >= 0 {
		value = s.rows[state.row].value()
	} else if plain, ok := s.evaluatePlain(v); ok {
		value = plain
	} else if s.clearlyWithin(v) {
		return Lower, false
	} else {
		value = s.evaluate(v)
	}
	if lower != 0 && value.Cmp(&s.trail[lower].Value) < 0 {
		return Lower, true
	}
	return Upper, upper != 0 && value.Cmp(&s.trail[upper].Value) > 0
}

func (s *Simplex) clearlyWithin(v Var) bool {
	value, margin := s.estimate(v)
	lower, upper := s.vars[v].bound[Lower], s.vars[v].bound[Upper]
	return (lower == 0 || clearOrder(value-margin, s.trail[lower].Value.Float64()) > 0) &&
		(upper == 0 || clearOrder(value+margin, s.trail[upper].Value.Float64()) < 0)
}

// wakeViolated gives rows to at most limit sleeping slacks that are out of
// bounds, and reports whether there was one.
func (s *Simplex) wakeViolated(limit int) bool {
	s.announceMoves()
	woken := 0
	for len(s.unchecked) > 0 && woken < limit {
		v := s.unchecked[len(s.unchecked)-1]
		s.unchecked = s.unchecked[:len(s.unchecked)-1]
		state := &s.vars[v]
		state.stale = false
		if state.row != asleep || state.bound == [2]int32{} {
			continue
		}
		if _, out := s.violated(v); out {
			s.wake(v)
			s.markSuspect(v)
			woken++
		}
	}
	return woken > 0
}

// wake writes the row of a sleeping slack: its definition, with the rows of
// its basic columns substituted.
func (s *Simplex) wake(v Var) {
	index := s.newRow(v)
	s.vars[v].row = index
	r := &s.rows[index]
	for _, e := range s.forms[v] {
		if coef, ok := e.Coef.Int64(); ok && r.wide == nil {
			s.appendCell(index, e.Var, coef)
			r.magnitude |= num.Abs64(coef)
		} else {
			s.widen(r)
			r.wide.grow().Set(e.Coef.View(&s.scratch.word))
			s.appendCell(index, e.Var, int64(e.Coef.Sign()))
		}
		if s.vars[e.Var].row == nonbasic {
			r.sum = combineInts(num.NewInt(1), &r.sum, e.Coef, &s.values[e.Var])
		}
	}
	for _, e := range s.forms[v] {
		if at := s.vars[e.Var].row; at != nonbasic {
			source := &s.rows[at]
			s.spread(source)
			s.Work += s.substitute(s.columns[e.Var][0], source, &source.sum)
			s.gather(source)
		}
	}
	s.Work += int64(len(s.forms[v])) + 2
}

// sleep deletes the row of a basic slack.
func (s *Simplex) sleep(v Var) {
	state := &s.vars[v]
	s.Work += int64(len(s.rows[state.row].cells))/2 + 1
	s.deleteRow(state.row)
	state.row = asleep
	if state.bound != [2]int32{} {
		s.markUnchecked(v)
	}
}
