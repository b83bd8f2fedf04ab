package omega

import (
	"slices"

	"github.com/linproof/linproof/solver/internal/linear"
	"github.com/linproof/linproof/solver/internal/num"
)

// shear replaces an integer variable by a new one, an integer term over the
// old ones, which takes over its number: old = new + offset.
type shear struct {
	variable linear.Var
	offset   linear.Form // over other variables
}

func (h shear) apply(form linear.Form) linear.Form {
	if k := form.Coef(h.variable); !k.IsZero() {
		return linear.Combine(num.NewInt(1), form, k, h.offset)
	}
	return form
}

// elimination removes the pivot by an equality. After the shears, the pivot is
// real or its coefficient in the equality is 1 or -1.
type elimination struct {
	shears []shear
	pivot  linear.Var
	sides  [2]constraint // the equality's two bounds; upper has the positive pivot
}

// eliminateNext removes one variable from all rows, by a waiting equality.
func (s *Solver) eliminateNext() {
	equality := pop(&s.equalities)
	if equality.dead {
		return
	}
	s.counts.equalities++
	e := s.solveForPivot(equality)
	s.eliminations = append(s.eliminations, e)
	s.trail = append(s.trail, change{kind: eliminated})
	for _, h := range e.shears {
		s.values[h.variable] = s.values[h.variable].Sub(h.offset.Eval(s.values))
	}
	s.assigned = 0

	// All affected rows die before any is stored again, as a form in the new
	// variables may look like one in the old.
	var affected []*row
	for _, r := range s.rows {
		if !r.dead && e.affects(r.form) {
			r.dead = true
			s.trail = append(s.trail, change{kind: killed, row: r})
			affected = append(affected, r)
		}
	}
	s.env.Work += int64(2 * len(s.rows) * (1 + len(e.shears)))
	for _, r := range affected {
		for side, f := range r.bounds {
			if f != nil && r != equality && s.conflict == nil {
				s.add(s.rewrite(r.constraint(side), e))
			}
		}
	}
}

// solveForPivot changes variables until the equality can be solved for one.
//
// Each round is Pugh's: if a is the least coefficient, that of x, and m = |a|+1,
// the new variable is the sum of all variables times their coefficients divided
// by m and rounded. There x has the coefficient 1 or -1, so it can be replaced,
// which shrinks every other coefficient of the equality.
func (s *Solver) solveForPivot(equality *row) *elimination {
	e := &elimination{}
	form := equality.form
	least := s.bestPivot(form)
	for s.columns[least.Var].Integer && !least.Coef.IsUnit() {
		modulus := least.Coef.Abs().Add(num.NewInt(1))
		if least.Coef.Sign() > 0 {
			modulus = modulus.Neg()
		}
		h := shear{variable: least.Var}
		for _, other := range form {
			if other.Var != least.Var {
				h.offset = append(h.offset, linear.Entry{Var: other.Var, Coef: num.Ratio(other.Coef, modulus).Round()})
			}
		}
		e.shears = append(e.shears, h)
		s.env.Work += 16 * effort(form)
		s.held += entryBytes * len(form)
		form = h.apply(form)
		least = s.bestPivot(form)
	}
	e.pivot = least.Var
	e.sides = [2]constraint{{form, equality.bounds[upper]}, {form.Neg(), equality.bounds[lower]}}
	if least.Coef.Sign() < 0 {
		slices.Reverse(e.sides[:])
	}
	return e
}

// bestPivot prefers a real variable, then a small coefficient, then the
// variable that would be projected first.
func (s *Solver) bestPivot(form linear.Form) linear.Entry {
	best := form[0]
	for _, e := range form[1:] {
		if integer := s.columns[e.Var].Integer; integer != s.columns[best.Var].Integer {
			if !integer {
				best = e
			}
		} else if order := e.Coef.Abs().Cmp(best.Coef.Abs()); order < 0 || order == 0 && s.rank[e.Var] > s.rank[best.Var] {
			best = e
		}
	}
	return best
}

func (e *elimination) affects(form linear.Form) bool {
	return !form.Coef(e.pivot).IsZero() ||
		slices.ContainsFunc(e.shears, func(h shear) bool { return !form.Coef(h.variable).IsZero() })
}

// rewrite returns c over the variables that e leaves.
func (s *Solver) rewrite(c constraint, e *elimination) constraint {
	for _, h := range e.shears {
		c.form = h.apply(c.form)
		s.env.Work += 8 + 2*effort(c.form)
	}
	s.env.Work++
	switch c.form.Coef(e.pivot).Sign() {
	case 1:
		return s.project(substitution, e.pivot, c, e.sides[lower])
	case -1:
		return s.project(substitution, e.pivot, c, e.sides[upper])
	}
	return c
}

// solve gives the pivot the value that the equality leaves it.
func (e *elimination) solve(point []num.Rat) {
	equality := e.sides[upper]
	miss := equality.value.Sub(equality.form.Eval(point))
	point[e.pivot] = point[e.pivot].Add(miss.Quo(equality.form.Coef(e.pivot).Rat()))
}

// unshear takes a point back to the variables from before the elimination.
func (e *elimination) unshear(point []num.Rat) {
	for _, h := range slices.Backward(e.shears) {
		point[h.variable] = point[h.variable].Add(h.offset.Eval(point))
	}
}
