package rules

import (
	"fmt"

	"github.com/linproof/linproof/format"
)

// constraint says: the form, negated if flipped, stands in the relation to the bound. The relation
// is OpLe, OpLt, OpEq or OpDistinct.
type constraint struct {
	*form
	bound    format.Number
	flipped  bool
	relation format.Op
}

func (c constraint) isInequality() bool {
	return c.relation == format.OpLe || c.relation == format.OpLt
}

// mirrored multiplies both sides by -1, and leaves the relation as it is.
func (c constraint) mirrored() constraint {
	c.flipped, c.bound = !c.flipped, c.bound.Neg()
	return c
}

// tightened rounds an inequality over Int leaves to a whole bound that is not strict.
func (c constraint) tightened() constraint {
	if c.integral && c.relation == format.OpLt {
		c.relation, c.bound = format.OpLe, c.bound.Ceil().Sub(one())
	} else if c.integral && c.relation == format.OpLe {
		c.bound = c.bound.Floor()
	}
	return c
}

// negated returns the opposite of an inequality or equality, not yet tightened.
func (c constraint) negated() constraint {
	switch c.relation {
	case format.OpLe:
		return constraint{c.form, c.bound.Neg(), !c.flipped, format.OpLt}
	case format.OpLt:
		return constraint{c.form, c.bound.Neg(), !c.flipped, format.OpLe}
	}
	c.relation = format.OpDistinct
	return c
}

// half returns the inequality F <= c of the equality F = c.
func (c constraint) half() constraint {
	c.relation = format.OpLe
	return c.tightened()
}

// decided reports whether c, which is tightened, has no leaf and the given truth value.
func (c constraint) decided(truth bool) bool {
	if len(c.columns) > 0 {
		return false
	}
	switch c.relation {
	case format.OpEq:
		return c.bound.IsZero() == truth
	case format.OpDistinct:
		return c.bound.IsZero() != truth
	}
	return (c.bound.Sign() >= 0) == truth
}

// entails reports whether d follows from c at sight. Both are tightened.
func (c constraint) entails(d constraint) bool {
	switch {
	case c.decided(false) || d.decided(true):
		return true
	case c.relation == format.OpEq && d.isInequality():
		return c.half().entails(d) || c.mirrored().half().entails(d)
	case c.relation == format.OpEq && d.relation == format.OpEq:
		if c.flipped != d.flipped {
			c = c.mirrored()
		}
		return c.equal(d.form) && c.bound.Equal(d.bound)
	}
	return c.isInequality() && d.isInequality() && c.flipped == d.flipped && c.equal(d.form) && c.atLeastAsTight(d)
}

func (c constraint) atLeastAsTight(d constraint) bool {
	order := c.bound.Cmp(d.bound)
	return order < 0 || order == 0 && (c.relation == format.OpLt || d.relation == format.OpLe)
}

// against returns the constraint that l stands in the relation to zero, not yet tightened.
func (j *Judge) against(l linear, relation format.Op) constraint {
	j.meter.charge(l.offset, l.scale)
	return constraint{l.form, l.offset.Quo(l.scale.Abs()).Neg(), l.scale.Sign() < 0, relation}
}

// difference returns the smaller side of a comparison minus the larger, and how that relates to
// zero. Bounds on one term share its form.
func (j *Judge) difference(atom format.Term) (l linear, relation format.Op) {
	j.flags = grown(j.flags, 2*j.terms.Len())
	j.column = grown(j.column, j.terms.Len())
	op, args := j.terms.Op(atom), j.terms.Args(atom)
	reversed := op == format.OpGe || op == format.OpGt
	side, other := args[0], args[1]
	if j.terms.IsConstant(side) {
		side, other, reversed = other, side, !reversed
	}
	if x, constant := j.terms.Constant(other); constant {
		l = j.linearOf(side)
		j.meter.charge(l.offset, x)
		l.offset = l.offset.Sub(x)
	} else {
		l = j.linearize(atom)
	}
	if reversed {
		l.scale, l.offset = l.scale.Neg(), l.offset.Neg()
	}
	switch op {
	case format.OpGe:
		op = format.OpLe
	case format.OpGt:
		op = format.OpLt
	}
	return l, op
}

// normal returns the normal form of l, if it compares two numbers.
func (j *Judge) normal(l format.Lit) (constraint, bool) {
	atom := l.Term()
	j.cached = grown(j.cached, j.terms.Len())
	args := j.terms.Args(atom)
	if !isComparison(j.terms.Op(atom)) || len(args) != 2 || j.terms.Sort(args[0]) == format.Bool {
		return constraint{}, false
	}
	if j.cached[atom] == 0 {
		c := j.against(j.difference(atom)).tightened()
		j.atoms = append(j.atoms, c)
		j.cached[atom] = uint32(len(j.atoms))
	}
	c := j.atoms[j.cached[atom]-1]
	j.meter.charge(c.bound, c.bound.Denom())
	if l.Negated() {
		return c.negated().tightened(), true
	}
	return c, true
}

// normals returns the normal forms of the literals, or an error that names one that has none.
func (j *Judge) normals(lits ...format.Lit) ([]constraint, error) {
	list := make([]constraint, len(lits))
	for i, l := range lits {
		c, ok := j.normal(l)
		if !ok {
			return nil, j.errorf("%v does not compare two numbers", l)
		}
		j.meter.spend(len(c.columns))
		list[i] = c
	}
	return list, nil
}

// describe writes c for an error message.
func (j *Judge) describe(c constraint) string {
	const most = 8
	text := "0"
	for i, column := range c.columns[:min(most, len(c.columns))] {
		summand := j.errorf("%v*%v", c.signed(c.coefficient(i)), j.leaves[column]).Error()
		if text += " + " + summand; i == 0 {
			text = summand
		}
	}
	if len(c.columns) > most {
		text += fmt.Sprintf(" + %d more", len(c.columns)-most)
	}
	return j.errorf("%v %v %v", text, c.relation, c.bound).Error()
}

// signed turns a factor on c into one on its form, or back.
func (c constraint) signed(x format.Number) format.Number {
	if c.flipped {
		return x.Neg()
	}
	return x
}

// Normal is the normal form of a literal: the sum of Coefficients times Leaves stands in the
// Relation (OpLe, OpLt, OpEq or OpDistinct) to Bound.
type Normal struct {
	Leaves       []format.Term
	Coefficients []format.Number
	Relation     format.Op
	Bound        format.Number

	Untightened format.Number // Bound before rounding
	Scale       format.Number // the positive factor by which the literal's sides were multiplied
}

// Normal returns the normal form of l, if it compares two numbers. It is for explaining steps, and
// is not metered.
func (j *Judge) Normal(l format.Lit) (n Normal, ok bool) {
	defer func(meter *Meter) { j.meter = meter }(j.meter)
	j.meter = nil
	c, ok := j.normal(l)
	if !ok {
		return n, false
	}
	difference, relation := j.difference(l.Term())
	raw := j.against(difference, relation)
	if l.Negated() {
		raw = raw.negated()
	}
	n = Normal{Relation: c.relation, Bound: c.bound, Untightened: raw.bound, Scale: one().Quo(difference.scale.Abs())}
	for i, column := range c.columns {
		n.Leaves, n.Coefficients = append(n.Leaves, j.leaves[column]), append(n.Coefficients, c.signed(c.coefficient(i)))
	}
	return n, true
}
